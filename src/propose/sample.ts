// What the quick searches read, and what a scorecard is fitted on: every term, on a sample of the labelled examples.
import { Random } from '../base/random.js';
import { classSizes } from '../data/classes.js';
import { NO_CLASS } from '../data/dataset.js';
import type { SampledTerm } from './sampled.js';

/** Some of the labelled frames or trajectories. */
export interface Rows {
  /** For each row, its frame or trajectory. These are in rising order. */
  readonly examples: Int32Array;
  /** For each row, its class. With one class to find, that is class 0, and all else is class 1. */
  readonly classes: Uint8Array;
  readonly classCount: number;
  /** For each row, how many frames or trajectories it stands for. */
  readonly weights: Float64Array;
}

export interface Sample extends Rows {
  readonly terms: readonly SampledTerm[];
  /** How many rows were asked for. With the labels, this decides which are drawn. */
  readonly count: number;
  /** For each row, the fold that holds it out. */
  readonly folds: Int32Array;
}

/** The weight of each class, over all the rows or over some. */
export function weightOfClasses(
  { classes, classCount, weights }: Rows,
  rows: Iterable<number> = classes.keys(),
): number[] {
  const sizes = new Array<number>(classCount).fill(0);
  for (const row of rows) sizes[classes[row]] += weights[row];
  return sizes;
}

/** Small classes are taken whole, and the others share the rest equally. Each is drawn evenly along the data. */
export function drawRows(classes: Uint8Array, classCount: number, count: number): Rows {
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
  return {
    examples: Int32Array.from(examples),
    classes: Uint8Array.from(examples, (example) => classes[example]),
    weights: Float64Array.from(examples, (example) => weights[classes[example]]),
    classCount,
  };
}
