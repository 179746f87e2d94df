import { createRequire } from 'node:module';
import { setImmediate } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { decode, encode, type Batch, type Reply } from './messages.js';
import { planSetup } from './setup.js';
import type { Problem, Settings } from './state.js';

/** The workers of one search, and the memory that they share. */
export class Pool {
  readonly signals: Int32Array;
  private readonly piscina: Piscina<Uint8Array, Uint8Array>;
  private readonly filling: Iterable<void>;

  constructor(problem: Problem, settings: Settings) {
    const { setup, filling } = planSetup(problem, settings);
    this.signals = setup.signals;
    this.filling = filling;
    this.piscina = new Piscina({
      filename: pathToFileURL(createRequire(import.meta.url).resolve('#worker')).href,
      // A pool that starts its workers on demand hangs if one fails to load.
      minThreads: settings.threads,
      maxThreads: settings.threads,
      workerData: setup,
      // Flags such as --input-type belong to the caller's own script, and a worker cannot start with them.
      execArgv: process.execArgv.filter((flag) => /^--(cpu-prof|enable-source-maps)/.test(flag)),
      recordTiming: false,
    });
  }

  /** Fills the shared memory while the workers start. */
  async prepare(signal: AbortSignal): Promise<void> {
    const steps = this.filling[Symbol.iterator]();
    while (!signal.aborted && !steps.next().done) await setImmediate();
  }

  async run(batch: Batch): Promise<Reply> {
    return decode<Reply>(await this.piscina.run(encode(batch)));
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
