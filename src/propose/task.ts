import type { Score } from '../objective/objective.js';
import type { SampledTerm } from './sampled.js';

/** One class to find, on some rows of the sample. */
export interface Task {
  readonly terms: readonly SampledTerm[];
  readonly rows: Int32Array;
  /** For each row of the sample, 1 if it is of the class, and otherwise 0. */
  readonly labels: Uint8Array;
  readonly weights: Float64Array;
  readonly score: Score;
}

/** The first few of a list that is sorted best first, with no two of one feature. */
export function varied<T>(sorted: readonly T[], termOf: (item: T) => SampledTerm, count: number): T[] {
  const byColumn = new Map<string, T>();
  for (const item of sorted) {
    const { column } = termOf(item).name;
    if (byColumn.size < count && !byColumn.has(column)) byColumn.set(column, item);
  }
  return [...byColumn.values()];
}
