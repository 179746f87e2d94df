import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextDown, nextUp, shortestInside } from '../../src/domain/float.js';
import { add, multiply, nonNegative, point, power, range } from '../../src/domain/range.js';
import { FALSE, TRUE, UNDECIDED } from '../../src/domain/truth.js';
import { between, compare, exactly, plus, times } from '../../src/domain/rational.js';
import { runs } from '../support/cases.js';

const floats = fc.oneof(
  fc.constantFrom(0, 1, -1, 0.1, 1e-200, -1e-200, 1e200, -1e200, Number.MAX_VALUE),
  fc.double({ min: -4, max: 4, noNaN: true }),
);

/** A range, and exact members of it. */
const ranges = fc.tuple(floats, floats, fc.boolean(), fc.boolean()).map(([a, b, loOpen, hiOpen]) => {
  const r = a === b ? point(a) : range(Math.min(a, b), Math.max(a, b), loOpen, hiOpen);
  const [lo, hi] = [exactly(r.lo), exactly(r.hi)];
  const inner = [between(lo, hi), ...(r.lo < 0 && r.hi > 0 ? [exactly(0)] : [])];
  return { r, members: [...(r.loOpen ? [] : [lo]), ...(r.hiOpen ? [] : [hi]), ...inner] };
});

const holds = ({ lo, hi, loOpen, hiOpen }, x) =>
  (lo === -Infinity || compare(x, exactly(lo)) >= +loOpen) && (hi === Infinity || compare(exactly(hi), x) >= +hiOpen);

test('sums, products and powers contain the exact real result, through overflow and underflow', () => {
  const property = fc.property(ranges, ranges, (a, b) => {
    for (const x of a.members) {
      expect(holds(power(a.r, 3), times(x, times(x, x)))).toBe(true);
      for (const y of b.members) {
        expect(holds(add(a.r, b.r), plus(x, y))).toBe(true);
        expect(holds(multiply(a.r, b.r), times(x, y))).toBe(true);
        expect(holds(add(multiply(multiply(a.r, b.r), b.r), a.r), plus(times(times(x, y), y), x))).toBe(true);
      }
    }
  });
  fc.assert(property, runs(300));
});

test('an even power of an interval that holds 0 starts at 0', () => {
  expect(power(range(-1, 1), 2)).toEqual(range(0, 1));
});

test('a sign survives underflow, and an open end at 0 decides it', () => {
  expect(nonNegative(multiply(point(1e-200), point(-1e-200)))).toBe(FALSE);
  expect([range(-1, 0), range(-1, 0, false, true), range(0, 1), range(NaN, -1)].map(nonNegative)).toEqual([
    UNDECIDED,
    FALSE,
    TRUE,
    UNDECIDED,
  ]);
});

test('neighbouring floats, and short numbers between two', () => {
  expect([nextUp(1), nextDown(1), nextUp(-0), nextUp(-1)]).toEqual([1 + 2 ** -52, 1 - 2 ** -53, 5e-324, -1 + 2 ** -53]);
  expect([shortestInside(22.1, 24.9), shortestInside(-3, 5), shortestInside(0.1234, 0.1236)]).toEqual([24, 0, 0.1235]);
  expect(shortestInside(0.1 + 0.2, 0.1 + 0.2)).toBe(0.1 + 0.2);
});
