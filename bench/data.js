// The benchmark's data: public sets from ../shared/data, and larger ones generated from a seed.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { featureOf, sharedArray, startsOf } from '../dist/src/data/dataset.js';
import { loadDataset } from '../dist/src/index.js';
import { checkOptions } from '../dist/src/options/option.js';
import { FIT_OPTIONS } from '../dist/src/run/options.js';
import { gaussian, randomFrom } from '../scripts/random.js';

/** The options of `fit` in the form that the code behind it takes. */
export const checked = (options) => checkOptions(FIT_OPTIONS, options, 'The benchmark');

export const SHARED = fileURLToPath(new URL('../../shared', import.meta.url));
export const path = (file) => join(SHARED, 'data', file);

function generated(names, count, length, fillFeature, labelOf) {
  const frames = count * length;
  const features = names.map((column, f) => {
    const values = sharedArray(Float64Array, frames);
    fillFeature(values, f);
    return featureOf({ column }, values);
  });
  const labels = sharedArray(Uint8Array, frames);
  for (let frame = 0; frame < frames; frame++) labels[frame] = labelOf(frame, features);
  const starts = startsOf(Array(count).fill(length));
  return {
    features,
    labels,
    starts,
    names: Array.from({ length: count }, (_, i) => String(i)),
    columns: { features: names },
    filled: 0,
    source: 'generated',
    notes: [],
  };
}

const mice = () => loadDataset(path('mice-pose/features.csv'), { id: 'clip', time: 'frame', label: 'interact' });

/** The mice recording over and over, each value with noise of a twentieth of its feature's standard deviation. */
async function noisyMice(count, length) {
  const source = await mice();
  const period = source.labels.length;
  const random = randomFrom(1);
  function fillFeature(values, f) {
    const original = source.features[f].values;
    const mean = original.reduce((sum, x) => sum + x) / period;
    const noise = Math.sqrt(original.reduce((sum, x) => sum + (x - mean) ** 2, 0) / period) / 20;
    for (let frame = 0; frame < values.length; frame++)
      values[frame] = original[frame % period] + noise * gaussian(random);
  }
  return generated(source.columns.features, count, length, fillFeature, (frame) => source.labels[frame % period]);
}

/** Three signals that wander. A trajectory is positive if the first is high at its middle, but one label in ten is wrong. */
function wandering(count, length) {
  const random = randomFrom(2);
  function fillFeature(values) {
    for (let frame = 0; frame < values.length; frame++) {
      values[frame] =
        frame % length === 0 ? gaussian(random) : values[frame - 1] + gaussian(random) / Math.sqrt(length);
    }
  }
  const wrong = Array.from({ length: count }, () => random() < 0.1);
  const labelOf = (frame, [{ values }]) => {
    const trajectory = Math.floor(frame / length);
    return Number(values[trajectory * length + (length >> 1)] > 0.5 !== wrong[trajectory]);
  };
  return generated(['a', 'b', 'c'], count, length, fillFeature, labelOf);
}

const SETS = {
  mice,
  noisyMice,
  wandering,
  // The optimum is known for tracks in which every gap is filled in and every jump is kept.
  rats: () =>
    loadDataset([], {
      study: path('rats/study.csv'),
      label: 'aggression',
      nose: 'top',
      maxFill: '100000',
      maxJump: 1000,
    }),
  clips100: () => loadDataset(path('calms21/clips100.csv'), { id: 'clip', time: 'frame', label: 'investigation' }),
  clips3000: () =>
    loadDataset(path('calms21/test_data.npy'), { labels: path('calms21/test_investigation_labels.npy') }),
  naval: () => loadDataset(path('naval/train.csv'), { id: 'vessel', time: 't', label: 'normal' }),
};

/** A set is named by a list: its name, then any arguments. */
export const loadSet = ([name, ...args]) => SETS[name](...args);
