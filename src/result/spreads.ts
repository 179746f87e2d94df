// A margin is measured in the spreads of its terms. A result stores those, so that a frame's margin does not depend on the
// data that it comes with.
import { toFourDigits } from '../base/numbers.js';
import { getOrCreate } from '../base/objects.js';
import { LARGEST_VALUE, valuesOf, type FeatureName, type Trajectories } from '../data/dataset.js';
import { nameOf } from '../language/explanation.js';
import type { Program, SpreadOf } from '../language/space.js';
import { spreadOf } from '../thresholds/room.js';
import type { Result } from './result.js';

/** The squares of very large values can add up to more than a number holds. */
const spreadIn = (data: Trajectories, term: FeatureName): number =>
  Math.min(LARGEST_VALUE, spreadOf(valuesOf(data, term)));

/** The field of a result that holds the spreads, if its programs need any. */
export function spreadsOf(programs: readonly Program[], data: Trajectories): Pick<Result, 'spreads'> {
  const terms = new Map(programs.flatMap(({ measured = [] }) => measured.map((term) => [nameOf(term), term])));
  const spreads = [...terms].map(([name, term]) => [name, toFourDigits(spreadIn(data, term))]);
  return spreads.length > 0 ? { spreads: Object.fromEntries(spreads) as Result['spreads'] } : {};
}

/** A program that was written by hand has no stored spreads, and takes those of the data. */
export function spreadsIn(stored: Result['spreads'] = {}, data: Trajectories): SpreadOf {
  const known = new Map(Object.entries(stored));
  return (term) => getOrCreate(known, nameOf(term), () => spreadIn(data, term));
}
