// Cuts the values of a term into bins. A *cut* is the least value of its bin. Any cuts are sound, and good ones save time.
import { firstWhere } from '../base/bisect.js';
import { nextUp } from '../domain/float.js';

/** Cuts that part sorted values into bins of about equal shares. `spacing` can move the shares, which run from 0 to 1. */
export function quantilesOf(
  sorted: Float64Array,
  bins: number,
  spacing = (share: number): number => share,
): Float64Array {
  return new Float64Array(bins - 1).map((_, k) => sorted[Math.floor(spacing((k + 1) / bins) * sorted.length)]);
}

/** The same, but where two cuts would meet, the value that so many share gets a bin to itself. */
export function cutsAmong(...[sorted, bins, spacing]: Parameters<typeof quantilesOf>): Float64Array {
  const quantiles = quantilesOf(sorted, bins, spacing);
  return quantiles.map((value, k) => (value === quantiles[k - 1] ? nextUp(value) : value));
}

/** The values that differ among sorted ones. */
export const distinctIn = (sorted: Float64Array): Float64Array => sorted.filter((value, i) => value !== sorted[i - 1]);

/** A good condition loses few positives, so with this spacing the bins at both ends hold fewer. */
export const finerAtEnds = (share: number): number => 0.4 * share + 0.6 * Math.sin((Math.PI / 2) * share) ** 2;

/** How many of some sorted values lie below a limit. */
export const countBelow = (sorted: ArrayLike<number>, limit: number): number =>
  firstWhere(sorted.length, (i) => sorted[i] >= limit);

/** The values of the positives, the given cuts, and one beyond each end of `values`. Each stands once, in rising order. */
export function cutsAtPositives(
  values: Float64Array,
  sortedPositives: Float64Array,
  given: readonly number[],
): Float64Array {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  const margin = Math.max(-least, greatest, 1);
  const others = Float64Array.from([...given, least - margin, greatest + margin]).sort();
  const cuts = new Float64Array(sortedPositives.length + others.length);
  let count = 0;
  let positive = 0;
  for (let i = 0; i < cuts.length; i++) {
    const other = i - positive;
    const takesOther =
      positive === sortedPositives.length || (other < others.length && others[other] < sortedPositives[positive]);
    const cut = takesOther ? others[other] : sortedPositives[positive];
    if (!takesOther) positive++;
    if (count > 0 && cut === cuts[count - 1]) continue;
    cuts[count] = cut;
    count++;
  }
  return cuts.subarray(0, count);
}
