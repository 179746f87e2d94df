import { Packr } from 'msgpackr/pack';
import type { Brief, Verdict } from '../check/checker.js';
import type { CheckTask } from '../check/proof.js';
import type { BoundStats, Switches } from '../language/bound.js';
import type { Limits, Training } from '../language/space.js';
import type { Split } from './branch.js';
import type { Piece, Proved } from './certify/piece.js';
import type { Incumbent } from './incumbents.js';
import type { CodeSources } from './problem.js';
import type { Suspect } from './suspects.js';

/** A node as the frontier holds it. Only the engine that expands it reads the record. */
export interface Node {
  readonly size: number;
  /** No program of the node scores more. The paper calls this μ. */
  readonly bound: number;
  readonly record: Uint8Array;
}

/** Names a set of programs. With only a path, it is the whole of the sketch there. No bound's own state belongs in it. */
export interface NodeRecord {
  readonly path: readonly number[];
  /** Leaves out the sketch's children before this one. */
  readonly from?: number;
  /** Boxes that are left to the plain interpreter. */
  readonly parts?: Split;
  /** A box that is left to the kernel. */
  readonly box?: unknown;
  /** A family of sketches. The path is then empty. */
  readonly family?: unknown;
  /** The share of the work on its size that the node is thought to be, where that is known. */
  readonly share?: number;
}

// These are the indices of the shared `signals` array. A worker only reads it, and a late read costs only time.
/** Set when the workers must stop. */
export const STOP = 0;
/** Set while a worker has nothing to do, so that the others hand back their nodes early. */
export const WORKER_IDLE = 1;

/** Marks scratch bytes that no thread has claimed. */
export const FREE = 0;
/** Marks the scratch bytes of a thread. The main thread's id is 0, so 1 is added to tell it from `FREE`. */
export const ownerOf = (threadId: number): number => threadId + 1;

/** What a worker is given once for each problem. Everything large in it is shared. */
export interface Setup {
  readonly sources: CodeSources | undefined;
  readonly limits: Limits;
  readonly data: Training;
  readonly signals: Int32Array;
  readonly switches: Switches;
  /** Present if a certificate is written or checked. */
  readonly brief?: Brief;
  readonly kernel?: {
    readonly memory: WebAssembly.Memory;
    readonly prepared: unknown;
    /** The address of each worker's scratch bytes. */
    readonly scratch: readonly number[];
    /** For each of those, the mark of the thread that has claimed them, or `FREE`. */
    readonly owners: Int32Array;
  };
}

export interface Batch {
  readonly nodes: readonly Node[];
  readonly incumbents: readonly Incumbent[];
  /** Set for proposals. The batch's one node stands for the neighbours of this program, `from` one of them on. */
  readonly around?: string;
  /** Set for a pass of `passes.ts`. Programs that score less than this are not looked for. */
  readonly cutOff?: number;
  /** The bounds that have been given up so far, by size. */
  readonly givenUp?: readonly [number, number][];
  readonly epsilon: number;
  /** How long to search depth-first below the nodes. With Infinity, they are finished. */
  readonly milliseconds: number | 'expand-once';
}

/** The pieces from `from` up to `to` of one stage in filling the shared memory. */
export interface Pieces {
  readonly stage: number;
  readonly from: number;
  readonly to: number;
}

export type Task =
  | { readonly batch: Batch }
  | { readonly check: CheckTask }
  | { readonly prove: readonly Piece[] }
  | { readonly hardNegatives: true }
  | { readonly prepare: Pieces }
  | { readonly tidy: Incumbent }
  | { readonly widen: Incumbent };

export interface Reply {
  /** How many of the batch's nodes were taken up. The others are untouched. */
  readonly taken: number;
  /** What is still open below them. */
  readonly children: readonly Node[];
  readonly incumbents: readonly Incumbent[];
  readonly setAside: readonly [number, number][];
  readonly givenUp: readonly [number, number][];
  readonly nodes: number;
  readonly busyMilliseconds: number;
  readonly bounds: readonly BoundStats[];
  /** The good programs that an audit has found among those that were dropped. */
  readonly suspects: readonly Suspect[];
  /** Set if the largest size has become a family for which a pass costs little. */
  readonly hasCheapPasses: boolean;
}

/** What a task gives. */
export type Answer = Reply | Verdict[] | Proved | readonly number[] | string;

/** A message to a worker. `problem` numbers the problems of a pool, and `task` is an encoded `Task`. */
export type Request =
  | { readonly kind: 'task'; readonly problem: number; readonly task: Uint8Array; readonly setup?: Setup }
  | { readonly kind: 'forget' };

export type Response =
  | { readonly kind: 'done'; readonly answer: Uint8Array }
  | { readonly kind: 'refused'; readonly message: string }
  | { readonly kind: 'needs-setup' | 'forgotten' };

// Without msgpackr's record extension, so that the bytes are plain MessagePack.
const packr = new Packr({ useRecords: false });

export function encode(message: NodeRecord | Task | Answer): Uint8Array {
  // msgpackr returns a slice of a buffer that it will use again.
  return new Uint8Array(packr.pack(message));
}

export function decode<T extends NodeRecord | Task | Answer>(bytes: Uint8Array): T {
  return packr.unpack(bytes) as T;
}

/** Whether a node holds all programs of its size, with no work done on them. */
export function isWholeSize({ path, from, parts, box, family }: NodeRecord): boolean {
  return path.length === 0 && from === undefined && !parts && !box && !family;
}
