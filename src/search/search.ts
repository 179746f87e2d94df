import { resident } from '../base/memory.js';
import { searchOnPool } from './coordinator.js';
import { outcomeOf, type Outcome } from './outcome.js';
import { Pace } from './pace.js';
import { searchPlainly } from './plain.js';
import type { Pool } from './pool.js';
import type { SearchState } from './state.js';
import { supervise, type Controls } from './supervision.js';

/** The frontier stops growing when the process takes this share of the memory limit. */
const FULL = 0.95;

/** Runs either engine until the search ends or is stopped. */
export async function search(state: SearchState, pool: Pool, controls: Controls): Promise<Outcome> {
  const { engine, memoryLimit } = state.settings;
  const pace = new Pace(state);
  let shown: string | undefined;

  function report(): void {
    if (resident() > FULL * memoryLimit) state.frontier.room = 0;
    state.remember();
    controls.onTick?.();
    const { seconds, best, pruner, openNodes: frontier } = state;
    const upperBound = state.upperBound();
    const progress = { seconds, score: best.score, upperBound, nodes: pruner.nodes, frontier, ...pace.estimate() };
    const isNew = best.program !== shown;
    shown = best.program;
    controls.onProgress?.(isNew ? { ...progress, program: best.program } : progress);
  }

  const stopped = await supervise(controls, memoryLimit, report, (watcher) =>
    engine === 'plain' ? searchPlainly(state, watcher) : searchOnPool(state, pool, watcher),
  );
  return outcomeOf(state, state.ended ? undefined : stopped);
}
