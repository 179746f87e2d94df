import { sharedArray } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { Allocator, compileKernels, LANES, MAX_PAGES, PAGE_BYTES } from '../language/machine.js';
import type { Setup } from './messages.js';
import type { Problem, Settings } from './state.js';

function reserve(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  if (pages >= MAX_PAGES) {
    const needed = (bytes / 2 ** 30).toFixed(1);
    throw new InputError(
      `This search needs ${needed} GiB of shared memory, and WebAssembly has 4. Use fewer --features or --threads.`,
    );
  }
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch {
    throw new InputError(
      'WebAssembly could not reserve its memory. It needs about 10 GB of address space, though it uses far less. ' +
        'Lift any "ulimit -v", or use --engine plain.',
    );
  }
}

/** Lays out what the workers will share. They may start at once, but get no batch until `filling` has been run. */
export function planSetup(
  { language, limits, objective, data }: Problem,
  { threads, kernels }: Settings,
): { setup: Setup; filling: Iterable<void> } {
  const setup = { language: language.name, limits, objective, data, signals: sharedArray<Int32Array>(Int32Array, 2) };
  if (!language.kernel) return { setup, filling: [] };
  const { sharedBytes, scratchBytes, prepared, fill } = language.kernel.plan(data, limits, LANES[kernels]);
  const allocator = new Allocator(sharedBytes);
  const scratch = Array.from({ length: threads }, () => allocator.take(scratchBytes));
  const memory = reserve(allocator.next);
  const claimed = sharedArray<Int32Array>(Int32Array, 1);
  const kernel = { build: kernels, module: compileKernels(kernels), memory, prepared, scratch, claimed };
  return { setup: { ...setup, kernel }, filling: fill(memory.buffer) };
}
