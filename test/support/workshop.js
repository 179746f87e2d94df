import { Diver } from '../../src/search/diver.js';
import { Incumbents } from '../../src/search/incumbents.js';
import { encode } from '../../src/search/messages.js';
import { planSetup } from '../../src/search/setup.js';
import { openWorkshop } from '../../src/search/workshop.js';

/** A worker's state, on this thread. Without a pool to start, a property can afford many more cases. */
export function workshopFor(problem, kernels = 'simd') {
  const { setup, filling } = planSetup(problem, { threads: 1, kernels });
  Array.from(filling);
  return { ...openWorkshop(setup), setup };
}

/** Searches the nodes at these places to their end, and returns the best program and a bound on all others. */
export function diveThrough(shop, places) {
  const nodes = places.map(({ size, path }) => ({ size, bound: 1, record: encode({ path }) }));
  const reply = new Diver(shop, { nodes, incumbents: [], epsilon: 0, milliseconds: Infinity }).run();
  const { best } = new Incumbents(reply.incumbents);
  return { ...best, upperBound: Math.max(best?.score ?? 0, ...reply.givenUp.map(([, bound]) => bound)) };
}

export function searchHere(problem, kernels) {
  const { minSize, maxSize } = problem.space;
  const roots = Array.from({ length: maxSize - minSize + 1 }, (_, i) => ({ size: minSize + i, path: [] }));
  return diveThrough(workshopFor(problem, kernels), roots);
}
