// Cuts the values of a term into bins. A *cut* is the least value of its bin. Any cuts are sound, and good ones save time.
import { firstWhere } from '../base/bisect.js';
import { nextUp } from '../domain/float.js';

/**
 * Cuts that part sorted values into bins of about equal shares. `spacing` can move the shares, which run from 0 to 1.
 * Where two cuts would meet, the value that so many share gets a bin to itself.
 */
export function cutsAmong(
  sorted: Float64Array,
  bins: number,
  spacing = (share: number): number => share,
): Float64Array {
  const quantiles = new Float64Array(bins - 1).map(
    (_, k) => sorted[Math.floor(spacing((k + 1) / bins) * sorted.length)],
  );
  return quantiles.map((value, k) => (value === quantiles[k - 1] ? nextUp(value) : value));
}

/** A good condition loses few positives, so with this spacing the bins at both ends hold fewer. */
export const finerAtEnds = (share: number): number => 0.4 * share + 0.6 * Math.sin((Math.PI / 2) * share) ** 2;

/** How many of some sorted values lie below a limit. */
export const countBelow = (sorted: ArrayLike<number>, limit: number): number =>
  firstWhere(sorted.length, (i) => sorted[i] >= limit);
