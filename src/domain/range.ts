import { FALSE, TRUE, UNDECIDED, type Truth } from './truth.js';

/**
 * An interval of reals, for arithmetic that is not monotone. Every operation contains the exact real result: an end
 * that had to be rounded moves outward and becomes open. Open ends also keep signs through underflow, and they let a
 * search decide the neighbourhood of a point at which an output is exactly 0.
 */
export interface Range {
  lo: number;
  hi: number;
  loOpen: boolean;
  hiOpen: boolean;
}

export function range(lo: number, hi: number, loOpen = false, hiOpen = false): Range {
  return { lo, hi, loOpen, hiOpen };
}

export const point = (x: number): Range => range(x, x);

// Below this a product may have lost bits to underflow, so only its sign is trusted.
const UNDERFLOW = 1e-290;

/** Contains a real of the given sign whose size was computed as `size` with at most `roundings` roundings. */
export function rounded(size: number, negative: boolean, roundings: number): Range {
  const slack = (roundings + 1) * Number.EPSILON;
  const inner = size < UNDERFLOW ? 0 : Math.min(size, Number.MAX_VALUE) * (1 - slack);
  const outer = Math.max(size, UNDERFLOW) * (1 + slack);
  return negative ? range(-outer, -inner, true, true) : range(inner, outer, true, true);
}

/** Grows `into` so that it covers an interval. */
function cover(into: Range, lo: number, hi: number, loOpen: boolean, hiOpen: boolean): void {
  if (lo < into.lo || (lo === into.lo && !loOpen)) {
    into.lo = lo;
    into.loOpen = loOpen;
  }
  if (hi > into.hi || (hi === into.hi && !hiOpen)) {
    into.hi = hi;
    into.hiOpen = hiOpen;
  }
}

export function hull(a: Range, b: Range): Range {
  const result = { ...a };
  cover(result, b.lo, b.hi, b.loOpen, b.hiOpen);
  return result;
}

/** What rounding took from `a + b` (Knuth's two-sum). NaN if the sum is infinite. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

export function add(a: Range, b: Range): Range {
  const lo = a.lo + b.lo;
  const hi = a.hi + b.hi;
  const loExact = sumError(a.lo, b.lo, lo) === 0;
  const hiExact = sumError(a.hi, b.hi, hi) === 0;
  return range(
    loExact ? lo : Math.min(lo, Number.MAX_VALUE) * (1 - Math.sign(lo) * Number.EPSILON),
    hiExact ? hi : Math.max(hi, -Number.MAX_VALUE) * (1 + Math.sign(hi) * Number.EPSILON),
    a.loOpen || b.loOpen || !loExact,
    a.hiOpen || b.hiOpen || !hiExact,
  );
}

function coverProduct(into: Range, a: number, aOpen: boolean, b: number, bOpen: boolean): void {
  if (a === 0 || b === 0) {
    const open = !((a === 0 && !aOpen) || (b === 0 && !bOpen));
    cover(into, 0, 0, open, open);
  } else if (Math.abs(a) === 1 || Math.abs(b) === 1) {
    cover(into, a * b, a * b, aOpen || bOpen, aOpen || bOpen);
  } else {
    const { lo, hi } = rounded(Math.abs(a * b), a < 0 !== b < 0, 1);
    cover(into, lo, hi, true, true);
  }
}

/** Spans the least to the greatest of the four products of ends. */
export function multiply(a: Range, b: Range): Range {
  const result = range(Infinity, -Infinity, true, true);
  coverProduct(result, a.lo, a.loOpen, b.lo, b.loOpen);
  coverProduct(result, a.lo, a.loOpen, b.hi, b.hiOpen);
  coverProduct(result, a.hi, a.hiOpen, b.lo, b.loOpen);
  coverProduct(result, a.hi, a.hiOpen, b.hi, b.hiOpen);
  return result;
}

/** For an exponent of 1 or more. An even power of an interval that holds 0 starts at 0. */
export function power(a: Range, exponent: number): Range {
  if (exponent === 1) return a;
  if (a.lo < 0 && a.hi > 0) {
    return hull(power(range(a.lo, 0, a.loOpen), exponent), power(range(0, a.hi, false, a.hiOpen), exponent));
  }
  return multiply(a, power(a, exponent - 1));
}

/** Whether the value is ≥ 0. A NaN end decides nothing. */
export function nonNegative(a: Range): Truth {
  if (Number.isNaN(a.lo) || Number.isNaN(a.hi)) return UNDECIDED;
  if (a.lo >= 0) return TRUE;
  return a.hi < 0 || (a.hi === 0 && a.hiOpen) ? FALSE : UNDECIDED;
}

export function middle(a: Range): number {
  return (a.lo + a.hi) / 2;
}

export function halves(a: Range): Range[] {
  return [range(a.lo, middle(a), a.loOpen, true), range(middle(a), a.hi, false, a.hiOpen)];
}

/** The parts of an interval below a number, at it, and above it. Those that are empty are left out. */
export function around(a: Range, x: number): Range[] {
  if (!(x >= a.lo && x <= a.hi) || a.lo === a.hi) return [a];
  const holdsIt = !(x === a.lo && a.loOpen) && !(x === a.hi && a.hiOpen);
  const sides = [range(a.lo, x, a.loOpen, true), range(x, a.hi, true, a.hiOpen)].filter(({ lo, hi }) => lo < hi);
  return holdsIt ? [...sides, point(x)] : sides;
}
