// A family is a set of sketches of one size, with ranges for their constants. It is plain data that names those programs,
// and means the same whichever bounds are on.
import type { Score } from '../objective/objective.js';

/** What the search offers to a kernel that bounds many sketches of one size at once. */
export interface FamilyDive<Family = unknown> {
  readonly score: Score;
  /** The lowest score that is wanted. */
  readonly target: number;
  /** With `tp` true positives, more false positives than this are not wanted. */
  fpLimit(tp: number): number;
  /** With `fp` false positives, fewer true positives than this are not wanted. */
  tpNeeded(fp: number): number;
  /** `fpLimit` for every number of true positives. */
  fpLimits(): Int32Array;
  /** Counts boxes whose bounds were computed. */
  count(boxes: number): void;
  /** Whether to stop. Ask once before each step, and `keep` the family if so. */
  spent(): boolean;
  /** Returns a family to the frontier, with the share of its size that it is thought to be. */
  keep(family: Family, share: number): void;
  /** Has the kernel search the sketch at this path, within a box. */
  visit(path: readonly number[], box: unknown): void;
}

export interface Families<Family = unknown> {
  /** Whether ruling out the high scores of this size costs much less than ruling out all that are wanted. */
  hasCheapPasses(size: number): boolean;
  /** Visits a few sketches that are likely to be good. The proof does not rest on them. */
  propose(size: number, dive: FamilyDive<Family>): void;
  /** The negatives on which it bounds them, the hardest first. A certificate names the same. */
  hardNegatives(): number[];
  /** The family of all programs of a size. */
  whole(size: number): Family;
  /** Visits or keeps every program of a family that is wanted. */
  search(size: number, family: Family, share: number, dive: FamilyDive<Family>): void;
}
