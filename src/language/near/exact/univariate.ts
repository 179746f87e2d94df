import type { Effort } from './effort.js';
import type { Inequality } from './linear.js';
import { abs, between, sign, type Rational } from '../../../domain/rational.js';

/** Coefficients from the constant term up, with no zero at the top. */
type Polynomial = readonly bigint[];

function signAt(p: Polynomial, { n, d }: Rational): number {
  let sum = 0n;
  let scale = 1n;
  for (let i = p.length - 1; i >= 0; i--, scale *= d) sum = sum * n + p[i] * scale;
  return sign(sum);
}

/** Positive multiples of the quotient and the remainder. */
function divide(a: Polynomial, b: Polynomial, effort: Effort): { quotient: Polynomial; remainder: Polynomial } {
  const lead = b[b.length - 1];
  effort.spend(a.length * (4 + (lead.toString(16).length >> 3)));
  let quotient = a.slice(b.length - 1).fill(0n);
  let remainder = [...a];
  while (remainder.length >= b.length) {
    const shift = remainder.length - b.length;
    const factor = remainder[remainder.length - 1] * BigInt(sign(lead));
    quotient = quotient.map((c, i) => (i === shift ? factor : c * abs(lead)));
    remainder = remainder.map((c, i) => c * abs(lead) - (i >= shift ? factor * b[i - shift] : 0n));
    while (remainder.at(-1) === 0n) remainder.pop();
  }
  return { quotient: effort.primitive(quotient), remainder: effort.primitive(remainder) };
}

/** Euclid's algorithm with Sturm's signs. The last entry is the greatest common divisor. */
function remainders(a: Polynomial, b: Polynomial, effort: Effort): Polynomial[] {
  const chain = [a];
  for (let next = b; next.length > 0;) {
    const { remainder } = divide(chain[chain.length - 1], next, effort);
    chain.push(next);
    next = remainder.map((c) => -c);
  }
  return chain;
}

const chains = new WeakMap<Polynomial, Polynomial[]>();

/** The Sturm chain of p without its repeated factors. */
function sturm(p: Polynomial, effort: Effort): Polynomial[] {
  let chain = chains.get(p);
  if (!chain) {
    chain = remainders(
      p,
      p.slice(1).map((c, i) => c * BigInt(i + 1)),
      effort,
    );
    const repeated = chain[chain.length - 1];
    if (repeated.length > 1) chain = sturm(divide(p, repeated, effort).quotient, effort);
    chains.set(p, chain);
  }
  return chain;
}

/** The number of distinct roots strictly between lo and hi. */
function rootsBetween(p: Polynomial, lo: Rational, hi: Rational, effort: Effort): number {
  if (p.length < 2) return 0;
  const chain = sturm(p, effort);
  effort.spend(chain.length * p.length);
  const changes = (x: Rational): number =>
    chain
      .map((q) => signAt(q, x))
      .filter((s) => s !== 0)
      .reduce((count, s, i, signs) => count + (i > 0 && s !== signs[i - 1] ? 1 : 0), 0);
  return changes(lo) - changes(hi) - (signAt(p, hi) === 0 ? 1 : 0);
}

/**
 * A point of [lo, hi] at which all the polynomial inequalities hold, or undefined if there is none. It is an inner
 * point if there is one. If they hold only at a root that halving does not hit, it is a point very near that root.
 */
export function solveUnivariate(
  system: readonly Inequality[],
  lo: Rational,
  hi: Rational,
  effort: Effort,
): Rational | undefined {
  const holds = (x: Rational, inequalities: readonly Inequality[]): boolean =>
    inequalities.every(({ coefficients, strict }) => signAt(coefficients, x) >= (strict ? 1 : 0));
  let boundary = [lo, hi].find((x) => holds(x, system));

  function approach(p: Polynomial, left: Rational, right: Rational): Rational {
    for (let step = 0; step < 64; step++) {
      const middle = between(left, right);
      if (rootsBetween(p, left, middle, effort) > 0) right = middle;
      else left = middle;
    }
    return left;
  }

  // An inner point is better than a root, so once a stretch holds a single root, both sides of it are tried first. In
  // `tried`, the bit 1 says that the right side has been, and the bit 2 the left.
  function visit(left: Rational, right: Rational, outer: readonly Inequality[], tried: number): Rational | undefined {
    const middle = between(left, right);
    const roots = outer.map(({ coefficients }) => rootsBetween(coefficients, left, right, effort));
    const active = outer.filter((_, i) => roots[i] > 0);
    if (
      !holds(
        middle,
        outer.filter((_, i) => roots[i] === 0),
      )
    )
      return undefined;
    if (active.length === 0) return middle;
    const common = active.map((a) => a.coefficients).reduce((a, b) => remainders(a, b, effort).at(-1)!);
    const single = roots.every((count) => count <= 1) && rootsBetween(common, left, right, effort) === 1;
    if (single && tried === 3) {
      if (active.every(({ strict }) => !strict)) boundary ??= approach(common, left, right);
      return undefined;
    }
    if (holds(middle, active)) boundary ??= middle;
    return visit(left, middle, active, single ? tried | 1 : 0) ?? visit(middle, right, active, single ? tried | 2 : 0);
  }

  return visit(lo, hi, system, 0) ?? boundary;
}
