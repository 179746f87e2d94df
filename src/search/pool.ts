import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { InputError } from '../errors.js';
import type { Workshop } from './diver.js';
import type { Incumbent } from './incumbents.js';
import { decode, encode, STOP, type Batch, type Reply, type Setup, type Task } from './messages.js';
import type { Problem } from './problem.js';
import { planSetup } from './setup.js';
import type { Settings } from './state.js';
import { openWorkshop, ownerOf, perform } from './workshop.js';

/** A task is given up when it has cost this many workers. */
const ATTEMPTS = 4;

/** The same task failed again and again. */
export class WorkerFault extends Error {}

/** The workers of one search, and the memory that they share. A problem without a recipe has this thread as its worker. */
export class Pool {
  readonly signals: Int32Array;
  readonly threads: number;
  /** The bytes that the memory limit leaves for the frontier. */
  readonly room: number;
  private readonly setup: Setup;
  private readonly filling: Iterable<void>;
  private readonly piscina: Piscina<Uint8Array, Uint8Array | string> | undefined;
  private shop: Workshop | undefined;

  constructor(
    private readonly problem: Problem,
    settings: Settings,
    private readonly warn: (message: string) => void = () => {},
  ) {
    ({
      setup: this.setup,
      filling: this.filling,
      threads: this.threads,
      room: this.room,
    } = planSetup(problem, settings));
    this.signals = this.setup.signals;
    if (!problem.recipe) return;
    this.piscina = new Piscina({
      filename: pathToFileURL(createRequire(import.meta.url).resolve('#worker')).href,
      // A pool that starts its workers on demand hangs if one fails to load.
      minThreads: this.threads,
      maxThreads: this.threads,
      workerData: this.setup,
      // Flags such as --input-type belong to the caller's own script, and a worker cannot start with them.
      execArgv: process.execArgv.filter((flag) => /^--(cpu-prof$|cpu-prof-\w+=|enable-source-maps)/.test(flag)),
      // Left alone, each worker's nursery grows to 48 MB.
      resourceLimits: this.room < this.threads * 2 ** 26 ? { maxYoungGenerationSizeMb: 12 } : undefined,
      recordTiming: false,
    });
    // A worker that dies while idle is replaced, and loses nothing.
    this.piscina.on('error', () => {});
  }

  /** Fills the shared memory while the workers start. */
  async prepare(signal: AbortSignal): Promise<void> {
    const steps = this.filling[Symbol.iterator]();
    while (!signal.aborted && !steps.next().done) await setImmediate();
  }

  run(batch: Batch): Promise<Reply> {
    return this.ask({ batch }) as Promise<Reply>;
  }

  /** The incumbent's program with short constants. */
  tidy(tidy: Incumbent): Promise<string> {
    return this.ask({ tidy }) as Promise<string>;
  }

  private async ask(task: Task): Promise<Reply | string> {
    const { piscina } = this;
    if (!piscina) {
      await setImmediate();
      return perform((this.shop ??= openWorkshop(this.problem, this.setup)), task);
    }
    for (let attempt = 1; ; attempt++) {
      const reply = await piscina.run(encode(task)).catch((error: unknown) => ({ error }));
      if (typeof reply === 'string') throw new InputError(reply);
      if (!('error' in reply)) return decode<Reply | string>(reply);
      const cause = reply.error instanceof Error ? reply.error.message : String(reply.error);
      if (attempt === ATTEMPTS || Atomics.load(this.signals, STOP) === 1)
        throw new WorkerFault(`Workers failed ${attempt} times on one batch, the last with: ${cause}.`, {
          cause: reply.error,
        });
      this.warn(`A worker failed (${cause}). Its batch is run again.`);
      this.freeScratch(piscina);
    }
  }

  /** A thread that has ended writes nothing more, so its scratch bytes are safe for the one that replaces it. */
  private freeScratch({ threads }: Pick<Piscina, 'threads'>): void {
    const living = threads.map(({ threadId }) => ownerOf(threadId));
    this.setup.kernel?.owners.forEach(
      (owner, i, owners) => living.includes(owner) || Atomics.compareExchange(owners, i, owner, 0),
    );
  }

  async close(): Promise<void> {
    Atomics.store(this.signals, STOP, 1);
    await this.piscina?.destroy();
  }
}
