import fc from 'fast-check';
import { expect, test } from 'vitest';
import { apply } from '../../src/index.js';
import { programOf } from '../../src/language/quivr/interpreter.js';
import { holesOf } from '../../src/language/quivr/query.js';
import { parse, print } from '../../src/language/quivr/syntax.js';
import { holdsOf } from '../support/brute-force.js';
import { among, problemFor, quivrLimits, randomPlace, randoms, runs, tables } from '../support/cases.js';

const table = {
  featureNames: ['x', 'on'],
  trajectories: [
    [
      [1, 0],
      [2, 1],
      [6, 1],
    ],
    [
      [6, 1],
      [1, 0],
    ],
    [[3, 1]],
  ],
};
const labelsBy = (program, match) =>
  apply({ language: 'quivr', program, match }, table)
    .map(({ prediction }) => prediction)
    .join('');

test.each([
  ['always(x <= 2) ; always(x >= 6)', 'anywhere', '100'],
  ['always(x >= 2)', 'whole', '001'],
  ['always(on) & duration >= 2', 'anywhere', '100'],
  ['sometime(not on)', 'whole', '110'],
  ['mean(x) <= 3', 'whole', '101'],
  ['change(x) <= -5', 'anywhere', '010'],
  ['duration <= 0', 'anywhere', '111'],
  ['duration <= 0 ; always(on) ; any', 'whole', '011'],
  ['(always(x <= 1) ; any) & change(x) >= 5', 'anywhere', '100'],
  ['always(x <= 1) ; any & change(x) >= 5', 'anywhere', '000'],
])('%s, matched %s, gives %s', (program, match, labels) => {
  expect(labelsBy(program, match)).toBe(labels);
});

test.each([
  'always(lane == "left") ; sometime(not `the lane` == "a\\"b")',
  '(any ; mean(`mean`) >= -1e-7) & duration <= 3',
])('%s prints as it was written', (text) => {
  const { query, thresholds } = parse(text);
  expect(print(query, thresholds)).toBe(text);
});

test.each([
  ['always(x > 1)', /character 10: expected "\)", found ">"/],
  ['mean(x)', /expected ">=" or "<="/],
  ['any ;', /expected a predicate/],
  ['always(x)', /reads "x" as a flag, 0 or 1, but it holds 2/],
])('%s is refused', (program, message) => {
  expect(() => labelsBy(program)).toThrow(message);
});

/** The definition, word for word. */
function holds(query, thresholds, span) {
  if (query.kind === 'any') return true;
  if (query.kind === 'and') return query.parts.every((part) => holds(part, thresholds, span));
  if (query.kind === 'sequence') {
    const [first, ...rest] = query.parts;
    const later = rest.length === 1 ? rest[0] : { kind: 'sequence', parts: rest };
    return [...Array(span.length + 1).keys()].some(
      (k) => holds(first, thresholds, span.slice(0, k)) && holds(later, thresholds, span.slice(k)),
    );
  }
  const { family, feature, sign, flag } = query.predicate;
  const constant = sign * thresholds[query.slot];
  const passes = (x) => (flag ? x === (sign > 0 ? 1 : 0) : sign > 0 ? x >= constant : x <= constant);
  return holdsOf(
    family,
    span.map((frame) => frame[feature?.column.slice(1)]),
    passes,
  );
}

test('the interpreter agrees with the definition', () => {
  const property = fc.property(
    tables({ unit: 'trajectory', frames: 6 }),
    quivrLimits(5, 5),
    randoms,
    (small, options, random) => {
      const { space, data } = problemFor(small, options);
      const { query } = randomPlace(space, random).sketch;
      const thresholds = holesOf(query).map(() => among(random, [-3, -2, -1.5, -1, -1, 0, 0, 0.5, 1, 2]));
      const whole =
        options.match === 'whole' ? query : { kind: 'sequence', parts: [{ kind: 'any' }, query, { kind: 'any' }] };
      const expected = small.trajectories.map((frames) => Number(holds(whole, thresholds, frames)));
      expect([...programOf(query, thresholds, options.match).predict(data)]).toEqual(expected);
    },
  );
  fc.assert(property, runs(2000));
});
