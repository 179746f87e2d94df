import type { Effort } from './effort.js';
import { solveLinear, type Inequality } from './linear.js';
import type { Rational } from '../../../domain/rational.js';
import { solveUnivariate } from './univariate.js';

/** offset(x) + slope(x)·y ≥ 0, or > 0 if strict. The polynomials run from their constant terms up. */
export interface Planar {
  readonly offset: readonly bigint[];
  readonly slope: readonly bigint[];
  readonly strict: boolean;
}

/** a·b − c·d */
function cross(a: readonly bigint[], b: readonly bigint[], c: readonly bigint[], d: readonly bigint[]): bigint[] {
  const result = new Array<bigint>(Math.max(1, a.length + b.length - 1, c.length + d.length - 1)).fill(0n);
  for (const [i, x] of a.entries()) for (const [j, y] of b.entries()) result[i + j] += x * y;
  for (const [i, x] of c.entries()) for (const [j, y] of d.entries()) result[i + j] -= x * y;
  return result;
}

function inequality(polynomial: readonly bigint[], strict: boolean): Inequality {
  return { coefficients: polynomial.slice(0, 1 + polynomial.findLastIndex((c) => c !== 0n)), strict };
}

/** The system at one x, as inequalities in y. */
function at(system: readonly Planar[], { n, d }: Rational): Inequality[] {
  return system.map(({ offset, slope, strict }) => {
    const degree = Math.max(offset.length, slope.length);
    const value = (p: readonly bigint[]): bigint =>
      p.reduce((sum, c, i) => sum + c * n ** BigInt(i) * d ** BigInt(degree - i), 0n);
    return { coefficients: [value(offset), value(slope)], strict };
  });
}

/**
 * Solves a system that is linear in y, as a fold is in each constant that `acc` does not multiply. For each choice of
 * the slopes' signs, y is eliminated as in `linear.ts`, which leaves polynomials in x. The system must bound y.
 * Returns undefined if it is empty, and an empty list if it is not but no point with fractions was found.
 */
export function solvePlanar(
  system: readonly Planar[],
  lo: Rational,
  hi: Rational,
  effort: Effort,
): Rational[] | undefined {
  function choose(
    next: number,
    lowers: readonly Planar[],
    uppers: readonly Planar[],
    known: readonly Inequality[],
  ): Rational[] | undefined {
    const x = solveUnivariate(known, lo, hi, effort);
    if (!x) return undefined;
    if (next === system.length) {
      const y = solveLinear(at(system, x), 1, effort);
      return y ? [x, ...y] : [];
    }
    const current = system[next];
    const below = (lower: Planar, upper: Planar): Inequality =>
      inequality(
        effort.primitive(cross(upper.offset, lower.slope, lower.offset, upper.slope)),
        lower.strict || upper.strict,
      );
    const rising = current.slope;
    const falling = current.slope.map((c) => -c);
    const cases = [
      () =>
        choose(next + 1, [...lowers, current], uppers, [
          ...known,
          inequality(rising, true),
          ...uppers.map((upper) => below(current, upper)),
        ]),
      () =>
        choose(
          next + 1,
          lowers,
          [...uppers, current],
          [...known, inequality(falling, true), ...lowers.map((lower) => below(lower, current))],
        ),
      () =>
        choose(next + 1, lowers, uppers, [
          ...known,
          inequality(rising, false),
          inequality(falling, false),
          inequality(current.offset, current.strict),
        ]),
    ];
    let found: Rational[] | undefined;
    for (const tryCase of cases) if (!found?.length) found = tryCase() ?? found;
    return found;
  }
  return choose(0, [], [], []);
}
