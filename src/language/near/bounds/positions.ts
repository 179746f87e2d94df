// A fold without features can be chaotic, and intervals then decide nothing. But it gives all frames at one position the
// same prediction, so it scores no more than the best choice of positions does.
import { longestTrajectory } from '../../../data/dataset.js';
import { bestCounts } from '../../../objective/groups.js';
import { UNLABELLED, type Score } from '../../../objective/objective.js';
import type { Bound } from '../../bound.js';
import type { Training } from '../../space.js';
import type { Sketch } from '../sketch.js';

export const POSITIONS: Bound = { name: 'positions', appliesTo: 'sketches without features' };

/** Whether a prediction depends on nothing but the frame's position in its trajectory. */
export function isBlind({ series, monomials }: Sketch): boolean {
  return series.kind !== 'ite' && monomials.every(({ features }) => features.length === 0);
}

export function countsForPositions(data: Training, score: Score): { tp: number; fp: number } {
  const { starts, labels } = data;
  const groups = Array.from({ length: longestTrajectory(data) }, () => ({ positives: 0, negatives: 0 }));
  for (let i = 1; i < starts.length; i++) {
    for (let frame = starts[i - 1]; frame < starts[i]; frame++)
      if (labels[frame] !== UNLABELLED) groups[frame - starts[i - 1]][labels[frame] ? 'positives' : 'negatives']++;
  }
  return bestCounts(groups, score);
}
