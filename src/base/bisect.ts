/**
 * Binary search. The test must be false up to some index and true from there on. Returns that index, or `count` if the
 * test is false at all of 0 to `count` − 1.
 */
export function firstWhere(count: number, test: (index: number) => boolean): number {
  let lo = 0;
  let hi = count;
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (test(middle)) hi = middle;
    else lo = middle + 1;
  }
  return lo;
}
