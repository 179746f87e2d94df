// The worker's side of the pool.
import { threadId } from 'node:worker_threads';
import { InputError } from '../base/errors.js';
import { collectGarbage } from '../base/memory.js';
import { Meters } from '../language/bound.js';
import { Contour } from '../objective/contour.js';
import { Audit } from './audit.js';
import { isStopped } from './batch-clock.js';
import { tidied } from './branch.js';
import { searchBatch } from './depth-first.js';
import type { WorkerContext } from './dive.js';
import {
  decode,
  encode,
  FREE,
  ownerOf,
  type Answer,
  type Pieces,
  type Request,
  type Response,
  type Setup,
  type Task,
} from './messages.js';
import { problemFrom, type Problem } from './problem.js';
import { widestTie } from './ties.js';

/** Returns the address of scratch bytes that no other worker uses. */
function claimScratch({ scratch, owners }: NonNullable<Setup['kernel']>): number {
  const owner = ownerOf(threadId);
  for (const [i, address] of scratch.entries()) {
    // The exchange is atomic, so no two workers can both find the same bytes free.
    const previous = Atomics.compareExchange(owners, i, FREE, owner);
    if (previous === FREE || previous === owner) return address;
  }
  throw new Error('it replaces one whose memory is not free yet');
}

/** The shared memory must have been filled, unless the workers fill it. */
export function contextFor(problem: Problem, { signals, kernel, switches, brief }: Setup): WorkerContext {
  const meters = new Meters(switches);
  const contour = new Contour(problem.score, problem.data.labels);
  const context = {
    ...problem,
    signals,
    contour,
    meters,
    audit: switches.audit ? new Audit() : undefined,
    brief,
  };
  if (!kernel) return { ...context, kernel: undefined };
  const workspace = { memory: kernel.memory, scratch: claimScratch(kernel), meters };
  return { ...context, kernel: problem.language.kernel!.open(problem.space, kernel.prepared, workspace) };
}

function prepare({ kernel }: WorkerContext, { stage, from, to }: Pieces, isLate: () => boolean): string {
  for (let piece = from; piece < to && !isLate(); piece++) kernel!.prepare!(stage, piece);
  return 'prepared';
}

export async function perform(context: WorkerContext, task: Task): Promise<Answer> {
  const isLate = (): boolean => isStopped(context.signals);
  if ('batch' in task) return searchBatch(context, task.batch);
  if ('check' in task || 'prove' in task)
    return (await import('./certify/worker.js')).performProof(context, context.brief!, task);
  if ('hardNegatives' in task) return context.kernel?.families?.hardNegatives() ?? [];
  if ('prepare' in task) return prepare(context, task.prepare, isLate);
  if ('widen' in task) return widestTie(context, task.widen);
  return tidied(context, task.tidy, isLate);
}

/** The problem that this worker last worked on. It is kept until a task for another one comes. */
let current: { problem: number; context: WorkerContext } | undefined;

async function respondToTask({ problem, setup, task }: Request & { kind: 'task' }): Promise<Response> {
  if (current?.problem !== problem) {
    if (!setup) return { kind: 'needs-setup' };
    const context = contextFor(await problemFrom(setup.sources!, setup.limits, setup.data), setup);
    current = { problem, context };
  }
  return { kind: 'done', answer: encode(await perform(current.context, decode<Task>(task))) };
}

export async function respond(request: Request): Promise<Response> {
  if (request.kind === 'forget') {
    current = undefined;
    collectGarbage();
    return { kind: 'forgotten' };
  }
  try {
    return await respondToTask(request);
  } catch (error) {
    // An error loses its class on the way to another thread, so one that the user must correct goes back as a message.
    if (error instanceof InputError) return { kind: 'refused', message: error.message };
    throw error;
  }
}
