import type { Tally } from '../objective/tally.js';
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
  /** Returns one of the kernel's boxes to the frontier. */
  keep(box: unknown, tp: number, fp: number): void;
  /** Leaves the whole sketch to the plain interpreter. */
  decline(): void;
  /** Hands a box of the space over to the plain interpreter, where the kernel can resolve no more. */
  handOver(box: unknown, tally: Tally, stall: Stall): void;
}

/** A language's fast evaluator, as one worker holds it. */
export interface Kernel<Sketch = unknown, Box = unknown> {
  /** Whether every completion of the sketch predicts like some program that is no larger and is not redundant. */
  redundant(sketch: Sketch): boolean;
  /** Searches a sketch without structural holes: all of it, or a box that was kept earlier. */
  search(sketch: Sketch, box: Box | undefined, dive: Dive): void;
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
  fill(memory: ArrayBufferLike): Iterable<void>;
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
}

/** How a language, built in or custom, provides a faster evaluator. */
export interface KernelFactory<S = Space, Prepared = unknown, Sketch = unknown> {
  /** Called once for each search, before any worker takes part. The memory limit leaves about `room` bytes. */
  plan(space: S, lanes: Lanes, room?: number): KernelPlan<Prepared>;
  /** Called in each worker, when the shared bytes have been filled. */
  open(space: S, prepared: Prepared, workspace: Workspace): Kernel<Sketch>;
}
