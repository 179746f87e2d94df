import type { Tally } from '../objective/tally.js';
import type { Meters, Switches } from './bound.js';
import type { Families } from './families.js';
import type { Goal, Space, Stall } from './space.js';

/** A depth-first search below one node, which goes on for as long as the search allows. */
export interface Dive extends Goal {
  /** Counts boxes whose bounds were computed. */
  count(boxes: number): void;
  /** With `tp` true positives, more false positives than this are not wanted. */
  fpLimit(tp: number): number;
  /** With `fp` false positives, fewer true positives than this are not wanted. */
  tpNeeded(fp: number): number;
  /** Whether to stop. Ask once before each split, and `keep` the box if so. */
  spent(): boolean;
  /** Returns a box to the frontier. A checkpoint holds it, so it should be plain data that names a set of programs. */
  keep(box: unknown, tp: number, fp: number): void;
  /** Leaves the whole sketch to the plain interpreter. */
  decline(): void;
  /** Hands a box of the space over to the plain interpreter, where the kernel can resolve no more. */
  handOver(box: unknown, tally: Tally, stall: Stall): void;
  /** @internal Set once the search must stop. Unlike `spent`, it does not count as a step. */
  readonly isStopped: boolean;
  /** @internal Set while another worker has nothing to do, and would take what is kept. */
  readonly isAwaited: boolean;
  /** @internal For each number of true positives, the most false ones that are wanted, or −1. The rest may be dropped. */
  fpLimits(): Int32Array;
}

/** Says of each child of a sketch whether it may hold a program that is wanted. */
export type Screen = (choice: number) => boolean;

/** A language's fast evaluator, as one worker holds it. */
export interface Kernel<Sketch = unknown, Box = unknown> {
  /** Whether every completion of the sketch predicts like some program that is no larger and is not redundant. */
  redundant(sketch: Sketch): boolean;
  /** Searches a sketch without structural holes: all of it, or a box that was kept earlier. */
  search(sketch: Sketch, box: Box | undefined, dive: Dive): void;
  /** @internal Present if it searches a whole size as families of sketches. */
  readonly families?: Families;
  /** @internal Bounds the children of the sketch at `path`, which has a structural hole, without building them. */
  screen?(sketch: Sketch, dive: Dive, path: readonly number[]): Screen | undefined;
  /** @internal Sketches of the space that differ little from that of a program, in the same order in every thread. */
  neighbours?(program: string): readonly (Sketch & { readonly size: number })[];
  /** @internal Looks for a good program in a sketch, faster than `search` and with no promise to find the best. */
  propose?(sketch: Sketch, dive: Dive): void;
  /** @internal Does one piece of the plan's `stages`. Doing it twice does no harm. */
  prepare?(stage: number, piece: number): void;
}

/** How a kernel uses the memory that all workers share. */
export interface KernelPlan<Prepared> {
  /** Bytes at the start of the memory, filled once and then only read. */
  readonly sharedBytes: number;
  /** Bytes that each worker needs for itself. */
  readonly scratchBytes: number;
  /** Where things lie. It goes to each worker, so any large array in it is shared. */
  readonly prepared: Prepared;
  /** Fills the shared bytes, pausing at each yield so that the search can be stopped. */
  fill(memory: ArrayBufferLike, workspace?: Workspace): Iterable<void>;
  /**
   * @internal Present if the workers should fill the shared bytes, in place of `fill`. It has the number of pieces in each
   * stage. The pieces of a stage can be done at once, and need those of the stages before.
   */
  readonly stages?: readonly number[];
}

/** Lanes in one vector of the kernels: more than one in the SIMD build, one in its scalar twin. */
export interface Lanes {
  readonly floats: number;
  readonly ranks: number;
}

/** What a worker has for its kernel. */
export interface Workspace {
  /** Shared by all workers. */
  readonly memory: WebAssembly.Memory;
  /** The address of this worker's scratch bytes. */
  readonly scratch: number;
  /** @internal */
  readonly meters: Meters;
}

/** How a language, built in or custom, provides a faster evaluator. */
export interface KernelFactory<S = Space, Prepared = unknown, Sketch = unknown> {
  /** Called once for each search, before any worker takes part. The memory limit leaves about `room` bytes. */
  plan(space: S, lanes: Lanes, room?: number, switches?: Switches): KernelPlan<Prepared>;
  /** Called in each worker, when the shared bytes have been filled. */
  open(space: S, prepared: Prepared, workspace: Workspace): Kernel<Sketch>;
}

/** @internal The part of a plan whose memory is filled in stages: by the workers if it `isLarge`, and otherwise by `fill`. */
export function staged(
  stages: readonly number[],
  isLarge: boolean,
  open: (memory: ArrayBufferLike, workspace: Workspace) => { run(stage: number, piece: number): void },
): Pick<KernelPlan<unknown>, 'fill' | 'stages'> {
  function* fill(memory: ArrayBufferLike, workspace?: Workspace): Iterable<void> {
    const filling = open(memory, workspace!);
    for (const [stage, pieces] of stages.entries()) {
      for (let piece = 0; piece < pieces; piece++) yield filling.run(stage, piece);
    }
  }
  return isLarge ? { fill, stages } : { fill };
}
