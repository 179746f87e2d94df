// Keeps a running search within its limits, and tells its caller how it goes.
import { setTimeout as sleep } from 'node:timers/promises';
import { heldBefore } from '../base/memory.js';
import { WorkerFault, type Job } from './job.js';
import { STOP } from './messages.js';
import type { Progress, StopReason } from './status.js';

export interface Controls {
  /** When this run began, by `performance.now()`. */
  readonly began: number;
  /** In seconds from then. */
  readonly timeLimit: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** Called before each report, at a moment when the state holds every node. */
  readonly onTick?: () => void;
}

/** The caller's side of a running search. */
export interface Watcher {
  /** Aborted with a `StopReason`. */
  readonly signal: AbortSignal;
  stop(reason: StopReason): void;
  /** How long it is until the time limit. */
  secondsToLimit(): number;
  /** Called when the search has begun, when the best program has changed, and about every `TICK_MILLISECONDS`. */
  report(): void;
}

export const TICK_MILLISECONDS = 100;

/** The longest that a timer can wait. */
const MAX_MILLISECONDS = 2 ** 31 - 1;
/** The search ends when the process takes this share of the memory limit. */
const OVERFULL = 1.15;
/** How long a stop waits for the workers. If one takes longer, its nodes stay in the bound and in the checkpoint. */
const PATIENCE_MILLISECONDS = 300;

/** Runs an engine under the limits, and says why it was stopped if it was. `report` is called whenever the engine asks. */
export async function supervise(
  controls: Controls,
  memoryLimit: number,
  report: () => void,
  engine: (watcher: Watcher) => Promise<void>,
): Promise<StopReason | undefined> {
  const stopper = new AbortController();
  const stop = (reason: StopReason): void => stopper.abort(reason);
  const interrupt = (): void => stop('interrupted');
  const secondsToLimit = (): number => controls.timeLimit - (performance.now() - controls.began) / 1000;
  let timer: NodeJS.Timeout | undefined;
  const watchClock = (): void => {
    const wait = 1000 * secondsToLimit();
    if (wait <= 0) stop('time-limit');
    else if (wait < Infinity) timer = setTimeout(watchClock, Math.min(MAX_MILLISECONDS, wait));
  };
  watchClock();
  controls.signal?.addEventListener('abort', interrupt);
  if (controls.signal?.aborted) interrupt();

  let failure: { error: unknown } | undefined;
  function reportSafely(): void {
    if (failure) return;
    try {
      if (heldBefore(0, OVERFULL * memoryLimit) > OVERFULL * memoryLimit) stop('memory-limit');
      report();
    } catch (error) {
      // This may be running from a timer, where nothing would catch it.
      failure = { error };
      interrupt();
    }
  }

  try {
    await engine({ signal: stopper.signal, stop, secondsToLimit, report: reportSafely });
  } finally {
    clearTimeout(timer);
    controls.signal?.removeEventListener('abort', interrupt);
  }
  if (failure) throw failure.error;
  return stopper.signal.reason as StopReason | undefined;
}

/** Resolves a short while after the search is stopped, unless `finished` is aborted first. */
function stopWorkersOn(stopped: AbortSignal, job: Job, finished: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    // Aborting a task would kill its worker and lose its work, so workers are stopped through shared memory.
    const stop = (): void => {
      Atomics.store(job.signals, STOP, 1);
      sleep(PATIENCE_MILLISECONDS, undefined, { signal: finished }).then(resolve, resolve);
    };
    stopped.addEventListener('abort', stop, { signal: finished });
  });
}

/** Reports at every tick while `work` uses the workers, and passes a stop on to them. Says why they failed, if they did. */
export async function onWorkers(job: Job, watcher: Watcher, work: () => Promise<void>): Promise<string | undefined> {
  const finished = new AbortController();
  const outOfPatience = stopWorkersOn(watcher.signal, job, finished.signal);
  const ticker = setInterval(() => watcher.report(), TICK_MILLISECONDS);
  try {
    watcher.report();
    await Promise.race([work(), outOfPatience]);
    return undefined;
  } catch (error) {
    if (!(error instanceof WorkerFault)) throw error;
    const fault = watcher.signal.aborted ? undefined : error.message;
    watcher.stop('interrupted');
    return fault;
  } finally {
    clearInterval(ticker);
    finished.abort();
  }
}
