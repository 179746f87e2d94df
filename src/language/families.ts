// What a built-in kernel may offer beyond `Kernel`. None of it is public, so it can change between releases.
import type { Score } from '../objective/objective.js';
import type { Dive, Kernel, KernelPlan, Workspace } from './kernel.js';

export interface BuiltInDive extends Dive {
  /** Set once the search must stop. Unlike `spent`, it does not count as a step. */
  readonly isStopped: boolean;
  /** Set while another worker has nothing to do, and would take what is kept. */
  readonly isAwaited: boolean;
  /** For each number of true positives, the most false ones that are wanted, or −1. The caller may drop all the rest. */
  fpLimits(): Int32Array;
}

/** Says of each child of a sketch whether it may hold a program that is wanted. */
export type Screen = (choice: number) => boolean;

/** What the search offers to a kernel that bounds many sketches of one size at once. */
export interface FamilyDive<Family = unknown, Box = unknown> {
  readonly score: Score;
  /** Counts boxes whose bounds were computed. */
  count(boxes: number): void;
  /** The lowest score that is wanted. */
  readonly target: number;
  /** With `tp` true positives, more false positives than this are not wanted. */
  fpLimit(tp: number): number;
  /** With `fp` false positives, fewer true positives than this are not wanted. */
  tpNeeded(fp: number): number;
  /** Whether to stop. Ask once before each step, and `keep` the family if so. */
  spent(): boolean;
  /** Returns a family to the frontier, with the share of its pass that it is thought to be. It must be plain data. */
  keep(family: Family, share: number): void;
  /** Has the kernel search the sketch at this path, within one of its boxes. */
  visit(path: readonly number[], box: Box): void;
}

/** A family is a set of sketches of one size, with ranges for their constants. */
export interface Families<Family = unknown, Box = unknown> {
  /** Whether ruling out the high scores of this size costs much less than ruling out all that are wanted. */
  gainFromCutOff(size: number): boolean;
  /** Visits a few sketches that are likely to be good. The proof does not rest on them. */
  suggest(size: number, dive: FamilyDive<Family, Box>): void;
  /** Visits or keeps every program that is wanted: of a family that was kept, or else of the whole size. */
  search(size: number, family: Family | undefined, share: number, dive: FamilyDive<Family, Box>): void;
}

export interface BuiltInKernel<Sketch = unknown, Box = unknown> extends Kernel<Sketch, Box> {
  readonly families?: Families;
  search(sketch: Sketch, box: Box | undefined, dive: BuiltInDive): void;
  /** Bounds the completions of a sketch with a structural hole, if it can do better than the top score. */
  screen?(sketch: Sketch, dive: BuiltInDive): Screen | undefined;
  /** Sketches of the space that differ little from that of a program, in an order that is the same in every thread. */
  neighbours?(program: string): readonly (Sketch & { readonly size: number })[];
  /** Looks for a good program in a sketch, faster than `search` and with no promise to find the best. */
  glance?(sketch: Sketch, dive: BuiltInDive): void;
  /** Does one piece of the plan's `stages`. Doing it twice does no harm. */
  prepare?(stage: number, piece: number): void;
}

export interface BuiltInPlan<Prepared> extends KernelPlan<Prepared> {
  /** It is also lent a worker's scratch bytes, so that it can run kernels. */
  readonly fill: (memory: ArrayBufferLike, workspace?: Workspace) => Iterable<void>;
  /**
   * Present if the workers should fill the shared bytes, in place of `fill`. It has the number of pieces in each stage.
   * The pieces of a stage can be done at once, and need those of the stages before.
   */
  readonly stages?: readonly number[];
}
