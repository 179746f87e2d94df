// Writes the example tables. The labels follow a rule, with a few mistakes such as real labels have.
import { writeFileSync } from 'node:fs';
import { gaussian, randomFrom } from '../scripts/random.js';

const random = randomFrom(7);
const between = (lo, hi) => lo + (hi - lo) * random();

function write(name, header, rows) {
  writeFileSync(new URL(name, import.meta.url), `${[header, ...rows].map((row) => row.join()).join('\n')}\n`);
}

/** Boats that sail past a harbour. A smuggler stops offshore, and later comes close to land. */
function vessels() {
  const rows = [];
  for (let vessel = 1; vessel <= 80; vessel++) {
    const [stops, lands] = [random() < 0.65, random() < 0.65];
    const [stopAt, landAt] = [between(3, 27), between(3, 27)];
    const [cruise, offshore] = [between(8, 15), between(6, 12)];
    const smuggler = (stops && lands && stopAt < landAt) !== random() < 0.03;
    const dip = (minute, at) => Math.exp(-(((minute - at) / 2) ** 2));
    let heading = between(60, 120);
    for (let minute = 0; minute < 30; minute++) {
      const speed = cruise * (1 - (stops ? 0.9 * dip(minute, stopAt) : 0)) + 0.3 * gaussian(random);
      const shore = offshore * (1 - (lands ? 0.85 * dip(minute, landAt) : 0)) + 0.2 * gaussian(random);
      heading += 4 * gaussian(random);
      rows.push([`V${vessel}`, minute, speed.toFixed(1), shore.toFixed(2), heading.toFixed(0), Number(smuggler)]);
    }
  }
  write('vessels.csv', ['vessel', 'minute', 'knots', 'km_to_shore', 'heading', 'smuggler'], rows);
}

/** Pairs of mice. They are in contact when they have been close for a while, which the noisy distance shows poorly. */
function mice() {
  const rows = [];
  for (let clip = 1; clip <= 20; clip++) {
    let [gap, recent] = [between(2, 14), 8];
    for (let frame = 0; frame < 100; frame++) {
      const step = 0.05 * (7 - gap) + 0.9 * gaussian(random);
      gap = Math.abs(gap + step);
      recent = 0.8 * recent + 0.2 * gap;
      const measured = [Math.abs(gap + 1.5 * gaussian(random)), 30 * Math.abs(step) + between(0, 5), between(0, 180)];
      rows.push([clip, frame, ...measured.map((x) => x.toFixed(2)), Number(recent < 5)]);
    }
  }
  write('mice.csv', ['clip', 'frame', 'distance', 'speed', 'angle', 'contact'], rows);
}

/** Ferries. One that is on course stops between minutes 15 and 25, and keeps off the reef for the first 12. */
function ferries() {
  const rows = [];
  for (let ferry = 1; ferry <= 60; ferry++) {
    const [stopAt, reefAt, cruise] = [between(8, 32), between(0, 40), between(10, 16)];
    const onCourse = stopAt > 15 && stopAt < 25 && reefAt > 12;
    for (let minute = 0; minute < 40; minute++) {
      const speed = cruise * Math.min(1, Math.abs(minute - stopAt) / 4) + between(0, 1);
      const reef = 0.3 + 0.25 * Math.abs(minute - reefAt) + between(0, 0.2);
      rows.push([`F${ferry}`, minute, speed.toFixed(1), reef.toFixed(2), Number(onCourse)]);
    }
  }
  write('ferries.csv', ['ferry', 'minute', 'knots', 'km_to_reef', 'on_course'], rows);
}

/** A resident that now and then runs up to an intruder and sniffs its tail: tracks as DeepLabCut writes them, and BORIS events. */
function encounter(day) {
  const animals = [0, 1].map(() => ({ x: between(100, 500), y: between(100, 500), heading: between(0, 6) }));
  const [resident, intruder] = animals;
  const along = ({ x, y, heading }, distance) => [x + distance * Math.cos(heading), y + distance * Math.sin(heading)];
  function move(animal, speed, [x, y], pull) {
    const turn = Math.atan2(y - animal.y, x - animal.x) - animal.heading;
    animal.heading += pull * Math.sin(turn) + 0.12 * gaussian(random);
    [animal.x, animal.y] = along(animal, speed * between(0.6, 1.4));
  }
  const [rows, events] = [[], []];
  let [state, left, goal] = ['roam', 40, [300, 300]];
  for (let frame = 0; frame < 1200; frame++) {
    const tail = along(intruder, -35);
    const gap = Math.hypot(...along(resident, 35).map((x, i) => x - tail[i]));
    const next = state === 'chase' ? gap < 25 && 'sniff' : --left <= 0 && (state === 'roam' ? 'chase' : 'roam');
    if (next) {
      const time = ((frame + between(-3, 3)) / 30).toFixed(3);
      if (next !== 'chase')
        events.push([`day${day}`, 30, 'resident', 'sniff', next === 'sniff' ? 'START' : 'STOP', time]);
      [state, left, goal] = [
        next,
        next === 'sniff' ? between(25, 70) : between(60, 160),
        [between(0, 600), between(0, 600)],
      ];
    }
    move(intruder, state === 'sniff' ? 0.7 : 2, [300, 300], 0.04);
    move(resident, { roam: 4, chase: 7, sniff: gap > 15 ? 1.5 : 0.3 }[state], state === 'roam' ? goal : tail, 0.25);
    const points = animals.flatMap((animal) => [35, 12, -35].map((distance) => along(animal, distance)));
    const cells = (point) =>
      random() < 0.002 ? ['', '', ''] : [...point.map((x) => (x + 2.5 * gaussian(random)).toFixed(1)), 0.9];
    rows.push([frame, ...points.flatMap(cells)]);
  }
  if (state === 'sniff') events.push([`day${day}`, 30, 'resident', 'sniff', 'STOP', '40.000']);
  const repeat = (names, times, rounds) =>
    Array(rounds)
      .fill(names.flatMap((name) => Array(times).fill(name)))
      .flat();
  write(
    `pose/day${day}DLC_simulated.csv`,
    ['scorer', ...repeat(['DLC_simulated'], 18, 1)],
    [
      ['individuals', ...repeat(['resident', 'intruder'], 9, 1)],
      ['bodyparts', ...repeat(['nose', 'neck', 'tailbase'], 3, 2)],
      ['coords', ...repeat(['x', 'y', 'likelihood'], 1, 6)],
      ...rows,
    ],
  );
  write(`pose/day${day}_events.csv`, ['Observation id', 'FPS', 'Subject', 'Behavior', 'Behavior type', 'Time'], events);
}

/** A sensor on the hip, once a second. A person who runs shakes it more than one who walks, and one who rests hardly at all. */
function activity() {
  const SHAKING = { rest: 0.1, walk: 0.5, run: 1.4 };
  const PULSE = { rest: 70, walk: 95, run: 140 };
  const rows = [];
  for (let walk = 1; walk <= 6; walk++) {
    let [doing, pulse] = ['walk', 80];
    for (let second = 0; second < 300; second++) {
      if (random() < 0.04) doing = ['rest', 'rest', 'walk', 'walk', 'walk', 'run'][Math.floor(6 * random())];
      pulse += 0.05 * (PULSE[doing] - pulse) + gaussian(random);
      const shaking = SHAKING[doing] * Math.exp(0.6 * gaussian(random));
      rows.push([walk, second, shaking.toFixed(2), pulse.toFixed(0), doing]);
    }
  }
  write('activity.csv', ['walk', 'second', 'shaking', 'pulse', 'activity'], rows);
}

vessels();
mice();
ferries();
for (const day of [1, 2, 3, 4]) encounter(day);
activity();
