import fc from 'fast-check';
import { randomFrom } from '../../scripts/random.js';
import { problemOf } from '../../src/run/problem.js';
import { fromArrays } from '../../src/data/arrays.js';
import { checkOptions } from '../../src/options/option.js';
import { FIT_OPTIONS } from '../../src/run/options.js';
import { sketchAt } from '../../src/language/places.js';

export const runs = (count) => ({ numRuns: Math.ceil(count * Number(process.env.RUNS ?? 1)) });

export const randoms = fc.noBias(fc.noShrink(fc.integer())).map(randomFrom);
export const below = (random, count) => Math.floor(random() * count);
export const among = (random, options) => options[below(random, options.length)];

/** The values that one column draws from: ties, a flag, or a constant. */
export const TIED = [[-2, -1, 0, 1, 2], [0, 1, 2, 4], [-1, 0, 1], [1, 2], [0, 1], [2], [0]];
/** Values that try a kernel's rounding: neighbouring floats, a wide range, and residues near 0. */
export const AWKWARD = [
  [0.1, 0.2, 0.30000000000000004, 0.3, -0.7, 1 / 3],
  [1e9, 1e9 + 1, 1e9 + 2, 1e9 + 3],
  [0, 1e-30, -1e-25, 2e-17, 1, -3],
  [1e-9, 1e-3, 1, 1e4, -1e9],
  [1, 1 + 2 ** -52, 1 - 2 ** -53, -1],
];

/** Small data sets with both classes. Trajectories differ in length, and often repeat with another label. */
export function tables({ unit, palettes = TIED, features = 2, frames = 4, trajectories = 6 }) {
  const size = 'max';
  return fc
    .array(fc.constantFrom(...palettes), { minLength: 1, maxLength: features })
    .chain((columns) => {
      const frame = fc.tuple(...columns.map((values) => fc.noBias(fc.constantFrom(...values))));
      const shape = fc.array(frame, { minLength: 1, maxLength: frames, size });
      return fc.tuple(fc.array(shape, { minLength: 2, maxLength: trajectories, size }), fc.boolean());
    })
    .chain(([shapes, repeat]) => {
      const all = repeat ? [...shapes, shapes[0]] : shapes;
      const label = fc.noBias(fc.nat(1));
      const labels = all.map((shape) => (unit === 'frame' ? fc.tuple(...shape.map(() => label)) : label));
      return fc.record({ trajectories: fc.constant(all), labels: fc.tuple(...labels) });
    })
    .filter(({ labels }) => new Set(labels.flat()).size === 2);
}

export const objectives = fc.constantFrom('f1', 'accuracy');

export const OBJECTIVES = [
  'f1',
  'accuracy',
  'fbeta:2',
  'fbeta:0.3',
  'balanced-accuracy',
  'mcc',
  'cost:1,5',
  'cost:0.7,0',
  'recall-at-precision:0.75',
  'recall-at-precision:1',
];

export const quivrLimits = (maxPredicates, maxConstants) =>
  fc.record({
    language: fc.constant('quivr'),
    maxPredicates: fc.constant(maxPredicates),
    maxConstants: fc.constant(maxConstants),
    predicates: fc.subarray(['always', 'sometime', 'mean', 'change', 'duration'], { minLength: 1 }),
    match: fc.constantFrom('anywhere', 'whole'),
  });

export function problemFor(table, options) {
  return problemOf(fromArrays(table), checkOptions(FIT_OPTIONS, options, 'problemFor'));
}

/** A random path to a complete sketch, of a random size from `least` up. */
export function randomPlace(space, random, least = space.minSize) {
  for (;;) {
    const place = { size: least + below(random, space.maxSize - least + 1), path: [] };
    let built = sketchAt(space, place);
    while (built.children > 0) {
      place.path.push(below(random, built.children));
      built = sketchAt(space, place);
    }
    if (built.children === undefined) return { ...place, sketch: built.sketch };
  }
}

/** Every complete sketch of a size, with its path. */
export function* allPlaces(space, size, path = []) {
  const { sketch, children } = sketchAt(space, { size, path });
  if (children === undefined) yield { size, path, sketch };
  for (let choice = 0; choice < children; choice++) yield* allPlaces(space, size, [...path, choice]);
}
