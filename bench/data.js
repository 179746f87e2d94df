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
    recordings: Array(count).fill('generated'),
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

/** The optimum is known for tracks in which every gap is filled in and every jump is kept. */
export const RATS = { study: path('rats/study.csv'), nose: 'top', maxFill: '100000', maxJump: 1000 };

/** `vocabulary` is "basic", "full", or "shared": the full features that do not depend on which rat is which. */
async function rats(label = 'aggression', vocabulary = 'basic') {
  const data = await loadDataset([], { ...RATS, label, poseFeatures: vocabulary === 'basic' ? 'basic' : 'full' });
  if (vocabulary !== 'shared') return data;
  const features = data.features.filter(({ column }) => !column.startsWith('individual'));
  return { ...data, features, columns: { ...data.columns, features: features.map(({ column }) => column) } };
}

/** A hopeless label: aggression, moved on by a third of the study. */
async function misplacedRats() {
  const data = await rats();
  const { length } = data.labels;
  const labels = sharedArray(Uint8Array, length);
  for (let frame = 0; frame < length; frame++) labels[frame] = data.labels[(frame + Math.floor(length / 3)) % length];
  return { ...data, labels };
}

/** The rats over and over. Each copy of a recording has each feature stretched by up to 5%. */
async function manyRats(times) {
  const source = await rats('aggression', 'shared');
  const { length } = source.labels;
  const random = randomFrom(3);
  const lengths = Array.from(source.starts.subarray(1), (end, i) => end - source.starts[i]);
  const starts = startsOf(Array(times).fill(lengths).flat());
  const repeated = (values) => {
    const all = sharedArray(values.constructor, times * length);
    for (let copy = 0; copy < times; copy++) all.set(values, copy * length);
    return all;
  };
  const features = source.features.map(({ column, values }) => {
    const all = repeated(values);
    for (let i = 1; i < starts.length; i++) {
      const factor = 0.95 + random() / 10;
      for (let frame = starts[i - 1]; frame < starts[i]; frame++) all[frame] *= factor;
    }
    return featureOf({ column }, all);
  });
  const names = Array.from({ length: starts.length - 1 }, (_, i) => String(i));
  const columns = { features: source.columns.features };
  const frames = { labels: repeated(source.labels), seconds: repeated(source.seconds) };
  return { features, ...frames, starts, names, recordings: names, columns, filled: 0, source: 'generated', notes: [] };
}

const SETS = {
  mice,
  noisyMice,
  wandering,
  rats,
  misplacedRats,
  manyRats,
  clips100: () => loadDataset(path('calms21/clips100.csv'), { id: 'clip', time: 'frame', label: 'investigation' }),
  clips3000: () =>
    loadDataset(path('calms21/test_data.npy'), { labels: path('calms21/test_investigation_labels.npy') }),
  naval: () => loadDataset(path('naval/train.csv'), { id: 'vessel', time: 't', label: 'normal' }),
};

/** A set is named by a list: its name, then any arguments. */
export const loadSet = ([name, ...args]) => SETS[name](...args);
