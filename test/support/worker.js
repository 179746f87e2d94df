import { unsound } from '../../src/search/suspects.js';
import { Meters } from '../../src/language/bound.js';
import { searchBatch } from '../../src/search/depth-first.js';
import { Incumbents } from '../../src/search/incumbents.js';
import { encode } from '../../src/search/messages.js';
import { planSetup } from '../../src/search/setup.js';
import { contextFor } from '../../src/search/worker.js';

/** A worker's state, on this thread. Without a pool to start, a property can afford many more cases. */
export function workerFor(problem, kernels = 'simd', switches = {}) {
  const { setup, filling } = planSetup(problem, { threads: 1, kernels, ...switches });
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
  const suspects = [];
  const bounds = [];
  const waiting = places.map(({ size, path, box }) => ({ size, bound: 1, record: encode({ path, box }) })).reverse();
  while (waiting.length > 0) {
    const nodes = [waiting.pop()];
    const reply = searchBatch(context, { nodes, incumbents: incumbents.list, epsilon: 0, milliseconds });
    for (const incumbent of reply.incumbents) incumbents.offer(incumbent);
    // Even without a limit, a whole size comes back as families or subtrees.
    if (milliseconds === Infinity) waiting.push(...reply.children);
    else open.push(...reply.children.map(({ bound }) => bound));
    open.push(...reply.givenUp.map(([, bound]) => bound));
    suspects.push(...reply.suspects);
    bounds.push(...reply.bounds);
  }
  const boundUpTo = (size) => Math.max(incumbents.upTo(size).score, ...open);
  const proof = suspects.find(({ mayHaveTwin, size, score }) => !mayHaveTwin || score > boundUpTo(size));
  if (proof) throw unsound(proof);
  return { ...incumbents.best, upperBound: boundUpTo(Infinity), bounds };
}

/** Searches the whole space. Unless `switches` say otherwise, every bound is forced on and audited. */
export function searchHere(problem, kernels, switches = { isForced: true, audit: true }) {
  const { minSize, maxSize } = problem.space;
  const roots = Array.from({ length: maxSize - minSize + 1 }, (_, i) => ({ size: minSize + i, path: [] }));
  return searchThrough(workerFor(problem, kernels, switches), roots);
}

/** What a bound needs of a search that wants every score from `least` up. */
export function diveFor({ score, contour }, least) {
  const target = least - 1e-12;
  const wants = (tp, fp) => score(tp, fp) >= target;
  return {
    score,
    wants,
    improves: wants,
    count() {},
    meters: new Meters(),
    isStopped: false,
    fpLimits: () => contour.fpLimitsFor(target),
  };
}
