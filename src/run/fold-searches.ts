// Repeats a search without each fold. Where one search cannot keep all threads busy, several run side by side.
import { resident } from '../base/memory.js';
import { pick } from '../base/objects.js';
import type { Dataset } from '../data/dataset.js';
import { excerpt } from '../data/excerpt.js';
import { restOf, type Folds } from '../data/folds.js';
import { bySizeOf } from '../result/from-outcome.js';
import type { RuleResult } from '../result/result.js';
import type { Outcome } from '../search/outcome.js';
import { withPool, type Pool } from '../search/pool.js';
import type { Problem } from '../search/problem.js';
import { search } from '../search/search.js';
import type { Settings } from '../search/settings.js';
import { SearchState } from '../search/state.js';
import type { Status } from '../search/status.js';
import type { Controls } from '../search/supervision.js';
import type { Found } from './held-out-scores.js';
import { completeList, type Allowance, type FindRule } from './list-search.js';
import { problemOn } from './problem.js';

/** How the search is repeated on other data. The time limit is that of the whole run. */
export interface Searches extends Pick<Controls, 'began' | 'timeLimit' | 'signal'> {
  readonly problem: Problem;
  readonly settings: Settings;
  readonly pool: Pool;
  /** The search of all the data, which tells how many threads there are and how many a search can use. */
  readonly model: Pick<Outcome, 'threads' | 'workersWanted'>;
  readonly warn: (message: string) => void;
  readonly onFold?: (message: string) => void;
}

/** What was found without one fold, and the status of each search that this took. */
type FoldResult = Found & { statuses: Status[] };

/** A fold is taken to need up to this many times what the process holds after the first search. */
const MEMORY_FOR_EACH_LANE = 2;

async function searchIn(data: Dataset, { seconds, seeds }: Allowance, searches: Searches): Promise<Outcome> {
  const { problem, settings, pool, signal, warn } = searches;
  const began = performance.now();
  const state = new SearchState(await problemOn(data, problem, settings), settings, began, warn);
  for (const seed of seeds) if (seed) state.seed(seed.text, seed.size);
  return search(state, pool, { began, timeLimit: seconds, signal });
}

async function searchFold(training: Dataset, seconds: number, searches: Searches): Promise<FoldResult> {
  if (!training.classes) {
    const outcome = await searchIn(training, { seconds, seeds: [] }, searches);
    return { bySize: bySizeOf(outcome), statuses: [outcome.status] };
  }
  const find: FindRule<Pick<RuleResult, 'class' | 'program' | 'size' | 'status'>> = async (step, _, allowance) => {
    const { winners, status } = await searchIn(step.data, allowance, searches);
    return { class: step.name, ...pick(winners.at(-1)!, ['program', 'size']), status };
  };
  const list = await completeList([], training, searches.problem, seconds, find);
  return { list, bySize: [], statuses: list.rules.map(({ status }) => status) };
}

/** How many folds are searched at once. */
export function lanesFor(folds: number, { threads, workersWanted }: Searches['model'], memoryLimit: number): number {
  const fitting = memoryLimit / (MEMORY_FOR_EACH_LANE * resident());
  return Math.max(1, Math.floor(Math.min(folds, threads / workersWanted, fitting)));
}

/** Each fold gets an equal share of the time that is left when its turn comes. It yields them in order, until the run is stopped. */
export async function* searchFolds(folds: Folds, dataset: Dataset, searches: Searches): AsyncIterable<FoldResult> {
  const { settings, model, timeLimit, began, warn } = searches;
  const count = folds.parts.length;
  const lanes = lanesFor(count, model, settings.memoryLimit);
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(searches.signal ? [searches.signal] : [])]);
  const settlers: ((found: Promise<FoldResult | undefined>) => void)[] = [];
  const results = folds.parts.map(() => new Promise<FoldResult | undefined>((resolve) => settlers.push(resolve)));
  // An error is thrown when its fold's turn comes, unless an earlier fold has ended the run.
  void Promise.allSettled(results);
  let next = 0;

  async function keepBusy(pool: Pool, threads: number): Promise<void> {
    const own = { ...searches, pool, signal, settings: { ...settings, threads } };
    const searchWithout = async (fold: number): Promise<FoldResult | undefined> => {
      const seconds = (timeLimit - (performance.now() - began) / 1000) / Math.ceil((count - fold) / lanes);
      return signal.aborted ? undefined : searchFold(excerpt(dataset, restOf(folds, fold)), seconds, own);
    };
    while (next < count) {
      const fold = next;
      next++;
      settlers[fold](searchWithout(fold));
      await Promise.allSettled([results[fold]]);
    }
  }

  const share = Math.floor(model.threads / lanes);
  const others = Array.from({ length: lanes - 1 }, () => withPool(warn, (pool) => keepBusy(pool, share)));
  const running = [keepBusy(searches.pool, settings.threads), ...others];
  try {
    for (const result of results) {
      const found = await result;
      if (!found || found.statuses.includes('interrupted')) return;
      yield found;
    }
  } finally {
    ended.abort();
    await Promise.all(running);
  }
}
