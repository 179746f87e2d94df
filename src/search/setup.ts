import { sharedArray } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { Allocator, compileKernels, LANES, MAX_PAGES, PAGE_BYTES } from '../language/machine.js';
import type { Setup } from './messages.js';
import type { Problem } from './problem.js';
import type { Settings } from './state.js';

function reserve(bytes: number): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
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
  { language, limits, objective, data, space, recipe }: Problem,
  { threads, kernels }: Pick<Settings, 'threads' | 'kernels'>,
): { setup: Setup; filling: Iterable<void> } {
  const setup = { recipe, limits, data, signals: sharedArray<Int32Array>(Int32Array, 2) };
  // Kernels count predictions, which say nothing of real-valued outputs.
  if (!language.kernel || objective.outputs) return { setup, filling: [] };
  const { sharedBytes, scratchBytes, prepared, fill } = language.kernel.plan(space, LANES[kernels]);
  const allocator = new Allocator();
  allocator.take(sharedBytes);
  const scratch = Array.from({ length: threads }, () => allocator.take(scratchBytes));
  const memory = reserve(allocator.next);
  const claimed = sharedArray<Int32Array>(Int32Array, 1);
  const kernel = { build: kernels, module: compileKernels(kernels), memory, prepared, scratch, claimed };
  return { setup: { ...setup, kernel }, filling: fill(memory.buffer) };
}
