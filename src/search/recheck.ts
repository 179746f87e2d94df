import { searchOnPool } from './coordinator.js';
import { isStandIn, LAST_PATH, standIn, type Incumbent } from './incumbents.js';
import { withPool } from './pool.js';
import type { Problem } from './problem.js';
import { drive, type Controls } from './search.js';
import type { Settings } from './settings.js';
import { SearchState, type Watcher } from './state.js';
import type { StopReason } from './status.js';

export interface Recheck {
  /** A program that scores above the claim for its size. */
  readonly counterexample?: Incumbent;
  /** Whether a program of the `witness` size was found that reaches the claim. */
  readonly reached: boolean;
  /** By size, the bounds that this search has proved. */
  readonly bounds: readonly number[];
  readonly stopped: StopReason | undefined;
  readonly fault: string | undefined;
  readonly nodes: number;
}

/**
 * Searches a space again on the pool, with no kernel and no rule of redundancy, for a program that scores above what is
 * claimed for its size. The claims stand in as incumbents, so they are the only cut-off. They rise with the size.
 */
export async function recheck(
  problem: Problem,
  claims: readonly number[],
  witness: number | undefined,
  settings: Settings,
  controls: Controls,
): Promise<Recheck> {
  const state = new SearchState(
    problem,
    { ...settings, engine: 'fast', epsilon: 0, order: 'best-first', kernels: 'none' },
    controls.began,
  );
  const { incumbents } = state.pruner;
  const first = incumbents.list[0].size;
  // A stand-in with the empty path wins every tie, so only a higher score replaces it. At the witness's size it loses
  // every tie, so a program that merely reaches the claim is found too.
  incumbents.list = claims.flatMap((score, size) =>
    size === first || (size > first && score > claims[size - 1])
      ? [standIn({ size, path: size === witness ? LAST_PATH : [] }, score)]
      : [],
  );
  const found = (): Incumbent[] => incumbents.list.filter((incumbent) => !isStandIn(incumbent));
  const counterexample = (): Incumbent | undefined => found().findLast(({ size, score }) => score > claims[size]);
  const stoppingAtCounterexample = (watcher: Watcher): Watcher => ({
    ...watcher,
    report() {
      watcher.report();
      if (counterexample()) watcher.stop('interrupted');
    },
  });
  const stopped = await withPool(state.warn, (pool) =>
    drive(state, controls, (watcher) => searchOnPool(state, pool, stoppingAtCounterexample(watcher))),
  );
  return {
    counterexample: counterexample(),
    reached: found().some(({ size }) => size === witness),
    bounds: state.upperBounds(),
    stopped,
    fault: state.fault,
    nodes: state.pruner.nodes,
  };
}
