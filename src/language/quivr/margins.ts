// How sure a query is: by how much all its thresholds can be made stricter while the trajectory still matches, or must be
// made looser before it does. Each moves in units of its feature's spread.
import { trajectoryCount, type Trajectories } from '../../data/dataset.js';
import type { SpreadOf } from '../space.js';
import { matcherOf } from './interpreter.js';
import { holesOf, type Match, type Query } from './query.js';

/** Margins end at this many spreads. A query without thresholds has only the two ends. */
const REACH = 16;
const HALVINGS = 20;

export function marginsOfQuery(
  query: Query,
  thresholds: readonly number[],
  match: Match,
  data: Trajectories,
  spreadOf: SpreadOf,
): Float64Array {
  const matches = matcherOf(query, match, data);
  // A duration has no feature, and moves in units of its own size.
  const units = holesOf(query).map(({ feature }, slot) =>
    feature ? spreadOf(feature) : Math.max(1, Math.abs(thresholds[slot])),
  );
  return new Float64Array(trajectoryCount(data)).map((_, trajectory) => {
    const holdsAt = (move: number): boolean =>
      matches(
        trajectory,
        thresholds.map((x, slot) => x + move * units[slot]),
      );
    let holding = matches(trajectory, thresholds) ? 0 : -REACH;
    for (let step = REACH / 2; step >= REACH / 2 ** HALVINGS; step /= 2) if (holdsAt(holding + step)) holding += step;
    return holding;
  });
}
