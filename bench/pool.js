// What a search costs on a pool that has already run one.
import { excerpt, piecesOf } from '../dist/src/data/excerpt.js';
import { problemOf } from '../dist/src/run/problem.js';
import { settingsOf } from '../dist/src/run/settings.js';
import { withPool } from '../dist/src/search/pool.js';
import { search } from '../dist/src/search/search.js';
import { SearchState } from '../dist/src/search/state.js';
import { checked, loadSet } from './data.js';

const SEARCHES = 21;
const TASKS = [
  { title: 'NEAR, size 4, 2000 frames', set: ['mice'], count: 20, options: { language: 'near' } },
  {
    title: 'Rules, 1 condition, 2000 frames',
    set: ['mice'],
    count: 20,
    options: { language: 'rules', maxConditions: 1 },
  },
  {
    title: 'Quivr, 1 predicate, 50 clips',
    set: ['clips100'],
    count: 50,
    options: { language: 'quivr', maxPredicates: 1 },
  },
];

/** Each search has other trajectories, as a fold has. Its time includes cutting them out and posing the problem. */
async function timeSearches({ set, count, options }, pool) {
  const data = await loadSet(set);
  const runs = [];
  for (let i = 0; i < SEARCHES; i++) {
    const began = performance.now();
    const problem = problemOf(excerpt(data, piecesOf(data).slice(i, i + count)), checked(options));
    const state = new SearchState(problem, settingsOf({ threads: 1 }, problem));
    const { workerMilliseconds } = await search(state, pool, { began, timeLimit: Infinity });
    const milliseconds = performance.now() - began;
    runs.push({ milliseconds, beyondNodes: milliseconds - workerMilliseconds });
  }
  return runs;
}

export async function runPool() {
  console.error('A warm pool');
  const found = [];
  for (const task of TASKS) {
    const [first, ...further] = await withPool(console.error, (pool) => timeSearches(task, pool));
    found.push({ title: task.title, first, further });
  }
  return found;
}
