import { TOO_HARD, type Effort } from './effort.js';
import { gcd, type Rational } from '../../../domain/rational.js';

/** An exact polynomial in a box's free constants. A key packs the exponents, so adding keys multiplies monomials. */
export interface Symbolic {
  readonly terms: ReadonlyMap<bigint, bigint>;
  /** Positive, and common to all terms. */
  readonly denominator: bigint;
  /** No exponent is above this. */
  readonly degree: number;
}

// Exponents grow only in `multiply`, which refuses any that could spill into the next variable.
const EXPONENT_BITS = 32;

export const keyOf = (variable: number, exponent = 1): bigint => BigInt(exponent) << BigInt(variable * EXPONENT_BITS);

export const exponentOf = (key: bigint, variable: number): number =>
  Number(BigInt.asUintN(EXPONENT_BITS, key >> BigInt(variable * EXPONENT_BITS)));

export function monomial({ n, d }: Rational, key = 0n): Symbolic {
  return { terms: new Map(n === 0n ? [] : [[key, n]]), denominator: d, degree: 1 };
}

function accumulate(terms: Map<bigint, bigint>, key: bigint, coefficient: bigint): void {
  const sum = (terms.get(key) ?? 0n) + coefficient;
  if (sum === 0n) terms.delete(key);
  else terms.set(key, sum);
}

/** Roughly what an operation on the polynomial's numbers costs. */
function weight(a: Symbolic): number {
  const [first = 0n] = a.terms.values();
  return 1 + ((a.denominator.toString(16).length + first.toString(16).length) >> 7);
}

export function add(a: Symbolic, b: Symbolic, effort: Effort): Symbolic {
  effort.spend((a.terms.size + b.terms.size + 4) * Math.max(weight(a), weight(b)));
  const common = gcd(a.denominator, b.denominator);
  const toA = b.denominator / common;
  const toB = a.denominator / common;
  const terms = new Map<bigint, bigint>();
  for (const [key, coefficient] of a.terms) terms.set(key, coefficient * toA);
  for (const [key, coefficient] of b.terms) accumulate(terms, key, coefficient * toB);
  return { terms, denominator: terms.size === 0 ? 1n : a.denominator * toA, degree: Math.max(a.degree, b.degree) };
}

export function multiply(a: Symbolic, b: Symbolic, effort: Effort): Symbolic {
  effort.spend((a.terms.size * b.terms.size + 1) * weight(a) * weight(b));
  const degree = a.degree + b.degree;
  if (degree >= 2 ** EXPONENT_BITS) throw TOO_HARD;
  const terms = new Map<bigint, bigint>();
  for (const [keyA, x] of a.terms) for (const [keyB, y] of b.terms) accumulate(terms, keyA + keyB, x * y);
  return { terms, denominator: terms.size === 0 ? 1n : a.denominator * b.denominator, degree };
}
