// Decides how many workers a problem gets, and lays out the memory that they share.
import { plural } from '../base/errors.js';
import {
  addressSpaceLeft,
  bytesText,
  heldBefore,
  MAX_PAGES,
  MEGABYTE,
  outOfAddresses,
  PAGE_BYTES,
  reserve,
  tooLarge,
} from '../base/memory.js';
import { pick } from '../base/objects.js';
import { frameCount, sharedArray } from '../data/dataset.js';
import { Meters } from '../language/bound.js';
import type { KernelPlan, Lanes } from '../language/kernel.js';
import { Allocator, LANES } from '../language/machine.js';
import type { Setup } from './messages.js';
import type { Problem } from './problem.js';
import type { Settings } from './settings.js';

/** What a thread takes as it runs, beside what is planned for: its code and garbage, and its work on all the frames. */
const THREAD_BYTES = 32 * MEGABYTE;
const THREAD_BYTES_FOR_EACH_FRAME = 24;
/** A search with a large frontier makes more garbage than that, so the frontier leaves each thread this much more. */
const THREAD_SPARE_BYTES = 8 * MEGABYTE;
/** Every node passes through the main thread, whose young generation cannot be capped and grows to this. */
const MAIN_SPARE_BYTES = 48 * MEGABYTE;
/** What V8 reserves for a worker, which uses far less. */
const WORKER_ADDRESS_SPACE = 768 * MEGABYTE;

export type Wishes = Pick<Settings, 'threads' | 'kernels'> & Partial<Settings> & Pick<Setup, 'brief'>;
type KernelBytes = Pick<KernelPlan<unknown>, 'sharedBytes' | 'scratchBytes'>;

const NO_BYTES: KernelBytes = { sharedBytes: 0, scratchBytes: 0 };

/** What a pool has kept from its earlier problems. */
export interface Kept {
  /** How many workers it may have, if it has any, and how many of them are running. */
  readonly threads?: number;
  readonly started?: number;
  readonly memory?: WebAssembly.Memory;
}

export interface Budget {
  readonly threads: number;
  /** The bytes that the memory limit leaves for the frontier. */
  readonly room: number;
}

/**
 * How many workers fit in memory, and how much room that leaves. Throws if too few do. A pool that has workers keeps
 * their number, and the process already holds what the running ones take.
 */
export function budget(
  { data }: Problem,
  wishes: Wishes,
  bytes = NO_BYTES,
  { threads: running, started = 0 }: Kept = {},
): Budget {
  const { memoryLimit = Infinity } = wishes;
  const threadBytes = THREAD_BYTES + THREAD_BYTES_FOR_EACH_FRAME * frameCount(data);
  const workerBytes = bytes.scratchBytes + threadBytes;
  const neededBy = (threads: number): number => (1 - started) * threadBytes + bytes.sharedBytes + threads * workerBytes;
  let threads = running ?? wishes.threads;
  const held = heldBefore(neededBy(threads), memoryLimit);
  const fewest = wishes.fewerThreads && running === undefined ? 1 : threads;
  const fits = (count: number): boolean =>
    held + neededBy(count) <= memoryLimit && layOut(bytes, count).bytes < PAGE_BYTES * (MAX_PAGES - 1);
  while (threads > fewest && !fits(threads)) threads--;
  const needed = held + neededBy(threads);
  const spare = MAIN_SPARE_BYTES + threads * THREAD_SPARE_BYTES;
  if (needed <= memoryLimit) return { threads, room: Math.max(0, memoryLimit - needed - spare) };
  const what = threads > 0 ? `This search on ${plural(threads, 'thread')}` : 'This search';
  throw tooLarge(what, needed, memoryLimit, `use fewer ${threads > 1 ? '--threads or ' : ''}--features`);
}

/** How many workers can be started. One that cannot reserve its addresses would take the whole process down. */
export function addressable(threads: number, fewerThreads = false): number {
  const fitting = Math.floor(addressSpaceLeft() / WORKER_ADDRESS_SPACE);
  if (threads <= fitting || (fewerThreads && fitting >= 1)) return Math.min(threads, fitting);
  throw outOfAddresses(`Each worker needs ${bytesText(WORKER_ADDRESS_SPACE)}`, 'use fewer --threads');
}

/** The shared bytes come first, and then each worker's scratch bytes. */
function layOut({ sharedBytes, scratchBytes }: KernelBytes, threads: number): { scratch: number[]; bytes: number } {
  const allocator = new Allocator();
  allocator.take(sharedBytes);
  const scratch = Array.from({ length: threads }, () => allocator.take(scratchBytes));
  return { scratch, bytes: allocator.next };
}

/** Returns the kept memory if it is large enough. It is cleared, because kernels count on starting from zeros. */
function reused({ memory }: Kept, bytes: number): WebAssembly.Memory | undefined {
  if (!memory || memory.buffer.byteLength < bytes) return undefined;
  new Uint8Array(memory.buffer, 0, bytes).fill(0);
  return memory;
}

export interface PlannedSetup extends Budget {
  readonly setup: Setup;
  /** Fills the shared memory, a step at a time. No worker may get a batch until all steps have been run. */
  readonly filling: Iterable<void>;
  /** Present if the workers should fill it instead. It has the number of pieces in each stage. */
  readonly stages?: readonly number[];
}

/** What Node and the rest of Optsynth are taken to hold, beside the data. */
const BASE_BYTES = 128 * MEGABYTE;

/**
 * The tables depend on the problem and the options alone, so the room for them is worked out and never measured. The
 * machine's own limit counts only if the full tables would leave no room even for one worker.
 */
function planKernel({ language, space, data }: Problem, lanes: Lanes, wishes: Wishes): KernelPlan<unknown> {
  const { memoryLimit = Infinity, isLimitGiven } = wishes;
  const room = memoryLimit - BASE_BYTES - 2 * 8 * frameCount(data) * data.features.length;
  const full = isLimitGiven ? undefined : language.kernel!.plan(space, lanes, Infinity, wishes);
  if (full && full.sharedBytes + full.scratchBytes <= room) return full;
  return language.kernel!.plan(space, lanes, Math.max(0, room), wishes);
}

export function planSetup(problem: Problem, wishes: Wishes, kept: Kept = {}): PlannedSetup {
  const { language, limits, objective, data, sources } = problem;
  const switches = pick(wishes, ['without', 'audit', 'isForced']);
  const setup = {
    sources,
    limits,
    data,
    switches,
    brief: wishes.brief,
    signals: sharedArray<Int32Array>(Int32Array, 2),
  };
  // Kernels count predictions, which say nothing of real-valued outputs.
  if (!language.kernel || objective.outputs || wishes.kernels === 'none')
    return { setup, filling: [], ...budget(problem, wishes, NO_BYTES, kept) };

  const plan = planKernel(problem, LANES[wishes.kernels], wishes);
  const earlier = reused(kept, layOut(plan, kept.threads ?? wishes.threads).bytes);
  const { threads, room } = budget(problem, wishes, earlier ? NO_BYTES : plan, kept);
  const { scratch, bytes } = layOut(plan, threads);
  const memory = earlier ?? reserve(bytes);
  const owners = sharedArray<Int32Array>(Int32Array, threads);
  const kernel = { memory, prepared: plan.prepared, scratch, owners };
  return {
    setup: { ...setup, kernel },
    filling: plan.fill(memory.buffer, { memory, scratch: scratch[0], meters: new Meters(switches) }),
    stages: plan.stages,
    threads,
    room,
  };
}
