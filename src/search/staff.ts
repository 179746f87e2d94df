// The workers of a pool. Each costs memory, and about a second to start and to compile its code. So one is started only
// when a task waits for it, and the search has enough work for one more.
import type { ResourceLimits } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { startWorkers } from '../base/workers.js';
import type { Request, Response } from './messages.js';

export type Worker = Piscina<Request, Response>;

const FIRST_WORKERS = 2;
const MILLISECONDS_FOR_EACH_WORKER = 2000;

/** How many workers can be kept busy by so much work, in the milliseconds of one. */
export const workersFor = (milliseconds: number): number =>
  FIRST_WORKERS + Math.floor(milliseconds / MILLISECONDS_FOR_EACH_WORKER);

export class Staff {
  private readonly all: Worker[] = [];
  /** The last has worked most recently, so its code and its caches are warm. */
  private readonly idle: Worker[] = [];
  private readonly waiting: ((worker: Worker) => void)[] = [];
  private allowed = 0;
  private isClosed = false;

  constructor(
    readonly most: number,
    private readonly limits?: ResourceLimits,
  ) {
    this.allow(FIRST_WORKERS);
    while (this.all.length < this.allowed) this.idle.push(this.start());
  }

  /** How many workers there may be now. It never falls. */
  get size(): number {
    return this.allowed;
  }

  get started(): number {
    return this.all.length;
  }

  get threadIds(): number[] {
    return this.all.flatMap(({ threads }) => threads.map(({ threadId }) => threadId));
  }

  private start(): Worker {
    if (this.isClosed) throw new Error('the pool is closed');
    const worker = startWorkers<Request, Response>('#worker', 1, this.limits);
    this.all.push(worker);
    return worker;
  }

  allow(workers: number): void {
    this.allowed = Math.min(this.most, Math.max(this.allowed, workers));
    while (this.waiting.length > 0 && this.all.length < this.allowed) this.waiting.shift()!(this.start());
  }

  /** Lends a worker for as long as `use` runs. */
  async withWorker<T>(use: (worker: Worker) => Promise<T>): Promise<T> {
    const free = this.idle.pop() ?? (this.all.length < this.allowed ? this.start() : undefined);
    const worker = free ?? (await new Promise<Worker>((resolve) => this.waiting.push(resolve)));
    try {
      return await use(worker);
    } finally {
      const next = this.waiting.shift();
      if (next) next(worker);
      else this.idle.push(worker);
    }
  }

  async tellAll(request: Request): Promise<void> {
    await Promise.allSettled(this.all.map((worker) => worker.run(request)));
  }

  /** Tasks that still wait are never answered. */
  async close(): Promise<void> {
    this.waiting.length = 0;
    this.isClosed = true;
    await Promise.all(this.all.map((worker) => worker.destroy()));
  }
}
