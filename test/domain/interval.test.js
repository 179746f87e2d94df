import { expect, test } from 'vitest';
import {
  booleans,
  contains,
  MINUS_INFINITY,
  numbers,
  PLUS_INFINITY,
  TOP,
  transformer,
} from '../../src/domain/interval.js';
import { FALSE, ite, TRUE, truthOf, UNDECIDED } from '../../src/domain/truth.js';
import { objectiveNamed } from '../../src/objective/built-in.js';
import { scoreOn } from '../../src/objective/objective.js';
import { decide, nothingDecided, scoreBounds } from '../../src/objective/tally.js';

const exactly = (x) => ({ lo: x, hi: x });
const atMost = transformer((d, c) => d <= c, ['antitone', 'monotone']);

function boundsOf(objective, d, labels, constant) {
  const predictions = Uint8Array.from(d, (x) => truthOf(atMost(exactly(x), constant)));
  return scoreBounds(scoreOn(objectiveNamed(objective), labels), decide(nothingDecided(labels), predictions, labels));
}

test.each([
  [0, 100, [0.5, 1]],
  [0, 50, [0.5, 0.5]],
  [50, 100, [0.5, 1]],
  [50, 75, [0.5, 1]],
  [75, 100, [1, 1]],
])("the paper's example: map(d <= ??[%d, %d]) has an accuracy in %j", (lo, hi, bounds) => {
  expect(boundsOf('accuracy', [101, 65], Uint8Array.of(0, 1), { lo, hi })).toEqual(bounds);
});

test('the bound on F1 comes from the counts, so it never passes 1', () => {
  expect(boundsOf('f1', [1, 2, 3], Uint8Array.of(1, 1, 0), TOP)).toEqual([0, 1]);
  expect(boundsOf('f1', [1, 2, 3, 9], Uint8Array.of(0, 1, 0, 1), { lo: 1, hi: 5 })).toEqual([0, 0.5]);
});

test('a transformer works over a partial order', () => {
  const subsets = { leq: (a, b) => (a & b) === a };
  const without = transformer((a, b) => a & ~b, ['monotone', 'antitone']);
  const [left, right] = [
    { lo: 0b0011, hi: 0b0111 },
    { lo: 0b0001, hi: 0b1011 },
  ];
  const sets = [...Array(16).keys()];
  const result = without(left, right);
  expect(result).toEqual({ lo: 0, hi: 0b0110 });
  for (const a of sets.filter((set) => contains(subsets, left, set))) {
    for (const b of sets.filter((set) => contains(subsets, right, set)))
      expect(contains(subsets, result, a & ~b)).toBe(true);
  }
  expect(contains(subsets, result, 0b0001)).toBe(false);
});

test('infinite ends are passed on, and a NaN end gives ⊤', () => {
  const minus = transformer((a, b) => a - b, ['monotone', 'antitone']);
  expect(minus(exactly(5), { lo: 1, hi: PLUS_INFINITY })).toEqual({ lo: MINUS_INFINITY, hi: 4 });
  expect(minus({ lo: 0, hi: Infinity }, exactly(Infinity))).toEqual(TOP);
  expect(contains(numbers, TOP, -1e300)).toBe(true);
  expect(contains(booleans, exactly(false), true)).toBe(false);
  expect(truthOf(atMost(exactly(1), { lo: 2, hi: PLUS_INFINITY }))).toBe(TRUE);
});

test('an undecided ite covers both branches', () => {
  expect([ite(UNDECIDED, TRUE, TRUE), ite(UNDECIDED, TRUE, FALSE), ite(FALSE, TRUE, FALSE)]).toEqual([
    TRUE,
    UNDECIDED,
    FALSE,
  ]);
});
