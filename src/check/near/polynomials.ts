// Exact polynomials in the free constants of a box, and what can be told of their signs.
import type { Range } from '../../domain/range.js';
import { abs, exactly, over, plus, rational, times, type Rational } from '../../domain/rational.js';

/** A key holds the exponents of a term as digits in this base, so adding keys multiplies terms. */
const BASE = 64;
export const MOST_VARIABLES = 6;
const MOST_TERMS = 400;

/** Its coefficients by their keys. None is 0. */
export type Exact = ReadonlyMap<number, Rational>;

/** Thrown when a polynomial grows too large to work with. */
export class TooLarge extends Error {}

export const keyOfVariable = (variable: number): number => BASE ** variable;
const exponentIn = (key: number, variable: number): number => Math.floor(key / keyOfVariable(variable)) % BASE;
const degreeIn = (p: Exact, variable: number): number =>
  Math.max(0, ...[...p.keys()].map((key) => exponentIn(key, variable)));

/** The sum of some terms. */
export function exactOf(terms: Iterable<readonly [number, Rational]>): Exact {
  const sums = new Map<number, Rational>();
  for (const [key, value] of terms) sums.set(key, sums.has(key) ? plus(sums.get(key)!, value) : value);
  return new Map([...sums].filter(([, { n }]) => n !== 0n));
}

export function product(p: Exact, q: Exact): Exact {
  const fits = (_: unknown, variable: number): boolean => degreeIn(p, variable) + degreeIn(q, variable) < BASE;
  if (p.size * q.size > MOST_TERMS || !Array.from({ length: MOST_VARIABLES }).every(fits)) throw new TooLarge();
  return exactOf([...p].flatMap(([a, x]) => [...q].map(([b, y]) => [a + b, times(x, y)] as const)));
}

export const ONE: Exact = new Map([[0, rational(1n)]]);
export const raise = (p: Exact, exponent: number): Exact => (exponent === 0 ? ONE : product(p, raise(p, exponent - 1)));

/**
 * Whether p ≥ 0 throughout an open box, or nowhere in it, if its coefficients tell. Each variable is written as
 * (lo + hi·u) / (1 + u), with u from 0 to ∞. A polynomial in such u whose coefficients have one sign has that sign.
 */
export function signThroughout(p: Exact, box: readonly Range[]): boolean | undefined {
  const line = (variable: number, a: number, b: number): Exact =>
    exactOf([
      [0, exactly(a)],
      [keyOfVariable(variable), exactly(b)],
    ]);
  const terms = [...p].flatMap(([key, value]) => {
    const factors = box.flatMap(({ lo, hi }, variable) => [
      raise(line(variable, lo, hi), exponentIn(key, variable)),
      raise(line(variable, 1, 1), degreeIn(p, variable) - exponentIn(key, variable)),
    ]);
    return [...factors.reduce(product, exactOf([[0, value]]))];
  });
  const coefficients = [...exactOf(terms).values()];
  if (coefficients.every(({ n }) => n > 0n)) return true;
  return coefficients.every(({ n }) => n < 0n) ? false : undefined;
}

/** A polynomial with the same sign throughout an open box. It has no factor that keeps its sign, and begins with ±1. */
export function reduced(p: Exact, box: readonly Range[]): Exact {
  const common = box.map(({ lo, hi }, variable) =>
    lo < 0 && hi > 0 ? 0 : Math.min(...[...p.keys()].map((key) => exponentIn(key, variable))),
  );
  const shift = common.reduce((sum, exponent, variable) => sum + exponent * keyOfVariable(variable), 0);
  const flips = common.filter((exponent, variable) => exponent % 2 === 1 && box[variable].lo < 0).length;
  const terms = [...p].sort(([a], [b]) => a - b);
  const { n, d } = terms[0][1];
  const unit = { n: flips % 2 === 0 ? abs(n) : -abs(n), d };
  return new Map(terms.map(([key, value]) => [key - shift, over(value, unit)]));
}

/** c₀ + c₁·x₁ + … ≥ 0, or > 0 if it is strict. */
export interface Linear {
  readonly coefficients: readonly bigint[];
  readonly strict: boolean;
}

/** The test p ≥ 0, or else its opposite, if p is linear. */
export function linearOf(p: Exact, variables: number, holds: boolean): Linear | undefined {
  const keys = [0, ...Array.from({ length: variables }, (_, variable) => keyOfVariable(variable))];
  if (![...p.keys()].every((key) => keys.includes(key))) return undefined;
  const multiple = [...p.values()].reduce((all, { d }) => all * d, holds ? 1n : -1n);
  const coefficients = keys.map((key) => (p.has(key) ? (p.get(key)!.n * multiple) / p.get(key)!.d : 0n));
  return { coefficients, strict: !holds };
}

/** Whether any point meets all the inequalities. Each lower limit on the last variable must lie below each upper one. */
export function isFeasible(system: readonly Linear[], variables: number): boolean {
  if (variables === 0) return system.every(({ coefficients: [c], strict }) => c > 0n || (c === 0n && !strict));
  const slope = ({ coefficients }: Linear): bigint => coefficients[variables];
  const lowers = system.filter((each) => slope(each) > 0n);
  const uppers = system.filter((each) => slope(each) < 0n);
  if (lowers.length * uppers.length > MOST_TERMS ** 2) throw new TooLarge();
  const joined = lowers.flatMap((lower) =>
    uppers.map((upper) => ({
      coefficients: lower.coefficients.map((c, i) => upper.coefficients[i] * slope(lower) - c * slope(upper)),
      strict: lower.strict || upper.strict,
    })),
  );
  return isFeasible([...system.filter((each) => slope(each) === 0n), ...joined], variables - 1);
}
