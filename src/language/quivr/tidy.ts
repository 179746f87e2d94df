import { trajectoryCount, type Trajectories } from '../../data/dataset.js';
import { shortestInside } from '../../domain/float.js';
import { clamp, UNBOUNDED, type Bounds } from '../tokens.js';
import { matcherOf } from './interpreter.js';
import { holesOf, type Match, type Query } from './query.js';
import { print } from './syntax.js';
import { extentOf, natural } from './tested.js';

/** Moves each constant in turn to a short number near the middle of the stretch over which no prediction changes. */
export function tidy(
  { query, thresholds }: { query: Query; thresholds: number[] },
  given: readonly Bounds[],
  data: Trajectories,
  match: Match,
  late: () => boolean,
): string {
  const matches = matcherOf(query, match, data);
  const all = Array.from({ length: trajectoryCount(data) }, (_, trajectory) => trajectory);
  const predictions = all.map((trajectory) => matches(trajectory, thresholds));

  for (const [slot, predicate] of holesOf(query).entries()) {
    const found = thresholds[slot];
    // Matching is antitone, so a stricter threshold can only lose matches, and a looser one only gain them.
    const reach = (far: number): number => {
      let good = found;
      let bad = far;
      let next = far;
      let atRisk = all.filter((trajectory) => predictions[trajectory] === far > found);
      for (let step = 0; step < 60 && Math.abs(bad - good) > Math.abs(good - found) / 16 && !late(); step++) {
        const moved = thresholds.with(slot, next);
        const changed = atRisk.filter((trajectory) => matches(trajectory, moved) !== predictions[trajectory]);
        if (changed.length === 0) good = next;
        else {
          bad = next;
          atRisk = changed;
        }
        next = (good + bad) / 2;
      }
      return good;
    };
    const bounds = given[slot] ?? UNBOUNDED;
    const [lo, hi] = extentOf(predicate, data).map((end) => clamp(end, bounds));
    thresholds[slot] = natural(
      predicate,
      shortestInside(reach(Math.min(lo, found)), reach(Math.max(hi, found))),
      bounds,
    );
  }
  return print(query, thresholds);
}
