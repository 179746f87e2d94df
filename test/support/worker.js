import { DepthFirstSearch } from '../../src/search/depth-first.js';
import { Incumbents } from '../../src/search/incumbents.js';
import { encode } from '../../src/search/messages.js';
import { planSetup } from '../../src/search/setup.js';
import { contextFor } from '../../src/search/worker.js';

/** A worker's state, on this thread. Without a pool to start, a property can afford many more cases. */
export function workerFor(problem, kernels = 'simd') {
  const { setup, filling } = planSetup(problem, { threads: 1, kernels });
  Array.from(filling);
  return { ...contextFor(problem, setup), setup };
}

/**
 * Searches the nodes at these places, each for at most `milliseconds`, and returns the best program and a bound on all.
 * Only scores of `least` or more are looked for.
 */
export function searchThrough(context, places, { milliseconds = Infinity, least = -1 } = {}) {
  const incumbents = new Incumbents([{ size: 0, path: [], score: least - 1e-9 }]);
  const open = [];
  for (const { size, path, box } of places) {
    const nodes = [{ size, bound: 1, record: encode({ path, box }) }];
    const reply = new DepthFirstSearch(context, { nodes, incumbents: incumbents.list, epsilon: 0, milliseconds }).run();
    for (const incumbent of reply.incumbents) incumbents.offer(incumbent);
    open.push(...reply.givenUp.map(([, bound]) => bound), ...reply.children.map(({ bound }) => bound));
  }
  return { ...incumbents.best, upperBound: Math.max(incumbents.best.score, ...open) };
}

export function searchHere(problem, kernels) {
  const { minSize, maxSize } = problem.space;
  const roots = Array.from({ length: maxSize - minSize + 1 }, (_, i) => ({ size: minSize + i, path: [] }));
  return searchThrough(workerFor(problem, kernels), roots);
}

/** What a bound needs of a search that wants every score from `least` up. */
export function diveFor({ score, contour }, least) {
  const target = least - 1e-12;
  const wants = (tp, fp) => score(tp, fp) >= target;
  return { score, wants, improves: wants, count() {}, isStopped: false, fpLimits: () => contour.fpLimitsFor(target) };
}
