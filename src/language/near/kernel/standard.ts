/** A term is measured from its centre in units of its spread. Then all weights of a sum matter about equally. */
export interface Standard {
  readonly centre: number;
  readonly spread: number;
}

const SAMPLED = 15;
/** Beyond this, and below its reciprocal, a weight could overflow in float32. */
const LARGEST = 2 ** 40;

const sample = new Float64Array(SAMPLED);

/** Estimates it from a few of `count` values. Any choice is sound, and a poor one costs only time. */
export function standardOf(count: number, valueAt: (index: number) => number): Standard {
  // This runs once for each sketch, and sorting by insertion is the fastest way for so few.
  let taken = 0;
  for (let i = 0; i < SAMPLED; i++) {
    const value = valueAt(Math.floor(((i + 0.5) * count) / SAMPLED));
    if (!(Math.abs(value) < LARGEST)) continue;
    let at = taken;
    for (; at > 0 && sample[at - 1] > value; at--) sample[at] = sample[at - 1];
    sample[at] = value;
    taken++;
  }
  if (taken === 0) return { centre: 0, spread: 1 };
  const centre = sample[taken >> 1];
  const outer = Math.floor(taken / 6);
  const spread = sample[taken - 1 - outer] - sample[outer] || sample[taken - 1] - sample[0] || Math.abs(centre) || 1;
  return { centre, spread: Math.max(spread, 1 / LARGEST) };
}
