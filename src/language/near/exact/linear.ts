import type { Effort } from './effort.js';
import { between, compare, plus, rational, times, type Rational } from '../../../domain/rational.js';

/** c₀ + c₁·x₁ + … ≥ 0, or > 0 if strict. For one variable, `univariate.ts` reads the same as c₀ + c₁·x + c₂·x² + …. */
export interface Inequality {
  readonly coefficients: readonly bigint[];
  readonly strict: boolean;
}

interface Limit {
  readonly at: Rational;
  readonly strict: boolean;
}

/** The middle of what the system allows its last variable, given the others. The system bounds it on both sides. */
function solveLast(system: readonly Inequality[], known: readonly Rational[]): Rational | undefined {
  let lower: Limit | undefined;
  let upper: Limit | undefined;
  for (const { coefficients, strict } of system) {
    const rest = known.reduce(
      (sum, x, i) => plus(sum, times(x, rational(coefficients[i + 1]))),
      rational(coefficients[0]),
    );
    const slope = coefficients[known.length + 1];
    if (slope === 0n) {
      if (rest.n < 0n || (strict && rest.n === 0n)) return undefined;
      continue;
    }
    const at = slope > 0n ? { n: -rest.n, d: rest.d * slope } : { n: rest.n, d: -rest.d * slope };
    const tighter = (limit: Limit | undefined, direction: number): Limit => {
      const order = limit ? compare(at, limit.at) * direction : 1;
      return !limit || order > 0 || (order === 0 && strict) ? { at, strict } : limit;
    };
    if (slope > 0n) lower = tighter(lower, 1);
    else upper = tighter(upper, -1);
  }
  const order = compare(lower!.at, upper!.at);
  return order > 0 || (order === 0 && (lower!.strict || upper!.strict)) ? undefined : between(lower!.at, upper!.at);
}

/** A point in the relative interior of a bounded system, by Fourier–Motzkin elimination. Undefined if it is empty. */
export function solveLinear(system: readonly Inequality[], variables: number, effort: Effort): Rational[] | undefined {
  if (variables === 0) return [];
  effort.spend(system.length);
  let known: Rational[] | undefined = [];
  if (variables > 1) {
    const slope = ({ coefficients }: Inequality): bigint => coefficients[variables];
    const projected = system.filter((inequality) => slope(inequality) === 0n);
    const uppers = system.filter((inequality) => slope(inequality) < 0n);
    for (const lower of system.filter((inequality) => slope(inequality) > 0n)) {
      effort.spend(uppers.length);
      for (const upper of uppers) {
        const coefficients = lower.coefficients.map((c, i) => upper.coefficients[i] * slope(lower) - c * slope(upper));
        projected.push({ coefficients, strict: lower.strict || upper.strict });
      }
    }
    known = solveLinear(projected, variables - 1, effort);
  }
  const last = known && solveLast(system, known);
  return known && last && [...known, last];
}
