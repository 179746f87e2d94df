// What the full set of pose features adds to the basic one.
import { addAs, basicOfAnimal, towards } from './basic.js';
import {
  angleBetween,
  meanPointOf,
  nameOf,
  restingOn,
  type Animal,
  type Arrow,
  type Scene,
  type Signal,
  type Signals,
} from './scene.js';
import type { Point } from './tracks.js';

/** How far the centre has moved since a frame before: along the animal's heading, or else across it. */
function strideOf(centre: Point, [back, front]: Arrow, isAlong: boolean): (t: number, before: number) => number {
  return (t, before) => {
    const dx = centre.x[t] - centre.x[before];
    const dy = centre.y[t] - centre.y[before];
    const dz = centre.z ? centre.z[t] - centre.z[before] : 0;
    const hx = front.x[t] - back.x[t];
    const hy = front.y[t] - back.y[t];
    const hz = front.z ? front.z[t] - back.z![t] : 0;
    const along = (dx * hx + dy * hy + dz * hz) / (Math.sqrt(hx * hx + hy * hy + hz * hz) || 1);
    return isAlong ? along : Math.sqrt(Math.max(0, dx * dx + dy * dy + dz * dz - along * along));
  };
}

/** A lone animal has few features, so each of its parts gets a speed. In a group, only the two ends do. */
function partsWithSpeed(scene: Scene, { nose, tail, parts }: Animal): Map<string, Point | undefined> {
  const others = scene.animals.length > 1 ? [] : [...parts].filter(([, point]) => point !== nose && point !== tail);
  return new Map([...others, ['nose', nose], ['tail', tail]]);
}

function furtherOfAnimal(scene: Scene, animal: Animal): Signals {
  const { centre, heading, nose, tail } = animal;
  const { length } = scene.factors;
  const points = [...animal.parts.values()];
  const signals: Signals = new Map();
  for (const axis of ['x', 'y', 'z'] as const) {
    const values = centre[axis];
    if (values)
      signals.set(
        `position_${axis}`,
        restingOn(['length'], (t) => length * values[t]),
      );
  }
  for (const [part, point] of partsWithSpeed(scene, animal))
    if (point) signals.set(nameOf(part, 'speed'), scene.speedOf(point));
  if (heading) {
    const [forward, side] = [true, false].map((isAlong) => scene.pace(['length'], strideOf(centre, heading, isAlong)));
    signals.set(
      'forward_speed',
      restingOn(forward.bases!, (t) => length * forward(t)),
    );
    signals.set(
      'side_speed',
      restingOn(side.bases!, (t) => length * side(t)),
    );
  }
  const between = points.filter((point) => point !== nose && point !== tail);
  if (nose && tail && between.length > 0) {
    const middle = meanPointOf(between);
    const hind: Arrow = [tail, middle];
    const fore: Arrow = [middle, nose];
    signals.set('bend', (t) => angleBetween(hind, t, fore, t));
  }
  const likelihoods = points.flatMap(({ likelihood }) => (likelihood ? [likelihood] : []));
  if (likelihoods.length > 0)
    signals.set('likelihood', (t) => likelihoods.reduce((sum, values) => sum + values[t], 0) / likelihoods.length);
  return signals;
}

function closestDistance(ofOne: readonly Point[], ofOther: readonly Point[], t: number): number {
  let least = Infinity;
  for (const a of ofOne) {
    for (const b of ofOther)
      least = Math.min(least, (a.x[t] - b.x[t]) ** 2 + (a.y[t] - b.y[t]) ** 2 + (a.z ? (a.z[t] - b.z![t]) ** 2 : 0));
  }
  return Math.sqrt(least);
}

function furtherOfPair(scene: Scene, a: Animal, b: Animal): Signals {
  const signals: Signals = new Map();
  const [ofA, ofB] = [a, b].map(({ parts }) => [...parts.values()]);
  signals.set(
    'closest_points',
    restingOn(['length'], (t) => scene.factors.length * closestDistance(ofA, ofB, t)),
  );
  if (a.tail && b.tail) signals.set('tail_to_tail', scene.apart(a.tail, b.tail));
  if (a.heading && b.heading) signals.set('alignment', (t) => angleBetween(a.heading!, t, b.heading!, t));
  return signals;
}

/** The lowest and the highest value of each feature that all the sets have. These do not depend on who is who. */
export function extremesOver(sets: readonly Signals[]): Signals {
  const extremes: Signals = new Map();
  if (sets.length < 2) return extremes;
  for (const name of [...sets[0].keys()].filter((key) => sets.every((set) => set.has(key)))) {
    const signals = sets.map((set) => set.get(name)!);
    const { bases = [] } = signals[0];
    const lower: Signal = (t) => signals.reduce((least, signal) => Math.min(least, signal(t)), Infinity);
    const higher: Signal = (t) => signals.reduce((most, signal) => Math.max(most, signal(t)), -Infinity);
    extremes.set(`lower_${name}`, restingOn(bases, lower));
    extremes.set(`higher_${name}`, restingOn(bases, higher));
  }
  return extremes;
}

export function furtherSignals(scene: Scene): Signals {
  const { animals, pairs } = scene;
  const signals: Signals = new Map();
  const further = animals.map((animal) => furtherOfAnimal(scene, animal));
  for (const [i, { name }] of animals.entries()) addAs(signals, [name], further[i]);
  for (const [a, b, pair] of pairs) addAs(signals, pair, furtherOfPair(scene, a, b));
  const basic = animals.map((animal) => basicOfAnimal(scene, animal));
  const directed = pairs.flatMap(([a, b]) => [towards(scene, a, b, ''), towards(scene, b, a, '')]);
  const distances = pairs.map(([a, b]) => new Map([['distance', scene.apart(a.centre, b.centre)]]));
  for (const sets of [basic, further, directed, distances]) addAs(signals, [], extremesOver(sets));
  return signals;
}
