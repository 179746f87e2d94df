import { frameCount, sharedArray } from '../data/dataset.js';
import { InputError, plural } from '../errors.js';
import { Allocator, compileKernels, LANES, MAX_PAGES, PAGE_BYTES } from '../language/machine.js';
import { addressSpaceLeft, bytesText, heldBefore, MEGABYTE, tooLarge } from '../memory.js';
import type { Setup } from './messages.js';
import type { Problem } from './problem.js';
import type { Settings } from './state.js';

/** What a thread takes as it runs, beside what is planned for: its code and garbage, and its work on all the frames. */
const THREAD_BYTES = 32 * MEGABYTE;
const THREAD_BYTES_FOR_EACH_FRAME = 24;
/** What V8 reserves for a WebAssembly memory and for a worker. They use far less. */
const WASM_ADDRESS_SPACE = 10 * 2 ** 30;
const WORKER_ADDRESS_SPACE = 768 * MEGABYTE;

type Wishes = Pick<Settings, 'threads' | 'kernels'> & Partial<Pick<Settings, 'memoryLimit' | 'fewerThreads'>>;

/** How many workers fit in memory, and how many bytes that leaves for the frontier. Throws if too few do. */
export function budget(
  { data }: Problem,
  { threads: wanted, memoryLimit = Infinity, fewerThreads }: Wishes,
  sharedBytes = 0,
  scratchBytes = 0,
): { threads: number; room: number } {
  const running = THREAD_BYTES + THREAD_BYTES_FOR_EACH_FRAME * frameCount(data);
  const neededBy = (threads: number): number => running + sharedBytes + threads * (running + scratchBytes);
  const held = heldBefore(neededBy(wanted), memoryLimit);
  let threads = wanted;
  while (fewerThreads && threads > 1 && held + neededBy(threads) > memoryLimit) threads--;
  const needed = held + neededBy(threads);
  if (needed <= memoryLimit) return { threads, room: memoryLimit - needed };
  const what = threads > 0 ? `This search on ${plural(threads, 'thread')}` : 'This search';
  throw tooLarge(what, needed, memoryLimit, `use fewer ${threads > 1 ? '--threads or ' : ''}--features`);
}

function outOfAddresses(what: string, advice: string): InputError {
  const lift = addressSpaceLeft() < Infinity ? 'Lift "ulimit -v"' : 'Lift any limit on virtual memory';
  return new InputError(
    `${what} of address space, though it uses far less. ${lift}, ${advice}, or use --engine plain.`,
  );
}

function reserve(bytes: number): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  if (pages >= MAX_PAGES) {
    throw new InputError(
      `This search needs ${bytesText(bytes)} of shared memory, and WebAssembly has 4 GB. Use fewer --features or --threads.`,
    );
  }
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch {
    throw outOfAddresses(
      `WebAssembly could not reserve ${bytesText(WASM_ADDRESS_SPACE)}`,
      'set NODE_OPTIONS=--disable-wasm-trap-handler so that it reserves less',
    );
  }
}

/** A worker that cannot reserve its addresses takes the whole process down, so this is checked first. */
function addressable(threads: number, fewerThreads = false): number {
  const fitting = Math.floor(addressSpaceLeft() / WORKER_ADDRESS_SPACE);
  if (threads <= fitting || (fewerThreads && fitting >= 1)) return Math.min(threads, fitting);
  throw outOfAddresses(`Each worker needs ${bytesText(WORKER_ADDRESS_SPACE)}`, 'use fewer --threads');
}

/** Lays out what the workers will share. They may start at once, but get no batch until `filling` has been run. */
export function planSetup(
  problem: Problem,
  wishes: Wishes,
): { setup: Setup; filling: Iterable<void>; threads: number; room: number } {
  const { language, limits, objective, data, space, recipe } = problem;
  const build = wishes.kernels;
  const setup = { recipe, limits, data, signals: sharedArray<Int32Array>(Int32Array, 2) };
  const started = (threads: number): number => (recipe ? addressable(threads, wishes.fewerThreads) : threads);
  // Kernels count predictions, which say nothing of real-valued outputs.
  if (!language.kernel || objective.outputs || build === 'none') {
    const { threads, room } = budget(problem, wishes);
    return { setup, filling: [], threads: started(threads), room };
  }
  const { sharedBytes, scratchBytes, prepared, fill } = language.kernel.plan(space, LANES[build]);
  const { threads, room } = budget(problem, wishes, sharedBytes, scratchBytes);
  const allocator = new Allocator();
  allocator.take(sharedBytes);
  const scratch = Array.from({ length: threads }, () => allocator.take(scratchBytes));
  const memory = reserve(allocator.next);
  const owners = sharedArray<Int32Array>(Int32Array, threads);
  const kernel = { build, module: compileKernels(build), memory, prepared, scratch, owners };
  return { setup: { ...setup, kernel }, filling: fill(memory.buffer), threads: started(threads), room };
}
