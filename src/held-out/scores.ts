import { labelsOf, type Dataset } from '../data/dataset.js';
import { shapeOf } from '../explain/constants.js';
import { scoreOn, type Objective } from '../objective/objective.js';
import { countsOf, type Counts } from '../objective/tally.js';
import type { Problem } from '../search/problem.js';
import type { Folds } from './folds.js';

export interface HeldOutSize {
  size: number;
  /** Of the best program up to this size, on all the training data. */
  training: number;
  score: number;
  counts: Counts;
  /** With folds: the program of each, and whether they are the same, the same but for their constants, or neither. */
  programs?: string[];
  agreement?: 'program' | 'shape' | 'none';
}

/** Scores on data that the search never saw. They are estimates, and nothing about them is proved. */
export interface HeldOut {
  method: 'test' | 'folds';
  /** At the full size, from counts that are pooled over the folds. */
  score: number;
  counts: Counts;
  /** The scores of always answering true. */
  alwaysTrue: { training: number; score: number };
  bySize: HeldOutSize[];
  /** The smallest size with the highest held-out score. */
  bestSize: number;
  folds?: number;
  splitBy?: Folds['splitBy'];
  /** How many of the folds' searches ended without a proof. */
  unproved?: number;
}

interface Sized {
  readonly size: number;
  readonly program: string;
  readonly score: number;
}

/** The best programs of one search, and data that it did not see. */
export interface Trial {
  readonly bySize: readonly Sized[];
  readonly data: Dataset;
}

function joined<T extends Uint8Array | Float64Array>(parts: readonly T[], Type: new (length: number) => T): T {
  const all = new Type(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

export function alwaysTrue(objective: Objective, labels: Uint8Array): number {
  const { tp, fp } = countsOf(
    labels.map(() => 1),
    labels,
  );
  return (
    objective.outputs?.score(new Float64Array(labels.length).fill(1), labels) ?? scoreOn(objective, labels)(tp, fp)
  );
}

function agreementOf(programs: readonly string[]): HeldOutSize['agreement'] {
  return new Set(programs).size === 1 ? 'program' : new Set(programs.map(shapeOf)).size === 1 ? 'shape' : 'none';
}

/** Pools the trials, since one alone may hold no positives. */
export function heldOutOf(
  problem: Problem,
  sizes: readonly Sized[],
  trials: readonly Trial[],
  method: HeldOut['method'],
): HeldOut {
  const { language, limits, objective } = problem;
  const labels = joined(
    trials.map(({ data }) => labelsOf(data, language.unit)),
    Uint8Array,
  );
  const bySize = sizes.map(({ size, score: training }): HeldOutSize => {
    const programs = trials.map(
      (trial) => (trial.bySize.findLast((own) => own.size <= size) ?? trial.bySize[0]).program,
    );
    const runs = programs.map((text, i) => ({ program: language.parse(text, limits), data: trials[i].data }));
    const counts = countsOf(
      joined(
        runs.map(({ program, data }) => program.predict(data)),
        Uint8Array,
      ),
      labels,
    );
    const score =
      objective.outputs?.score(
        joined(
          runs.map(({ program, data }) => program.outputs!(data)),
          Float64Array,
        ),
        labels,
      ) ?? scoreOn(objective, labels)(counts.tp, counts.fp);
    return { size, training, score, counts, ...(method === 'folds' && { programs, agreement: agreementOf(programs) }) };
  });
  const { score, counts } = bySize.at(-1)!;
  return {
    method,
    score,
    counts,
    alwaysTrue: { training: alwaysTrue(objective, problem.data.labels), score: alwaysTrue(objective, labels) },
    bySize,
    bestSize: bySize.reduce((best, next) => (next.score > best.score ? next : best)).size,
  };
}
