// Subtrees, proposals and passes change the order of a search, and must not change what it covers.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian, randomFrom } from '../../scripts/random.js';
import { settingsOf } from '../../src/run/settings.js';
import { Passes } from '../../src/search/passes.js';
import { searchBatch } from '../../src/search/depth-first.js';
import { decode, encode } from '../../src/search/messages.js';
import { SearchState } from '../../src/search/state.js';

import { allPlaces, among, OBJECTIVES, problemFor, randomPlace, randoms, runs } from '../support/cases.js';
import { searchHere, searchThrough, workerFor } from '../support/worker.js';

/** Short clips with ties, a flag and missing labels. The labels follow the first two features loosely. */
function clipsFrom(random, features, language) {
  const frameOf = () =>
    Array.from({ length: features }, (_, f) => (f === 2 ? +(random() < 0.5) : Math.round(4 * gaussian(random))));
  const trajectories = Array.from({ length: language === 'quivr' ? 60 : 10 }, () => Array.from({ length: 6 }, frameOf));
  const labelOf = ([x, y]) => (random() < 0.1 ? null : Number(x - y + 3 * gaussian(random) > 2));
  const labels = trajectories.map((frames) => (language === 'quivr' ? labelOf(frames[0]) : frames.map(labelOf)));
  return { trajectories, labels };
}

test.each([
  [{ language: 'near', maxSize: 7 }, 14],
  [{ language: 'quivr', predicates: ['always'], maxPredicates: 3, maxConstants: 3 }, 7],
])('each sketch that is not redundant lies in one subtree: %o', (options, features) => {
  const worker = workerFor(problemFor(clipsFrom(randomFrom(1), features, options.language), options));
  const { space, kernel } = worker;
  const nodes = [{ size: space.maxSize, bound: 1, record: encode({ path: [] }) }];
  const { children } = searchBatch(worker, { nodes, incumbents: [], epsilon: 0, milliseconds: 30 });
  const subtrees = children.map(({ record }) => decode(record).path);
  const pathsBelow = (path) =>
    [...allPlaces(space, space.maxSize, path)]
      .filter(({ sketch }) => !kernel.redundant(sketch))
      .map((place) => `${place.path}`);
  expect(subtrees.length).toBeGreaterThan(100);
  expect(subtrees.flatMap(pathsBelow).sort()).toEqual(pathsBelow([]).sort());
});

test.each([
  { language: 'near', maxSize: 6 },
  { language: 'quivr', predicates: ['always', 'sometime'], maxPredicates: 3, maxConstants: 2 },
])('proposals are only programs of the space, with their true sizes: %o', (options) => {
  let found = 0;
  const holds = fc.property(randoms, (random) => {
    const table = clipsFrom(random, 3, options.language);
    const worker = workerFor(problemFor(table, options));
    const { program } = searchThrough(worker, [randomPlace(worker.space, random)], { milliseconds: 20 });
    fc.pre(program !== undefined);
    const nodes = [{ size: 1, bound: Infinity, record: encode({ path: [] }) }];
    const reply = searchBatch(worker, {
      nodes,
      around: program,
      incumbents: [],
      epsilon: 0,
      milliseconds: 1e4,
    });
    for (const { size, score } of reply.incumbents) {
      const limit = options.language === 'near' ? 'maxSize' : 'maxPredicates';
      expect(size).toBeLessThanOrEqual(options[limit]);
      expect(score).toBeLessThanOrEqual(searchHere(problemFor(table, { ...options, [limit]: size })).score);
      found++;
    }
  });
  fc.assert(holds, runs(3));
  expect(found).toBeGreaterThan(0);
});

describe('a pass with a cut-off', () => {
  /** Runs one pass from the start of a search that seems long, and whose proof would miss the time limit. */
  function stateAfterPass(problem, epsilon = 0) {
    const worker = workerFor(problem);
    const state = new SearchState(problem, settingsOf({ threads: 1, epsilon }, problem));
    Object.assign(state, { secondsLeft: 1e6, largestMilliseconds: 1e6, workerMilliseconds: 1e6 });
    const passes = new Passes(state, { secondsToLimit: () => 1e5 });
    passes.beginIfDue();
    for (let idle = 0; idle < 2; idle++) {
      const work = passes.next(3);
      if (!work) continue;
      const { incumbents } = state.pruner;
      const reply = searchBatch(worker, {
        ...work,
        incumbents: incumbents.list,
        epsilon,
        milliseconds: 0,
      });
      for (const incumbent of reply.incumbents) incumbents.offer(incumbent);
      passes.takeBack([...reply.children, ...work.nodes.slice(reply.taken)], reply);
      idle = -1;
    }
    return state;
  }

  const SPACES = [
    { language: 'near', maxSize: 5 },
    { language: 'quivr', predicates: ['always'], maxPredicates: 2 },
    { language: 'rules', maxConditions: 3 },
  ];

  test.each(OBJECTIVES)('lowers the bound, and not below the optimum, under %s', (objective) => {
    const holds = fc.property(randoms, (random) => {
      const options = among(random, SPACES);
      const problem = problemFor(clipsFrom(random, 3, options.language), { ...options, objective });
      const optimum = searchHere(problem).score;
      const state = stateAfterPass(problem, among(random, [0, 0.02]));
      expect(state.upperBound()).toBeGreaterThanOrEqual(optimum);
      if (optimum < 0.9 && objective === 'f1') expect(state.upperBound()).toBeLessThan(0.95);
    });
    fc.assert(holds, runs(4));
  });

  test('keeps its bound in a checkpoint, unless the search goes on with a smaller epsilon', () => {
    const problem = problemFor(clipsFrom(randomFrom(2), 3, 'near'), SPACES[0]);
    const state = stateAfterPass(problem, 0.01);
    const { snapshot, sections } = state.snapshot();
    const boundUnder = (epsilon) => {
      const resumed = new SearchState(problem, settingsOf({ threads: 1, epsilon }, problem));
      let rest = Buffer.concat(sections);
      resumed.restore(snapshot, (view) => {
        view.set(rest.subarray(0, view.length));
        rest = rest.subarray(view.length);
      });
      return resumed.upperBound();
    };
    expect(state.upperBound()).toBeLessThan(1);
    expect(boundUnder(0.01)).toBe(state.upperBound());
    expect(boundUnder(0)).toBe(1);
  });
});
