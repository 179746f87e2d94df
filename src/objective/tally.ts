import { TRUE, UNDECIDED } from '../domain/truth.js';
import { negativesIn, positivesIn, UNLABELLED, type Objective, type Score } from './objective.js';

export interface Counts {
  tp: number;
  fp: number;
  fn: number;
  tn: number;
}

export function countsOf(predictions: Uint8Array, labels: Uint8Array): Counts {
  const cells = new Int32Array(2 * (UNLABELLED + 1));
  for (let i = 0; i < labels.length; i++) cells[2 * labels[i] + predictions[i]]++;
  return { tp: cells[3], fp: cells[1], fn: cells[2], tn: cells[0] };
}

export function ratesOf({ tp, fp, fn }: Counts): { precision: number; recall: number } {
  return { precision: tp === 0 ? 0 : tp / (tp + fp), recall: tp === 0 ? 0 : tp / (tp + fn) };
}

/** What is known of a set of programs: the true and false positives that all of them have, and the rest. */
export interface Tally {
  readonly tp: number;
  readonly fp: number;
  /** The undecided examples, ascending. All have a label. */
  readonly undecided: Int32Array;
  readonly undecidedPositives: number;
}

export function nothingDecided(labels: Uint8Array): Tally {
  const undecided = new Int32Array(labels.length);
  let count = 0;
  for (let i = 0; i < labels.length; i++)
    if (labels[i] !== UNLABELLED) {
      undecided[count] = i;
      count++;
    }
  return tallyOf(0, 0, undecided.subarray(0, count), labels);
}

export function tallyOf(tp: number, fp: number, undecided: Int32Array, labels: Uint8Array): Tally {
  let undecidedPositives = 0;
  for (let i = 0; i < undecided.length; i++) undecidedPositives += labels[undecided[i]];
  return { tp, fp, undecided, undecidedPositives };
}

/** Adds three-valued predictions, one for each undecided example of `known`. */
export function decide(known: Tally, predictions: Uint8Array, labels: Uint8Array): Tally {
  let { tp, fp } = known;
  let left = 0;
  const undecided = new Int32Array(predictions.length);
  for (let i = 0; i < predictions.length; i++) {
    const example = known.undecided[i];
    if (predictions[i] === UNDECIDED) {
      undecided[left] = example;
      left++;
    } else if (predictions[i] === TRUE && labels[example] === 1) tp++;
    else if (predictions[i] === TRUE) fp++;
  }
  return tallyOf(tp, fp, undecided.subarray(0, left), labels);
}

/** The least and the greatest score: every undecided example wrong, or every one right. */
export function scoreBounds(score: Score, { tp, fp, undecided, undecidedPositives }: Tally): [number, number] {
  return [score(tp, fp + undecided.length - undecidedPositives), score(tp + undecidedPositives, fp)];
}

/**
 * The score of a program's predictions. An objective over real-valued outputs scores those instead, and only then is
 * `outputs` called.
 */
export function scoreFrom(
  objective: Objective,
  counts: Counts,
  labels: Uint8Array,
  outputs: () => Float64Array,
): number {
  if (objective.outputs) return objective.outputs.score(outputs(), labels);
  const { tp, fp, fn, tn } = counts;
  return objective.on(tp + fn, fp + tn)(tp, fp);
}

/** The score of always answering true, which any program that is worth having must beat. */
export function alwaysTrue(objective: Objective, labels: Uint8Array): number {
  const counts = { tp: positivesIn(labels), fp: negativesIn(labels), fn: 0, tn: 0 };
  return scoreFrom(objective, counts, labels, () => new Float64Array(labels.length).fill(1));
}
