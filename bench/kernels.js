// Times NEAR's two kernels alone, on the same boxes in both builds.
import { problemOf } from '../dist/src/run/problem.js';
import { cut, orthants } from '../dist/src/language/near/kernel/orthants.js';
import { planSetup } from '../dist/src/search/setup.js';
import { contextFor } from '../dist/src/search/worker.js';
import { loadSet } from './data.js';
import { findSketch } from './sketches.js';

const EVERYTHING = { wants: () => true, fpLimit: () => 1e9 };
const KINDS = { '`map(??*x + ??*y + ??)`': 'map', '`mapprefix(fold(??*acc + ??*x + ??))`': 'mapprefix' };

/** Nanoseconds for each frame and box: the least of several rounds. */
function timeKernel(problem, kernels, kind) {
  const { setup, filling } = planSetup(problem, { threads: 1, kernels });
  Array.from(filling);
  const { space, kernel } = contextFor(problem, setup);
  const { sketch } = findSketch(space, 6, ({ series, monomials }) => series.kind === kind && monomials.length === 3);
  const bounder = kernel.boxes.bounderFor(sketch);
  const scope = bounder.load(sketch);
  const boxes = orthants(sketch).flatMap((box) => cut(box, 0, 16));
  let least = Infinity;
  for (const end = performance.now() + 1500; performance.now() < end;) {
    const began = performance.now();
    bounder.bound(boxes, scope, EVERYTHING);
    least = Math.min(least, performance.now() - began);
  }
  return (1e6 * least) / boxes.length / problem.data.labels.length;
}

export async function timeKernels() {
  const problem = problemOf(await loadSet(['mice']), { maxSize: 6 });
  return Object.entries(KINDS).map(([title, kind]) => ({
    title,
    simd: timeKernel(problem, 'simd', kind),
    scalar: timeKernel(problem, 'scalar', kind),
  }));
}
