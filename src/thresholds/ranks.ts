import { sharedArray } from '../data/dataset.js';
import { sortedOrder } from './radix.js';

/** Ranks have 16 bits, and a threshold must be able to lie beyond them on both sides. */
const MAX_BINS = 0xfffe;
/** The stored rank of bin 0. */
export const FIRST_RANK = -0x7fff;

/** Sorts values into ranked bins. If there are few enough, each has a bin to itself. */
export interface Bins {
  /** The number of bins, then 1 if every bin holds a single value. */
  readonly shape: Int32Array;
  readonly least: Float64Array;
  readonly greatest: Float64Array;
}

export function emptyBins(values: number): Bins {
  const room = Math.min(values, MAX_BINS);
  const [least, greatest] = [0, 1].map(() => sharedArray<Float64Array>(Float64Array, room));
  return { shape: sharedArray<Int32Array>(Int32Array, 2), least, greatest };
}

/** Shares the distinct values evenly among the bins, and writes the rank of `values[i]` to `ranks[places[i]]`. */
export function rankValues(
  values: Float64Array,
  places: Int32Array,
  { least, greatest, shape }: Bins,
  ranks: Int16Array,
): void {
  const order = sortedOrder(values);
  let distinct = 1;
  for (let i = 1; i < order.length; i++) if (values[order[i]] !== values[order[i - 1]]) distinct++;
  const count = Math.min(distinct, MAX_BINS);
  // Each distinct value adds `count` to the credit, and each new bin takes `distinct` from it. That opens `count` bins at
  // even steps, the first of them for the first value.
  let opened = 0;
  let credit = distinct - count;
  for (let i = 0; i < order.length; i++) {
    const value = values[order[i]];
    if (i === 0 || value !== greatest[opened - 1]) credit += count;
    if (credit >= distinct) {
      credit -= distinct;
      least[opened] = value;
      opened++;
    }
    const bin = opened - 1;
    greatest[bin] = value;
    ranks[places[order[i]]] = FIRST_RANK + bin;
  }
  shape.set([count, distinct === count ? 1 : 0]);
}
