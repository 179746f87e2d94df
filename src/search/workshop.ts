import { LANES, Machine } from '../language/machine.js';
import { Contour } from '../objective/contour.js';
import type { Workshop } from './diver.js';
import type { Setup } from './messages.js';
import type { Problem } from './problem.js';

export function openWorkshop(problem: Problem, { signals, kernel }: Setup): Workshop {
  const shop = { ...problem, signals, contour: new Contour(problem.score, problem.data.labels) };
  if (!kernel) return { ...shop, kernel: undefined };
  // The addition is atomic, so no two workers get the same scratch bytes.
  const scratch = kernel.scratch[Atomics.add(kernel.claimed, 0, 1)];
  if (scratch === undefined) throw new Error('A worker was replaced, and no scratch memory is left for it.');
  const machine = new Machine(kernel.module, kernel.memory, LANES[kernel.build], scratch);
  return { ...shop, kernel: problem.language.kernel!.open(problem.space, kernel.prepared, machine) };
}
