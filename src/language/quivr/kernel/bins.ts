import { sharedArray } from '../../../data/dataset.js';
import { nextUp } from '../../../domain/float.js';
import { sortedOrder } from './radix.js';

/** Ranks have 16 bits, and a threshold must be able to lie beyond them on both sides. */
const MAX_BINS = 0xfffe;
/** The stored rank of bin 0. */
const FIRST_RANK = -0x7fff;

/** Sorts the values that a predicate tests into ranked bins. If there are few enough, each has a bin to itself. */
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

/**
 * The thresholds that the kernel can test for one predicate. Level 0 passes every value, each level is stricter than
 * the one before, and the last passes none.
 */
export interface Levels {
  readonly last: number;
  /** Whether every real threshold acts like one of the levels. If not, more lie between each two. */
  readonly exact: boolean;
  /** What the kernel takes for level 0. It takes one more for each level. */
  readonly base: number;
  /** The greatest threshold that acts like a level. */
  threshold(level: number): number;
  /** The least one, or for level 0 the same as the greatest. */
  from(level: number): number;
}

export function binLevels({ shape: [count, exact], least, greatest }: Bins, sign: number): Levels {
  const lowest = (i: number): number => (sign > 0 ? least[i] : -greatest[count - 1 - i]);
  const above = (i: number): number => nextUp(sign > 0 ? greatest[i] : -least[count - 1 - i]);
  const threshold = (level: number): number => (level < count ? lowest(level) : above(count - 1));
  return {
    last: count,
    exact: exact === 1,
    base: sign > 0 ? FIRST_RANK - 1 : ~(FIRST_RANK + count - 1) - 1,
    threshold,
    from: (level) => (level > 0 ? above(level - 1) : threshold(0)),
  };
}

export function durationLevels(longest: number, sign: number): Levels {
  const base = sign > 0 ? 0 : -longest;
  const threshold = (level: number): number => base + level;
  return { last: longest + 1, exact: true, base, threshold, from: threshold };
}
