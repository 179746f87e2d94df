import { InputError, quote, suggest } from '../errors.js';

/** The score of `tp` true and `fp` false positives. It never falls as tp rises, nor rises as fp rises. */
export type Score = (tp: number, fp: number) => number;

export interface Objective {
  /** The name in running text. */
  readonly title: string;
  on(positives: number, negatives: number): Score;
}

// Each is one correctly rounded division of integers, so equal ratios give equal floats and their order is kept.
const OBJECTIVES = new Map<string, Objective>([
  ['f1', { title: 'F1', on: (positives) => (tp, fp) => (tp === 0 ? 0 : (2 * tp) / (tp + fp + positives)) }],
  [
    'accuracy',
    { title: 'accuracy', on: (positives, negatives) => (tp, fp) => (tp + negatives - fp) / (positives + negatives) },
  ],
]);

export function objectiveNamed(name: string): Objective {
  const objective = OBJECTIVES.get(name);
  if (objective) return objective;
  throw new InputError(`There is no objective ${quote(name)}. ${suggest(name, [...OBJECTIVES.keys()])}`);
}

export function positivesIn(labels: Uint8Array): number {
  let positives = 0;
  for (let i = 0; i < labels.length; i++) positives += labels[i];
  return positives;
}

export function scoreOn(objective: string, labels: Uint8Array): Score {
  const positives = positivesIn(labels);
  return objectiveNamed(objective).on(positives, labels.length - positives);
}
