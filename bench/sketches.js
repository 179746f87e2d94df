// Single sketches, searched on a pool that is already running.
import { boxOf } from '../dist/src/language/near/kernel/orthants.js';
import { problemOf } from '../dist/src/run/problem.js';
import { settingsOf } from '../dist/src/run/settings.js';
import { sketchAt } from '../dist/src/language/places.js';
import { Coordinator } from '../dist/src/search/coordinator.js';
import { encode } from '../dist/src/search/messages.js';
import { withPool } from '../dist/src/search/pool.js';
import { SearchState } from '../dist/src/search/state.js';
import { checked, loadSet } from './data.js';

/** Some columns of `count` trajectories, from the first that has a positive label. */
function excerpt(data, columns, count) {
  const first = data.starts.findLastIndex((start) => start <= data.labels.indexOf(1));
  const starts = data.starts.slice(first, first + count + 1);
  const [from, to] = [starts[0], starts.at(-1)];
  const features = columns.map((name) => data.features.find(({ column }) => column === name));
  return {
    ...data,
    features: features.map((feature) => ({ ...feature, values: feature.values.subarray(from, to) })),
    labels: data.labels.subarray(from, to),
    starts: starts.map((start) => start - from),
    names: data.names.slice(first, first + count),
  };
}

const miceExcerpt = async (count) =>
  excerpt(await loadSet(['noisyMice', count + 57, 100]), ['adult_nose_to_body'], count);
const hasTerms = ({ series, monomials }, kind, terms) =>
  series.kind === kind && monomials.map(({ acc, features }) => `${acc}${features.length}`).join() === terms;

export const SKETCHES = {
  near: {
    text: 'map(?? - adult_nose_to_body)',
    load: miceExcerpt,
    options: { language: 'near', maxSize: 4 },
    size: 4,
    is: (sketch) => hasTerms(sketch, 'map', '01,00'),
    box: { box: boxOf([-1, -1, 0, 1]), stall: { splits: 0, doublings: 0 } },
  },
  fold: {
    text: 'mapprefix(fold(??*acc + ??*adult_nose_to_body + ??))',
    load: miceExcerpt,
    options: { language: 'near', maxSize: 6 },
    size: 6,
    is: (sketch) => hasTerms(sketch, 'mapprefix', '10,01,00'),
  },
  quivr: {
    text: 'always(speed_2 <= ??) ; always(nose_distance <= ??)',
    load: async (count) => excerpt(await loadSet(['clips3000']), ['f5', 'f17'], count),
    options: { language: 'quivr', predicates: 'always' },
    size: 2,
    is: ({ query }) =>
      query.kind === 'sequence' &&
      query.parts.map(({ predicate }) => `${predicate?.feature.column}${predicate?.sign}`).join() === 'f5-1,f17-1',
  },
};

export function findSketch(space, size, is, path = []) {
  const { sketch, children } = sketchAt(space, { size, path });
  if (children === undefined) return is(sketch) ? { sketch, path } : undefined;
  for (let choice = 0; choice < children; choice++) {
    const found = findSketch(space, size, is, [...path, choice]);
    if (found) return found;
  }
}

/** The times of `repeats` searches, after two that warm the pool up. */
export async function searchSketch(name, count, threads, repeats) {
  const { load, options, size, is, box } = SKETCHES[name];
  const problem = problemOf(await load(count), checked(options));
  const settings = settingsOf({ threads }, problem);
  const watcher = { signal: new AbortController().signal, report() {}, stop() {}, secondsToLimit: () => Infinity };
  async function timeSearch(job) {
    const state = new SearchState(problem, settings);
    while (state.frontier.length > 0) state.frontier.pop();
    state.frontier.push({ size, bound: 1, record: encode({ path: findSketch(state.space, size, is).path, box }) });
    const began = performance.now();
    await new Coordinator(state, job, watcher).search();
    const seconds = (performance.now() - began) / 1000;
    return {
      seconds,
      score: state.best.score,
      status: state.status(),
      busy: state.workerMilliseconds / 1000 / seconds,
    };
  }
  async function timeSearches(job) {
    await job.prepare(watcher.signal, () => {});
    const runs = [];
    for (let i = 0; i < 2 + repeats; i++) runs.push(await timeSearch(job));
    return runs.slice(2);
  }
  return withPool(console.error, (pool) => pool.lend(problem, settings, timeSearches));
}
