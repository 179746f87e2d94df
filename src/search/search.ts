import { heldBefore, resident } from '../base/memory.js';
import { searchOnPool } from './coordinator.js';
import { isStandIn } from './incumbents.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { Pace } from './pace.js';
import { searchPlainly } from './plain.js';
import type { Pool } from './pool.js';
import type { SearchState, Watcher } from './state.js';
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

/** The longest that a timer can wait. */
const MAX_MILLISECONDS = 2 ** 31 - 1;
/** As shares of the memory limit: where the frontier stops growing, and where the search ends. */
const FULL = 0.95;
const OVERFULL = 1.15;

/** Runs an engine under the limits, and says why it was stopped if it was. */
export async function drive(
  state: SearchState,
  controls: Controls,
  engine: (watcher: Watcher) => Promise<void>,
): Promise<StopReason | undefined> {
  const stopper = new AbortController();
  const stop = (reason: StopReason): void => stopper.abort(reason);
  const interrupt = (): void => stop('interrupted');
  let timer: NodeJS.Timeout | undefined;
  const watchClock = (): void => {
    const wait = 1000 * controls.timeLimit - (performance.now() - controls.began);
    if (wait <= 0) stop('time-limit');
    else if (wait < Infinity) timer = setTimeout(watchClock, Math.min(MAX_MILLISECONDS, wait));
  };
  watchClock();
  controls.signal?.addEventListener('abort', interrupt);
  if (controls.signal?.aborted) interrupt();

  function watchMemory(): void {
    const { memoryLimit } = state.settings;
    if (resident() <= FULL * memoryLimit) return;
    state.frontier.room = 0;
    if (heldBefore(0, OVERFULL * memoryLimit) > OVERFULL * memoryLimit) stop('memory-limit');
  }

  const pace = new Pace(state);
  let shown: string | undefined;
  let failure: { error: unknown } | undefined;
  function report(): void {
    if (failure) return;
    try {
      watchMemory();
      state.remember();
      controls.onTick?.();
      const { seconds, best, pruner, openNodes: frontier } = state;
      const upperBound = state.upperBound();
      const progress = { seconds, score: best.score, upperBound, nodes: pruner.nodes, frontier, ...pace.estimate() };
      const isNew = best.program !== shown && !isStandIn(best);
      if (isNew) shown = best.program;
      controls.onProgress?.(isNew ? { ...progress, program: best.program } : progress);
    } catch (error) {
      // This may be running from a timer, where nothing would catch it.
      failure = { error };
      interrupt();
    }
  }

  try {
    await engine({ signal: stopper.signal, stop, report });
  } finally {
    clearTimeout(timer);
    controls.signal?.removeEventListener('abort', interrupt);
  }
  if (failure) throw failure.error;
  return state.ended ? undefined : (stopper.signal.reason as StopReason);
}

/** Runs either engine until the search ends or is stopped. */
export async function search(state: SearchState, pool: Pool, controls: Controls): Promise<Outcome> {
  const stopped = await drive(state, controls, (watcher) =>
    state.settings.engine === 'plain'
      ? searchPlainly(state, watcher)
      : searchOnPool(state, pool, watcher, (coordinator) => coordinator.finish()),
  );
  return outcomeOf(state, stopped);
}
