import { searchOnPool } from './coordinator.js';
import { searchPlainly } from './plain.js';
import type { Problem } from './problem.js';
import { SearchState, type Settings, type Status, type StopReason, type Watcher } from './state.js';

export interface Progress {
  seconds: number;
  score: number;
  upperBound: number;
  nodes: number;
  /** How many nodes are open. */
  frontier: number;
  /** Present when the best program has changed. */
  program?: string;
}

export interface Controls {
  readonly engine: 'fast' | 'plain';
  /** When the search began, by `performance.now()`. */
  readonly began: number;
  /** In seconds. */
  readonly timeLimit: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** The longest that a timer can wait. */
const MAX_MILLISECONDS = 2 ** 31 - 1;

/** Runs either engine until the search ends or is stopped. */
export async function search(
  problem: Problem,
  settings: Settings,
  controls: Controls,
): Promise<{ state: SearchState; status: Status }> {
  const { began } = controls;
  const state = new SearchState(problem, settings);
  const stopper = new AbortController();
  const interrupt = (): void => stopper.abort('interrupted' satisfies StopReason);
  const wait = 1000 * controls.timeLimit - (performance.now() - began);
  const timer =
    wait <= MAX_MILLISECONDS
      ? setTimeout(() => stopper.abort('time-limit' satisfies StopReason), Math.max(0, wait))
      : undefined;
  controls.signal?.addEventListener('abort', interrupt);
  if (controls.signal?.aborted) interrupt();

  let shown: string | undefined;
  let failure: { error: unknown } | undefined;
  const watcher: Watcher = {
    signal: stopper.signal,
    report() {
      if (failure) return;
      const { score, program } = state.best;
      const seconds = (performance.now() - began) / 1000;
      const progress = {
        seconds,
        score,
        upperBound: state.upperBound(),
        nodes: state.judge.nodes,
        frontier: state.openNodes,
      };
      try {
        controls.onProgress?.(program === shown ? progress : { ...progress, program: (shown = program) });
      } catch (error) {
        // This may be running from a timer, where nothing would catch it.
        failure = { error };
        interrupt();
      }
    },
  };

  try {
    watcher.report();
    await (controls.engine === 'plain' ? searchPlainly : searchOnPool)(state, watcher);
  } finally {
    clearTimeout(timer);
    controls.signal?.removeEventListener('abort', interrupt);
  }
  if (failure) throw failure.error;
  return { state, status: state.status(stopper.signal.reason as StopReason | undefined) };
}
