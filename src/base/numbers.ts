/** Differences of times carry rounding errors, which would show as long tails of digits. */
export const neat = (x: number): number => Number(x.toFixed(6));

/** The values must be in rising order, and there must be at least one. */
export const medianOf = (sorted: readonly number[]): number =>
  (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
