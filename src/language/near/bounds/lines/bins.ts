// Each feature of a weighted sum, cut into bins. Two features' bins make a grid, whose cells stand for all the frames in them.
import { fillOnce } from '../../../../base/once.js';
import { sharedArray } from '../../../../data/dataset.js';
import { negativesIn, positivesIn, UNLABELLED } from '../../../../objective/objective.js';
import { BIN_BITS, binned, type Binned } from '../../../../thresholds/bins.js';
import { cutsAmong } from '../../../../thresholds/cuts.js';
import type { Training } from '../../../space.js';

export const FINE_BINS = 2 ** BIN_BITS;
/** Of each class, about this many frames decide where the bins' edges lie. */
const SAMPLED = 2000;

/** All of it is shared. A feature is binned by the first worker that needs it. */
export interface BinStore {
  /** The labelled frames, with the positives first. */
  readonly frames: Int32Array;
  readonly positives: number;
  /** For each feature, the bin of each of those frames. */
  readonly bins: Uint8Array;
  /** For each feature, the lowest value in each bin, and then the highest. */
  readonly ends: Float64Array;
  readonly isReady: Int32Array;
}

/** Neighbouring frames tend to share a cell, and counting is faster if such frames do not follow each other. Any stretch of rows is then a fair sample, too. */
const STRIDE = 1009;

export function binStoreFor({ labels, features }: Training): BinStore {
  const positives = positivesIn(labels);
  const frames = sharedArray<Int32Array>(Int32Array, positives + negativesIn(labels));
  const next = [positives, 0];
  for (let first = 0; first < STRIDE; first++) {
    for (let frame = first; frame < labels.length; frame += STRIDE) {
      if (labels[frame] === UNLABELLED) continue;
      frames[next[labels[frame]]] = frame;
      next[labels[frame]]++;
    }
  }
  return {
    frames,
    positives,
    bins: sharedArray<Uint8Array>(Uint8Array, features.length * frames.length),
    ends: sharedArray<Float64Array>(Float64Array, features.length * 2 * FINE_BINS),
    isReady: sharedArray<Int32Array>(Int32Array, features.length),
  };
}

export interface BinnedFeature extends Binned {
  readonly values: Float64Array;
}

/** Both classes count alike, so that the bins are fine where the rare class lies. */
function edgesOf({ frames, positives }: BinStore, values: Float64Array): Float64Array {
  const sample = [frames.subarray(0, positives), frames.subarray(positives)].flatMap((ofClass) =>
    Array.from({ length: SAMPLED }, (_, i) => values[ofClass[Math.floor((i * ofClass.length) / SAMPLED)]]),
  );
  return cutsAmong(Float64Array.from(sample).sort(), FINE_BINS);
}

function gatherBins(byFrame: Uint8Array, frames: Int32Array, byRow: Uint8Array): void {
  for (let row = 0; row < frames.length; row++) byRow[row] = byFrame[frames[row]];
}

export function binnedFeature(store: BinStore, data: Training, feature: number): BinnedFeature {
  const { frames, isReady } = store;
  const { values } = data.features[feature];
  const bins = store.bins.subarray(feature * frames.length, (feature + 1) * frames.length);
  const ends = store.ends.subarray(2 * feature * FINE_BINS, 2 * (feature + 1) * FINE_BINS);
  fillOnce(isReady, feature, () => {
    const found = binned(values, edgesOf(store, values));
    gatherBins(found.bins, frames, bins);
    ends.set([...found.lows, ...found.highs]);
  });
  return { values, bins, lows: ends.subarray(0, FINE_BINS), highs: ends.subarray(FINE_BINS) };
}
