const view = new DataView(new ArrayBuffer(8));

/** The least float64 above x. */
export function nextUp(x: number): number {
  if (x === Infinity) return x;
  if (x === 0) return Number.MIN_VALUE;
  view.setFloat64(0, x);
  view.setBigInt64(0, view.getBigInt64(0) + (x > 0 ? 1n : -1n));
  return view.getFloat64(0);
}

export function nextDown(x: number): number {
  return -nextUp(-x);
}

/** The number in [lo, hi] with the fewest digits; of several, the one nearest the middle. Both ends are finite. */
function shortestBetween(lo: number, hi: number): number {
  if (lo <= 0 && hi >= 0) return 0;
  const middle = lo / 2 + hi / 2;
  for (let digits = 1; digits < 17; digits++) {
    const short = Number(middle.toPrecision(digits));
    if (short >= lo && short <= hi) return short;
  }
  return Math.min(hi, Math.max(lo, middle));
}

/** A short number in the middle half of [lo, hi], well away from both ends. */
export function shortestInside(lo: number, hi: number): number {
  const margin = hi / 4 - lo / 4;
  return shortestBetween(lo + margin, hi - margin);
}

/**
 * The greatest distance, up to `most`, at which `holds` is still true. It is found by bisecting the exponent, and only to
 * within a quarter, since callers want a point well inside that distance.
 */
export function reach(holds: (distance: number) => boolean, most: number): number {
  let good = -52;
  let bad = 0;
  if (holds(most)) return most;
  while (bad - good > 0.3) {
    const exponent = Math.max((good + bad) / 2, bad - 8);
    if (holds(most * 2 ** exponent)) good = exponent;
    else bad = exponent;
  }
  return good === -52 ? 0 : most * 2 ** good;
}
