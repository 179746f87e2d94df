import type { Score } from './objective.js';

/** Examples that must all get the same prediction. */
export interface Group {
  readonly positives: number;
  readonly negatives: number;
}

/**
 * Counts that score at least as much as any choice of groups does. For each number of true positives, the fewest false
 * ones come from taking the purest groups first, and a part of the last.
 */
export function bestCounts(groups: readonly Group[], score: Score): { tp: number; fp: number } {
  const useful = groups.filter(({ positives }) => positives > 0);
  let best = { tp: 0, fp: 0 };
  let tp = 0;
  let fp = 0;
  for (const { positives, negatives } of useful.sort((a, b) => a.negatives * b.positives - b.negatives * a.positives)) {
    for (let taken = 1; taken <= positives; taken++) {
      const counts = { tp: tp + taken, fp: fp + Math.ceil((negatives * taken) / positives) };
      if (score(counts.tp, counts.fp) > score(best.tp, best.fp)) best = counts;
    }
    tp = tp + positives;
    fp = fp + negatives;
  }
  return best;
}
