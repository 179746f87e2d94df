// What the quick searches share. They have a fixed effort, and prove nothing.
import type { FeatureName } from '../../data/dataset.js';
import { printFeature } from '../../language/tokens.js';
import type { Score } from '../../objective/objective.js';
import type { SampledTerm } from './sample.js';

/** One class to find, on some rows of the sample. */
export interface Task {
  readonly terms: readonly SampledTerm[];
  readonly rows: Int32Array;
  /** For each row of the sample, 1 if it is of the class, and otherwise 0. */
  readonly labels: Uint8Array;
  readonly weights: Float64Array;
  readonly score: Score;
}

/** A program that a quick search has found. */
export interface Quick {
  readonly text: string;
  readonly size: number;
  /** For a rule: its clauses, and the conditions in the longest. */
  readonly shape?: { readonly clauses: number; readonly conditions: number };
  readonly score: number;
  /** The smallest gap around a threshold, in units of its term's spread. */
  readonly margin: number;
  readonly terms: readonly FeatureName[];
  holds(row: number): boolean;
}

/** A name in backticks can be read in any language. */
const EVERY_NAME = { has: () => true };

export const termText = ({ name }: SampledTerm): string => printFeature(name, EVERY_NAME);

/** The first few of a list that is sorted best first, with no two of one feature. */
export function varied<T>(sorted: readonly T[], termOf: (item: T) => SampledTerm, count: number): T[] {
  const byColumn = new Map<string, T>();
  for (const item of sorted) {
    const { column } = termOf(item).name;
    if (byColumn.size < count && !byColumn.has(column)) byColumn.set(column, item);
  }
  return [...byColumn.values()];
}
