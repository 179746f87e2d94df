// The exact solvers, against a search of a grid. With coefficients this small, the grid meets every region.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Effort } from '../../src/language/near/exact/effort.js';
import { solveLinear } from '../../src/language/near/exact/linear.js';
import { solvePlanar } from '../../src/language/near/exact/planar.js';
import { exactly, rational, toNumber } from '../../src/domain/rational.js';
import { solveUnivariate } from '../../src/language/near/exact/univariate.js';
import { runs } from '../support/cases.js';

const plenty = () => new Effort(Infinity);
const [LO, HI] = [rational(-1n), rational(1n)];
const integers = (length) => fc.array(fc.noBias(fc.bigInt(-2n, 2n)), { minLength: length, maxLength: length });
const trimmed = (p) => p.slice(0, 1 + p.findLastIndex((c) => c !== 0n));
const grid = (steps) => Array.from({ length: 2 * steps + 1 }, (_, i) => ({ n: BigInt(i - steps), d: BigInt(steps) }));
/** A polynomial of degree 4 or less at x, times the fourth power of its denominator. */
const valueAt = (p, { n, d }) => p.reduce((sum, c, i) => sum + c * n ** BigInt(i) * d ** BigInt(4 - i), 0n);
const meets = (value, strict) => value > 0n || (value === 0n && !strict);
const holdsAt = (system, x, y) =>
  system.every(({ offset, slope, strict }) => meets(valueAt(offset, x) * y.d + valueAt(slope, x) * y.n, strict));
const planars = (offset, slope) =>
  fc
    .array(fc.record({ offset: integers(offset), slope: integers(slope), strict: fc.boolean() }), { maxLength: 4 })
    .map((system) => [...system, ...[1n, -1n].map((sign) => ({ offset: [1n, 0n], slope: [sign], strict: false }))]);

function expectSolved(system, point) {
  if (point?.length) expect(holdsAt(system, ...point) || point[0].d > 2n ** 60n).toBe(true);
  else if (!point) expect(grid(12).some((x) => grid(12).some((y) => holdsAt(system, x, y)))).toBe(false);
}

test('linear systems', () => {
  const property = fc.property(planars(2, 1), (system) => {
    const bounded = [...system, ...[1n, -1n].map((sign) => ({ offset: [1n, sign], slope: [0n], strict: false }))];
    const inequalities = bounded.map(({ offset, slope, strict }) => ({ coefficients: [...offset, ...slope], strict }));
    expectSolved(bounded, solveLinear(inequalities, 2, plenty()));
  });
  fc.assert(property, runs(1000));
});

test('systems that are linear in one of two variables', () => {
  fc.assert(
    fc.property(planars(3, 2), (system) => expectSolved(system, solvePlanar(system, LO, HI, plenty()))),
    runs(500),
  );
});

test('polynomials in one variable', () => {
  const inequality = fc.record({ coefficients: integers(5).map(trimmed), strict: fc.boolean() });
  const property = fc.property(fc.array(inequality, { maxLength: 4 }), (system) => {
    const x = solveUnivariate(system, LO, HI, plenty());
    const holds = (at) => system.every(({ coefficients, strict }) => meets(valueAt(coefficients, at), strict));
    expect(x ? holds(x) || x.d > 2n ** 60n : !grid(60).some(holds)).toBe(true);
  });
  fc.assert(property, runs(1000));
});

test('a solution that is one irrational point is not overlooked', () => {
  const [above, below] = [
    [-1n, 0n, 2n],
    [1n, 0n, -2n],
  ];
  const solve = (strict) =>
    solveUnivariate(
      [
        { coefficients: above, strict },
        { coefficients: below, strict: false },
      ],
      rational(0n),
      HI,
      plenty(),
    );
  expect(toNumber(solve(false))).toBeCloseTo(Math.SQRT1_2, 15);
  expect(solve(true)).toBeUndefined();
});

test('floats become fractions and back', () => {
  fc.assert(
    fc.property(fc.double({ min: 1e-200, max: 1e200, noNaN: true }), (x) => toNumber(exactly(-x)) === -x),
    runs(200),
  );
});
