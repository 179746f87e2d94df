import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Lanes } from './kernel.js';

/** The exports of `workers/kernels`, where each is described. Addresses are byte offsets into the shared memory. */
export interface KernelExports {
  multiplyColumns(out: number, a: number, b: number, bytes: number): void;
  countRows(terms: number, termCount: number, from: number, to: number, limit: number, out: number): void;
  gatherRows(
    terms: number,
    termCount: number,
    from: number,
    to: number,
    moves: number,
    moveCount: number,
    at: number,
  ): number;
  resetGates(gates: number, end: number): void;
  runGates(gates: number, end: number, from: number, to: number, labels: number, counts: number): void;
  matchBlocks(query: number, blocks: number, end: number, limit: number, work: number, out: number): number;
}

export type Build = 'simd' | 'scalar';

export const LANES: Record<Build, Lanes> = { simd: { floats: 4, ranks: 8 }, scalar: { floats: 1, ranks: 1 } };

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

export function compileKernels(build: Build): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(`#kernels/${build}`)));
}

/** Hands out consecutive addresses, aligned to cache lines. */
export class Allocator {
  constructor(public next = 0) {}

  take(bytes: number): number {
    const address = this.next;
    this.next += Math.ceil(bytes / 64) * 64;
    return address;
  }
}

/** One worker's instance of the kernels. They hold no state, so a worker writes only to its own scratch bytes. */
export class Machine {
  readonly kernels: KernelExports;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f32: Float32Array;

  constructor(
    module: WebAssembly.Module,
    readonly memory: WebAssembly.Memory,
    readonly lanes: Lanes,
    /** The address of this worker's scratch bytes. */
    readonly scratch: number,
  ) {
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as KernelExports;
    this.i32 = new Int32Array(memory.buffer);
    this.u32 = new Uint32Array(memory.buffer);
    this.f32 = new Float32Array(memory.buffer);
  }
}
