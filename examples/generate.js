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

vessels();
mice();
ferries();
