// What the quick searches read: every term, on a sample of the labelled frames or trajectories.
import { setImmediate } from 'node:timers/promises';
import { getOrCreate } from '../../base/objects.js';
import { Random } from '../../base/random.js';
import { classesOf, classSizes } from '../../data/classes.js';
import {
  frameCount,
  labelsOf,
  NO_CLASS,
  type Dataset,
  type Feature,
  type FeatureName,
  type Trajectories,
} from '../../data/dataset.js';
import type { Folds } from '../../data/folds.js';
import { asRead } from '../../data/stretches.js';
import { printFeature } from '../../language/tokens.js';
import { UNLABELLED } from '../../objective/objective.js';
import { sampledValues, type SampledTerm } from '../../propose/sampled.js';
import { endsOf, isPart, summarise } from '../../terms/parts.js';
import { SUMMARIES } from '../../terms/statistics.js';
import type { Summary } from '../../terms/term.js';
import { stretchesOf, windowOf } from '../../terms/windows.js';
import { summariesOf, type Vocabulary } from './vocabulary.js';

export interface Sample {
  readonly terms: readonly SampledTerm[];
  /** For each row, its class. With one class to find, that is class 0, and all else is class 1. */
  readonly classes: Uint8Array;
  readonly classCount: number;
  /** For each row, how many frames or trajectories it stands for. */
  readonly weights: Float64Array;
  /** For each row, the fold that holds it out. */
  readonly folds: Int32Array;
}

/** Small classes are taken whole, and the others share the rest equally. Each is drawn evenly along the data. */
function draw(classes: Uint8Array, classCount: number, count: number): { examples: number[]; weights: number[] } {
  const sizes = classSizes(classes, classCount);
  const weights = sizes.map(() => 1);
  let room = count;
  for (const [rank, k] of [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b]).entries()) {
    const taken = Math.min(sizes[k], room / (classCount - rank));
    weights[k] = sizes[k] / taken || 1;
    room -= taken;
  }
  // The next one of a class lies anywhere in its next stretch, as a fixed stride could fall in step with the data.
  const random = new Random(1);
  const seen = sizes.map(() => 0);
  const drawn = sizes.map(() => 0);
  const due = weights.map((weight) => (weight - 1) * random.next());
  const examples: number[] = [];
  for (const [example, k] of classes.entries()) {
    if (k === NO_CLASS) continue;
    if (seen[k] >= due[k]) {
      examples.push(example);
      drawn[k]++;
      due[k] = drawn[k] * weights[k] + (weights[k] - 1) * random.next();
    }
    seen[k]++;
  }
  return { examples, weights };
}

/** A name in backticks can be read in any language. */
const EVERY_NAME = { has: () => true };

function termOf(name: FeatureName, isFlag: boolean, values: Float64Array): SampledTerm {
  return { name, text: printFeature(name, EVERY_NAME), ...sampledValues(values, isFlag) };
}

/** Returns a function that gives a term's values at the examples. */
function readerOf(
  data: Trajectories,
  examples: readonly number[],
): (feature: Feature, summary: Summary) => Float64Array {
  const { starts, seconds } = data;
  const windows = new Map<Summary['extent'], Int32Array[]>();
  function stretchesFor({ statistic, extent }: Summary): Int32Array[] {
    const ends = [0, 1].map(() => new Int32Array(frameCount(data)));
    for (let i = 1; i < starts.length; i++) {
      const from = starts[i - 1];
      const to = starts[i];
      const found = stretchesOf(windowOf(statistic!, extent!), to - from, seconds?.subarray(from, to));
      [found.from, found.to].forEach((end, k) =>
        ends[k].set(
          end.map((frame) => from + frame),
          from,
        ),
      );
    }
    return ends.map((end) => Int32Array.from(examples, (frame) => end[frame]));
  }
  return ({ values }, summary) => {
    const { statistic, extent } = summary;
    if (statistic === undefined) return Float64Array.from(examples, (frame) => values[frame]);
    if (isPart(extent)) {
      const ends = endsOf(extent);
      return Float64Array.from(examples, (i) => summarise(statistic, values.subarray(starts[i], starts[i + 1]), ends));
    }
    const [from, to] = getOrCreate(windows, extent, () => stretchesFor(summary));
    const summaryOf = SUMMARIES[windowOf(statistic, extent!).statistic];
    const found = new Float64Array(examples.length);
    for (let row = 0; row < found.length; row++) found[row] = summaryOf(values, from[row], to[row]);
    return found;
  };
}

/** It has about `count` rows at most, and pauses after each feature, so that a signal to stop is heard. */
export async function sampleOf(
  data: Dataset,
  vocabulary: Vocabulary,
  { parts }: Folds,
  count: number,
): Promise<Sample> {
  const { unit } = vocabulary;
  const classes = data.classes
    ? classesOf(data, unit)
    : labelsOf(data, unit).map((label) => (label === UNLABELLED ? NO_CLASS : 1 - label));
  const classCount = data.classes?.names.length ?? 2;
  const { examples, weights } = draw(classes, classCount, count);
  const foldOf = new Int32Array(classes.length);
  for (const [fold, pieces] of parts.entries()) {
    for (const { trajectory, from, to } of pieces) {
      if (unit === 'frame') foldOf.fill(fold, from, to);
      else foldOf[trajectory] = fold;
    }
  }
  const known = asRead(data, unit);
  const read = readerOf(known, examples);
  const terms: SampledTerm[] = [];
  // Ties go to the earlier term, and must not depend on the order of a file's columns.
  for (const feature of known.features.toSorted((a, b) => Number(a.column > b.column) - Number(a.column < b.column))) {
    const { column, value, flag } = feature;
    for (const summary of summariesOf(vocabulary))
      terms.push(termOf({ column, value, ...summary }, flag && !summary.statistic, read(feature, summary)));
    await setImmediate();
  }
  return {
    terms,
    classes: Uint8Array.from(examples, (example) => classes[example]),
    classCount,
    weights: Float64Array.from(examples, (example) => weights[classes[example]]),
    folds: Int32Array.from(examples, (example) => foldOf[example]),
  };
}
