/** Differences of times carry rounding errors, which would show as long tails of digits. */
export const neat = (x: number): number => Number(x.toFixed(6));

export const toFourDigits = (x: number): number => Number(x.toPrecision(4));

/** The values must be in rising order, and there must be at least one. */
export const medianOf = (sorted: readonly number[]): number =>
  (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;

/** The value below which a share of the sorted values lies. It is NaN if there are none. */
export const quantile = (sorted: ArrayLike<number>, share: number): number =>
  sorted[Math.round(share * (sorted.length - 1))] ?? NaN;

export const sumOf = (values: Iterable<number>): number => [...values].reduce((sum, value) => sum + value, 0);

/** The number with the fewest digits that lies within `tolerance` of `x`. */
export function roundWithin(x: number, tolerance: number): number {
  if (Math.abs(x) <= tolerance) return 0;
  let digits = 1;
  while (digits < 17 && Math.abs(Number(x.toPrecision(digits)) - x) > tolerance) digits++;
  return Number(x.toPrecision(digits));
}

export const meanOf = (values: readonly number[]): number => sumOf(values) / values.length;
