import { searchOnPool } from './coordinator.js';
import { LAST_PATH, type Incumbent } from './incumbents.js';
import type { Problem } from './problem.js';
import { drive, type Controls } from './search.js';
import { SearchState, type Settings, type StopReason } from './state.js';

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
  const { incumbents } = state.judge;
  const first = incumbents.list[0].size;
  incumbents.list = claims.flatMap((score, size) =>
    size === first || (size > first && score > claims[size - 1])
      ? [{ size, score, program: '', path: size === witness ? LAST_PATH : [] }]
      : [],
  );
  const found = (): Incumbent[] => incumbents.list.filter(({ program }) => program !== '');
  const counterexample = (): Incumbent | undefined => found().findLast(({ size, score }) => score > claims[size]);
  const stopped = await drive(state, controls, (watcher) =>
    searchOnPool(state, {
      ...watcher,
      report() {
        watcher.report();
        if (counterexample()) watcher.stop('interrupted');
      },
    }),
  );
  return {
    counterexample: counterexample(),
    reached: found().some(({ size }) => size === witness),
    bounds: state.upperBounds(),
    stopped,
    fault: state.fault,
    nodes: state.judge.nodes,
  };
}
