/** In lowest terms, with a positive denominator. */
export interface Rational {
  readonly n: bigint;
  readonly d: bigint;
}

export const abs = (a: bigint): bigint => (a < 0n ? -a : a);
export const sign = (a: bigint): number => Number(a > 0n) - Number(a < 0n);

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) {
    const remainder = a % b;
    a = b;
    b = remainder;
  }
  return abs(a);
}

/** The same integers with their common factor taken out. */
export function primitive(integers: readonly bigint[]): bigint[] {
  const common = integers.reduce(gcd, 0n) || 1n;
  return integers.map((a) => a / common);
}

export function rational(n: bigint, d = 1n): Rational {
  const common = d < 0n ? -gcd(n, d) : gcd(n, d);
  return { n: n / common, d: d / common };
}

/** The exact value of a finite float. */
export function exactly(x: number): Rational {
  let d = 1n;
  for (; !Number.isInteger(x); d <<= 1n) x *= 2;
  return { n: BigInt(x), d };
}

export const plus = (a: Rational, b: Rational): Rational => rational(a.n * b.d + b.n * a.d, a.d * b.d);
export const times = (a: Rational, b: Rational): Rational => rational(a.n * b.n, a.d * b.d);
export const over = (a: Rational, b: Rational): Rational => rational(a.n * b.d, a.d * b.n);
export const compare = (a: Rational, b: Rational): number => sign(a.n * b.d - b.n * a.d);
export const between = (a: Rational, b: Rational): Rational => rational(a.n * b.d + b.n * a.d, 2n * a.d * b.d);

export const bitLength = (a: bigint): number => abs(a).toString(2).length;

/** A float within one unit in the last place, and exact if there is such a float. */
export function toNumber({ n, d }: Rational): number {
  const shift = 64 + bitLength(d) - bitLength(n);
  const scaled = shift >= 0 ? (n << BigInt(shift)) / d : n / (d << BigInt(-shift));
  return Number(scaled) * 2 ** -64 * 2 ** (64 - shift);
}
