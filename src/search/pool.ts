import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { InputError } from '../errors.js';
import { Diver, type Workshop } from './diver.js';
import { decode, encode, type Batch, type Reply, type Setup } from './messages.js';
import type { Problem } from './problem.js';
import { planSetup } from './setup.js';
import type { Settings } from './state.js';
import { openWorkshop } from './workshop.js';

/** The workers of one search, and the memory that they share. A problem without a recipe has this thread as its worker. */
export class Pool {
  readonly signals: Int32Array;
  private readonly setup: Setup;
  private readonly filling: Iterable<void>;
  private readonly piscina: Piscina<Uint8Array, Uint8Array | string> | undefined;
  private shop: Workshop | undefined;

  constructor(
    private readonly problem: Problem,
    settings: Settings,
  ) {
    ({ setup: this.setup, filling: this.filling } = planSetup(problem, settings));
    this.signals = this.setup.signals;
    if (!problem.recipe) return;
    this.piscina = new Piscina({
      filename: pathToFileURL(createRequire(import.meta.url).resolve('#worker')).href,
      // A pool that starts its workers on demand hangs if one fails to load.
      minThreads: settings.threads,
      maxThreads: settings.threads,
      workerData: this.setup,
      // Flags such as --input-type belong to the caller's own script, and a worker cannot start with them.
      execArgv: process.execArgv.filter((flag) => /^--(cpu-prof$|cpu-prof-\w+=|enable-source-maps)/.test(flag)),
      recordTiming: false,
    });
  }

  /** Fills the shared memory while the workers start. */
  async prepare(signal: AbortSignal): Promise<void> {
    const steps = this.filling[Symbol.iterator]();
    while (!signal.aborted && !steps.next().done) await setImmediate();
  }

  async run(batch: Batch): Promise<Reply> {
    if (!this.piscina) {
      await setImmediate();
      return new Diver((this.shop ??= openWorkshop(this.problem, this.setup)), batch).run();
    }
    const reply = await this.piscina.run(encode(batch));
    if (typeof reply === 'string') throw new InputError(reply);
    return decode<Reply>(reply);
  }

  async close(): Promise<void> {
    await this.piscina?.destroy();
  }
}
