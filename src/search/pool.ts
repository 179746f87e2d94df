import { MEGABYTE } from '../base/memory.js';
import { frameCount } from '../data/dataset.js';
import { Job } from './job.js';
import { STOP } from './messages.js';
import type { Problem } from './problem.js';
import { addressable, planSetup, type Wishes } from './setup.js';
import { Staff } from './staff.js';

/** Once finished problems take this much memory, the workers are told to let go of them. */
const STALE_BYTES = 32 * MEGABYTE;
/** With less room than this for each worker, or with many workers, their young generations are kept small. Left alone, each grows to 48 MB. */
const FEW_THREADS = 4;
const ROOMY_BYTES = 64 * MEGABYTE;

function startSearchers(threads: number, room: number): Staff {
  return new Staff(
    threads,
    threads > FEW_THREADS || room < threads * ROOMY_BYTES ? { maxYoungGenerationSizeMb: 12 } : undefined,
  );
}

/**
 * The workers of a whole run, and the memory that they share. The first problem decides how many there
 * may be. Later problems find them warm, with their code compiled. The pool serves one problem at a time.
 */
export class Pool {
  private workers: Staff | undefined;
  private memory: WebAssembly.Memory | undefined;
  private problems = 0;
  private staleBytes = 0;

  constructor(private readonly warn: (message: string) => void = () => {}) {}

  /** Lends the workers to one problem, for as long as `use` runs. */
  async lend<T>(problem: Problem, settings: Wishes, use: (job: Job) => Promise<T>): Promise<T> {
    if (this.staleBytes > STALE_BYTES) await this.dropStaleProblems();
    const job = this.jobFor(problem, settings);
    try {
      return await use(job);
    } finally {
      Atomics.store(job.signals, STOP, 1);
      this.staleBytes += 8 * frameCount(problem.data) * problem.data.features.length;
      // A worker that is still busy could write to the memory that the next problem uses, so the pool starts afresh.
      if (job.isBusy) await this.close();
    }
  }

  private jobFor(problem: Problem, settings: Wishes): Job {
    const planned = planSetup(problem, settings, {
      threads: this.workers?.most,
      started: this.workers?.started,
      memory: this.memory,
    });
    const memory = planned.setup.kernel?.memory ?? this.memory;
    if (this.memory && memory !== this.memory) this.staleBytes += this.memory.buffer.byteLength;
    this.memory = memory;
    this.problems++;
    // A definition that came as an object cannot be sent to a worker, so this thread does the work.
    if (!problem.sources) return new Job(this.problems, problem, { ...planned, threads: 1 }, undefined, this.warn);
    this.workers ??= startSearchers(addressable(planned.threads, settings.fewerThreads), planned.room);
    return new Job(this.problems, problem, { ...planned, threads: this.workers.most }, this.workers, this.warn);
  }

  /** Shared memory is freed only when every thread has collected it, and a worker has little other garbage to prompt that. */
  private async dropStaleProblems(): Promise<void> {
    this.staleBytes = 0;
    await this.workers?.tellAll({ kind: 'forget' });
  }

  async close(): Promise<void> {
    const { workers } = this;
    this.workers = undefined;
    this.memory = undefined;
    await workers?.close();
  }
}

/** Runs searches on a new pool, and closes it however they end. */
export async function withPool<T>(warn: (message: string) => void, use: (pool: Pool) => Promise<T>): Promise<T> {
  const pool = new Pool(warn);
  try {
    return await use(pool);
  } finally {
    await pool.close();
  }
}
