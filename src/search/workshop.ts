import { threadId } from 'node:worker_threads';
import { LANES, Machine } from '../language/machine.js';
import { Contour } from '../objective/contour.js';
import { tidied } from './branch.js';
import { Diver, type Workshop } from './diver.js';
import { STOP, type Reply, type Setup, type Task } from './messages.js';
import type { Problem } from './problem.js';

/** 0 marks scratch bytes that are free, and is also the id of the main thread. */
export const ownerOf = (thread: number): number => thread + 1;

export function openWorkshop(problem: Problem, { signals, kernel }: Setup): Workshop {
  const shop = { ...problem, signals, contour: new Contour(problem.score, problem.data.labels) };
  if (!kernel) return { ...shop, kernel: undefined };
  const owner = ownerOf(threadId);
  // The exchange is atomic, so no two workers get the same scratch bytes.
  const scratch = kernel.scratch.find((_, i) =>
    [0, owner].includes(Atomics.compareExchange(kernel.owners, i, 0, owner)),
  );
  if (scratch === undefined) throw new Error('it replaces one whose memory is not free yet');
  const machine = new Machine(kernel.module, kernel.memory, LANES[kernel.build], scratch);
  return { ...shop, kernel: problem.language.kernel!.open(problem.space, kernel.prepared, machine) };
}

export function perform(shop: Workshop, task: Task): Reply | string {
  if ('batch' in task) return new Diver(shop, task.batch).run();
  return tidied(shop, task.tidy, () => Atomics.load(shop.signals, STOP) === 1);
}
