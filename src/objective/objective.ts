/** The score of `tp` true and `fp` false positives. It never falls as tp rises, nor rises as fp rises. */
export type Score = (tp: number, fp: number) => number;

/** A score of a program's real-valued outputs, one for each example. */
export interface OutputScore {
  score(outputs: Float64Array, labels: Uint8Array): number;
  /** At least the score of any outputs between `lo` and `hi`, which may be infinite. */
  bound(lo: Float64Array, hi: Float64Array, labels: Uint8Array): number;
}

export interface Objective {
  /** The name in options and results. */
  readonly name: string;
  /** The name in running text. */
  readonly title: string;
  on(positives: number, negatives: number): Score;
  /** If present, this is the objective, and `on` is never used. */
  readonly outputs?: OutputScore;
  /** Whether a user wrote it. */
  readonly custom?: boolean;
}

/** Beside 0 and 1, the label of an example that feeds running values and windows but is not scored. */
export const UNLABELLED = 2;

export function countIn(labels: Uint8Array, label: number): number {
  let count = 0;
  for (let i = 0; i < labels.length; i++) count += Number(labels[i] === label);
  return count;
}

export const positivesIn = (labels: Uint8Array): number => countIn(labels, 1);
export const negativesIn = (labels: Uint8Array): number => countIn(labels, 0);

export function scoreOn(objective: Objective, labels: Uint8Array): Score {
  return objective.on(positivesIn(labels), negativesIn(labels));
}

/** A score that no program exceeds. */
export function highestScore(objective: Objective, labels: Uint8Array): number {
  if (!objective.outputs) return scoreOn(objective, labels)(positivesIn(labels), 0);
  const [lo, hi] = [-Infinity, Infinity].map((end) => new Float64Array(labels.length).fill(end));
  return objective.outputs.bound(lo, hi, labels);
}

/** The score where each example has a weight. An objective may expect whole numbers, and sums of weights are not. */
export function scoreOfWeights(objective: Objective, positives: number, negatives: number): Score {
  const [mostTp, mostFp] = [positives, negatives].map(Math.ceil);
  const score = objective.on(mostTp, mostFp);
  const whole = (weight: number, most: number): number => Math.max(0, Math.min(most, Math.round(weight)));
  return (tp, fp) => score(whole(tp, mostTp), whole(fp, mostFp));
}
