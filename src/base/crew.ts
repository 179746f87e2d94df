// Workers for pieces of work that do not depend on each other, such as the quick searches of several folds.
import { setImmediate } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { InputError } from './errors.js';
import { startWorkers } from './workers.js';

/** A function that a worker can call, since the module at this URL exports it under its own name. */
export interface Chore<Args, Out> {
  readonly module: string;
  readonly run: (args: Args) => Out | Promise<Out>;
}

/** When a chore should be done. The times are those of `Date.now()`, which all threads share. */
export interface Deadline {
  readonly from: number;
  readonly to: number;
  /** Its one number is set when the run is stopped. */
  readonly stop: Int32Array;
}

/** Whether the run is stopped, or this share of the time is used up. */
export function isPast({ from, to, stop }: Deadline, share = 1): boolean {
  return Atomics.load(stop, 0) === 1 || Date.now() >= from + share * (to - from);
}

/** What a chore is given beside its item. No two that run at once have the same `lane`. */
export interface Turn {
  readonly lane: number;
  readonly deadline: Deadline;
}

interface Request {
  readonly module: string;
  readonly name: string;
  readonly args: unknown;
}

type Response = { readonly out: unknown } | { readonly refusal: string };

/** A chore is given up when this many workers have died of it. */
const ATTEMPTS = 3;

export async function respond({ module, name, args }: Request): Promise<Response> {
  const exported = (await import(module)) as Record<string, (given: unknown) => unknown>;
  try {
    return { out: await exported[name](args) };
  } catch (error) {
    // An error loses its class on the way to another thread.
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export class Crew {
  private readonly workers: Piscina<Request, Response> | undefined;
  private readonly stop = new Int32Array(new SharedArrayBuffer(4));
  readonly threads: number;

  /** Without workers, this thread does the chores. */
  constructor(workers: number) {
    this.threads = Math.max(1, workers);
    this.workers = workers > 0 ? startWorkers('#chore', workers) : undefined;
  }

  /** From now until `end`. */
  deadline(end: number): Deadline {
    return { from: Date.now(), to: end, stop: this.stop };
  }

  private async run<Args, Out>({ module, run }: Chore<Args, Out>, args: Args): Promise<Out> {
    if (!this.workers) return setImmediate().then(() => run(args));
    for (let attempt = 1; ; attempt++) {
      const response = await this.workers.run({ module, name: run.name, args }).catch((error: unknown) => {
        if (attempt === ATTEMPTS) throw error;
      });
      if (!response) continue;
      if ('refusal' in response) throw new InputError(response.refusal);
      return response.out as Out;
    }
  }

  /** Does a chore for each item. Each gets an equal share of the time that is left until `end` when its turn comes. */
  async each<Item, Args, Out>(
    chore: Chore<Args, Out>,
    items: readonly Item[],
    argsOf: (item: Item, turn: Turn) => Args,
    end = Infinity,
  ): Promise<Out[]> {
    const outs: Out[] = [];
    let next = 0;
    const keepBusy = async (_: unknown, lane: number): Promise<void> => {
      while (next < items.length) {
        const i = next;
        next++;
        const rounds = Math.ceil((items.length - i) / this.threads);
        const deadline = this.deadline(Date.now() + (end - Date.now()) / rounds);
        outs[i] = await this.run(chore, argsOf(items[i], { lane, deadline }));
      }
    };
    await Promise.all(Array.from({ length: this.threads }, keepBusy));
    return outs;
  }

  /** Runs `use`, passes a signal on to the chores' deadlines, and ends the workers afterwards. */
  async during<T>(signal: AbortSignal | undefined, use: (crew: Crew) => Promise<T>): Promise<T> {
    const stop = (): void => void Atomics.store(this.stop, 0, 1);
    signal?.addEventListener('abort', stop);
    if (signal?.aborted) stop();
    try {
      return await use(this);
    } finally {
      signal?.removeEventListener('abort', stop);
      await this.workers?.destroy();
    }
  }
}
