import { sharedArray } from '../../../data/dataset.js';
import { nextUp } from '../../../domain/float.js';

/** Ranks have 16 bits, and a threshold must be able to lie beyond them on both sides. */
export const MAX_BINS = 0xfffe;
/** Bins are chosen from a sample of about this many values. */
const SAMPLE = 1 << 17;
const SEARCHES = 1024;
/** The stored rank of bin 0. */
export const FIRST_RANK = -0x7fff;

/** Sorts the values that a predicate tests into ranked bins. If there are few enough, each has its own. */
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

/** Writes the least value of each bin, from a sample that includes the least of all, and returns how many there are. */
function chooseBins(values: Float64Array, least: Float64Array): number {
  const stride = Math.ceil(values.length / SAMPLE) | 1;
  const sample = new Float64Array(1 + Math.ceil(values.length / stride)).fill(Infinity, 0, 1);
  for (let i = 1; i < sample.length; i++) sample[i] = values[(i - 1) * stride];
  for (let i = 0; i < values.length; i++) if (values[i] < sample[0]) sample[0] = values[i];
  sample.sort();
  let distinct = 1;
  for (let i = 1; i < sample.length; i++) if (sample[i] !== sample[distinct - 1]) sample[distinct++] = sample[i];
  const count = Math.min(distinct, MAX_BINS);
  for (let bin = 0; bin < count; bin++) least[bin] = sample[Math.floor((bin * distinct) / count)];
  return count;
}

/** One step of many binary searches. They do not wait for one another, as the steps of a single one would. */
function stepSearches(values: Float64Array, least: Float64Array, half: number, found: Int32Array): void {
  for (let i = 0; i < values.length; i++) found[i] += half & -+(least[found[i] + half] <= values[i]);
}

/** Chooses bins for the values, and writes the rank of `values[i]` to `ranks[places[i]]`. */
export function rankValues(values: Float64Array, places: Int32Array, bins: Bins, ranks: Int16Array): void {
  const { least, greatest, shape } = bins;
  const count = chooseBins(values, least);
  greatest.set(least);
  const found = new Int32Array(SEARCHES);
  for (let from = 0; from < values.length; from += SEARCHES) {
    const some = values.subarray(from, from + SEARCHES);
    found.fill(0);
    for (let left = count; left > 1; left -= left >> 1) stepSearches(some, least, left >> 1, found);
    for (let i = 0; i < some.length; i++) {
      ranks[places[from + i]] = FIRST_RANK + found[i];
      if (some[i] > greatest[found[i]]) greatest[found[i]] = some[i];
    }
  }
  shape.set([count, Buffer.compare(new Uint8Array(least.buffer), new Uint8Array(greatest.buffer)) === 0 ? 1 : 0]);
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
