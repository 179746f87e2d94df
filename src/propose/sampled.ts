import type { FeatureName } from '../data/dataset.js';
import { binned } from '../thresholds/bins.js';
import { distinctIn, quantilesOf } from '../thresholds/cuts.js';
import { spreadOf } from '../thresholds/room.js';

export const SAMPLE_BINS = 64;
/** The cuts are taken from at most this many values. */
const VALUES_FOR_CUTS = 1000;

/** A term on a sample. Its values are measured from `middle` in units of `spread`. */
export interface SampledTerm {
  readonly name: FeatureName;
  /** Its name as any language reads it. */
  readonly text: string;
  readonly isFlag: boolean;
  readonly middle: number;
  readonly spread: number;
  readonly values: Float32Array;
  readonly bins: Uint8Array;
  /** The lowest and the highest value in each bin. */
  readonly lows: Float32Array;
  readonly highs: Float32Array;
}

export function sampledValues(raw: Float64Array, isFlag: boolean): Omit<SampledTerm, 'name' | 'text'> {
  const stride = Math.ceil(raw.length / VALUES_FOR_CUTS);
  const sorted = new Float64Array(Math.ceil(raw.length / stride)).map((_, i) => raw[i * stride]).sort();
  const middle = sorted[sorted.length >> 1];
  const spread = spreadOf(stride > 1 ? sorted : raw);
  const distinct = distinctIn(sorted);
  const usual = distinct.length <= SAMPLE_BINS ? distinct.subarray(1) : quantilesOf(sorted, SAMPLE_BINS);
  // A rare value of a flag may be missing from those that the cuts are taken from.
  const { bins, lows, highs } = binned(raw, isFlag ? [1] : usual, SAMPLE_BINS);
  const measured = (values: Float64Array): Float32Array =>
    new Float32Array(values.map((value) => Math.max(-1e30, Math.min(1e30, (value - middle) / spread))));
  return { isFlag, middle, spread, bins, values: measured(raw), lows: measured(lows), highs: measured(highs) };
}
