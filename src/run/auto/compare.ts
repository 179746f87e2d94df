// Compares programs by their held-out predictions.
import { clamp, type Bounds } from '../../language/tokens.js';
import { scoreOfWeights } from '../../objective/objective.js';
import type { Rows } from '../../propose/sample.js';
import { overallFrom } from '../../result/classes.js';
import { SUMMARIES } from '../../terms/statistics.js';
import type { Setting } from './setting.js';

/** For each labelled class, the weight of the examples that get each class. */
export type Confusion = number[][];

export function confusionOf(
  { classes, classCount, weights }: Omit<Rows, 'examples'>,
  predictions: Uint8Array,
  rows: Iterable<number>,
): Confusion {
  const confusion = Array.from({ length: classCount }, () => new Array<number>(classCount).fill(0));
  for (const row of rows) confusion[classes[row]][predictions[row]] += weights[row];
  return confusion;
}

/** The score of the pooled counts of some folds. */
export function pooledScore(ofFolds: readonly Confusion[], { isList, objective }: Setting): number {
  const pooled = ofFolds.reduce((sum, next) => sum.map((row, k) => row.map((count, j) => count + next[k][j])));
  if (isList) return overallFrom(pooled.map(String), pooled).score;
  const [[tp, fn], [fp, tn]] = pooled;
  return scoreOfWeights(objective, tp + fn, fp + tn)(tp, fp);
}

/**
 * Whether `rival` beats `kept` by more than a standard error, which comes from leaving each fold out in turn. That
 * error is held within an `allowance`, in shares of the score, because folds that differ much would otherwise excuse a
 * program that is plainly worse.
 */
export function isClearlyBetter(
  rival: readonly Confusion[],
  kept: readonly Confusion[],
  allowance: Bounds,
  setting: Setting,
): boolean {
  const leadWithout = (fold: number): number =>
    pooledScore(rival.toSpliced(fold, 1), setting) - pooledScore(kept.toSpliced(fold, 1), setting);
  const leads = Float64Array.from(rival.length > 1 ? rival.keys() : [], leadWithout);
  const error = SUMMARIES.sd(leads, 0, leads.length) * Math.sqrt(leads.length - 1) || 0;
  const score = pooledScore(rival, setting);
  const limits = { lo: allowance.lo * Math.abs(score), hi: allowance.hi * Math.abs(score) };
  return score - pooledScore(kept, setting) > clamp(error, limits);
}
