// Runs the WebAssembly kernels, which the build compiles from the `assembly` folder of each language.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { getOrCreate } from '../base/objects.js';
import type { Lanes, Workspace } from './kernel.js';

/** The scalar build computes the same as the SIMD build, one lane at a time. Tests and the benchmark compare the two. */
export type Build = 'simd' | 'scalar';

export const LANES: Record<Build, Lanes> = { simd: { floats: 4, ranks: 8 }, scalar: { floats: 1, ranks: 1 } };

/** A language's kernels. A compiled module can be sent to a worker, which then shares its machine code. */
export interface Compiled {
  readonly module: WebAssembly.Module;
  readonly lanes: Lanes;
}

const compiled = new Map<string, WebAssembly.Module>();

/** Compiles the kernels of the language in this folder, once in the life of the process. */
export function compileKernels(folder: string, lanes: Lanes): Compiled {
  const build: Build = lanes.floats === LANES.scalar.floats ? 'scalar' : 'simd';
  const name = `#kernels/${folder}-${build}`;
  const compile = (): WebAssembly.Module =>
    new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve(name)));
  return { module: getOrCreate(compiled, name, compile), lanes };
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

/** One worker's instance of a language's kernels. They hold no state, so a worker writes only to its scratch bytes. */
export class Machine<Exports> {
  readonly kernels: Exports;
  readonly lanes: Lanes;
  /** The address of this worker's scratch bytes. */
  readonly scratch: number;
  readonly i32: Int32Array;
  readonly u32: Uint32Array;
  readonly f32: Float32Array;

  constructor({ module, lanes }: Compiled, { memory, scratch }: Pick<Workspace, 'memory' | 'scratch'>) {
    this.kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
    this.lanes = lanes;
    this.scratch = scratch;
    this.i32 = new Int32Array(memory.buffer);
    this.u32 = new Uint32Array(memory.buffer);
    this.f32 = new Float32Array(memory.buffer);
  }
}
