/** The values of the positives, the given cuts, and one beyond each end of `values`. Each stands once, in rising order. */
export function cutsOf(values: Float64Array, sortedPositives: Float64Array, given: readonly number[]): Float64Array {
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
