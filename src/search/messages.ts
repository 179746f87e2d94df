import { Packr } from 'msgpackr/pack';
import type { Limits, Training } from '../language/language.js';
import type { Build } from '../language/machine.js';
import type { Parts } from './branch.js';
import type { Incumbent } from './incumbents.js';
import type { Recipe } from './problem.js';

/** A node as the frontier holds it. Only the engine that expands it reads the record. */
export interface Node {
  readonly size: number;
  /** μ */
  readonly bound: number;
  readonly record: Uint8Array;
}

/** With neither `parts` nor `box`, the node is the whole of the sketch at `path`. */
export interface NodeRecord {
  readonly path: readonly number[];
  /** Leaves out the sketch's children before this one. */
  readonly from?: number;
  /** Boxes of the language's space. */
  readonly parts?: Parts;
  /** A box of the language's kernel. */
  readonly box?: unknown;
}

/** The words of the shared `signals` array. A worker only reads them, and a late read costs only time. */
export const STOP = 0;
/** Set while a worker has nothing to do, so that the others hand back their nodes early. */
export const HUNGRY = 1;

/** What a worker is given once, at its start. Everything large in it is shared. */
export interface Setup {
  readonly recipe: Recipe | undefined;
  readonly limits: Limits;
  readonly data: Training;
  readonly signals: Int32Array;
  readonly kernel?: {
    readonly build: Build;
    readonly module: WebAssembly.Module;
    readonly memory: WebAssembly.Memory;
    readonly prepared: unknown;
    /** The address of each worker's scratch bytes. */
    readonly scratch: readonly number[];
    /** For each of those, the thread that has taken them, or 0. */
    readonly owners: Int32Array;
  };
}

export interface Batch {
  readonly nodes: readonly Node[];
  readonly incumbents: readonly Incumbent[];
  /** Set for an errand of the scout: the nodes' paths are through the grammar with only these features. */
  readonly features?: readonly number[];
  /** The bounds that have been given up so far, by size. */
  readonly givenUp?: readonly [number, number][];
  readonly epsilon: number;
  /** How long to dive below the nodes. With 0, each is expanded once. With Infinity, all is finished. */
  readonly milliseconds: number;
}

export type Task = { readonly batch: Batch } | { readonly tidy: Incumbent };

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
}

// Without msgpackr's record extension, so that the bytes are plain MessagePack.
const packr = new Packr({ useRecords: false });

export function encode(message: NodeRecord | Task | Reply | string): Uint8Array {
  // msgpackr returns a slice of a buffer that it will use again.
  return new Uint8Array(packr.pack(message));
}

export function decode<T extends NodeRecord | Task | Reply | string>(bytes: Uint8Array): T {
  return packr.unpack(bytes) as T;
}
