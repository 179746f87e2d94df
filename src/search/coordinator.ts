import { isInShardShare } from '../language/shard.js';
import { LAST_PATH, standIn, type Incumbent } from './incumbents.js';
import type { Job } from './job.js';
import { encode, WORKER_IDLE, type Batch, type Node, type Reply } from './messages.js';
import { Passes } from './passes.js';
import type { Pool } from './pool.js';
import { Proposals } from './proposals.js';
import { raise } from './pruner.js';
import type { SearchState } from './state.js';
import { onWorkers, type Watcher } from './supervision.js';

/**
 * How long a worker searches before it reports back. That is short at first, when incumbents change often and the other
 * workers must hear of them. It grows with the search, so that less time goes into messages.
 */
const SHORTEST_BATCH_MILLISECONDS = 30;
const LONGEST_BATCH_MILLISECONDS = 200;
/** Breadth-first, every node comes back with all its children, and a large reply is much garbage at once. */
const MOST_NODES = { 'best-first': 4096, 'breadth-first': 256 };
/**
 * Small programs are searched first, because the best small one rules out many large ones. But one batch in this many
 * takes the highest bounds of any size, so that a size that is slow to finish does not hold up the others.
 */
const ANY_SIZE_EVERY = 4;

type Work = Pick<Batch, 'nodes' | 'around' | 'cutOff'>;

interface Arrival {
  readonly batch: Batch;
  readonly reply: Reply;
}

/** Holds the frontier and the bounds, and keeps every worker supplied with a batch of the best nodes. */
export class Coordinator {
  private readonly proposals: Proposals;
  private readonly passes: Passes;
  private readonly arrived: Arrival[] = [];
  private running = 0;
  private batches = 0;
  private batchNodes = 1;
  private wake = (): void => {};
  private failure: Error | undefined;

  constructor(
    private readonly state: SearchState,
    private readonly job: Job,
    private readonly watcher: Watcher,
  ) {
    this.proposals = new Proposals(state);
    this.passes = new Passes(state, watcher);
  }

  async search(): Promise<void> {
    const { state, watcher } = this;
    let { best } = state;
    for (;;) {
      for (const arrival of this.arrived.splice(0)) this.absorb(arrival);
      if (state.best.score !== best.score) {
        best = state.best;

        watcher.report();
      }
      this.job.expect(1000 * state.threads * (state.secondsLeft ?? 0));
      const threads = this.job.workersNow;
      state.threads = threads;
      while (this.running < threads && state.frontier.length > 0 && !watcher.signal.aborted) this.send(this.nextWork());
      if (this.running === 0) return;
      Atomics.store(this.job.signals, WORKER_IDLE, this.running < threads ? 1 : 0);
      await this.nextArrival();
      if (this.failure) throw this.failure;
    }
  }

  private nextWork(): Work {
    const { proposals, passes } = this;
    const early = proposals.next();
    if (early) return early;
    // A pass costs less the better the incumbent is.
    if (!proposals.isUnderWay) passes.beginIfDue();
    return passes.next(4 * this.batchNodes) ?? { nodes: this.take() };
  }

  private nextArrival(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  private get batchMilliseconds(): number {
    const elapsed = this.state.workerMilliseconds / this.state.threads;
    return Math.min(LONGEST_BATCH_MILLISECONDS, SHORTEST_BATCH_MILLISECONDS + elapsed / 40);
  }

  private take(): Node[] {
    const { frontier, pruner, settings } = this.state;
    this.batches++;
    const anySize = settings.order === 'breadth-first' || this.batches % ANY_SIZE_EVERY === 0;
    const share = Math.min(this.batchNodes, Math.ceil(frontier.length / this.state.threads));
    const nodes: Node[] = [];
    while (nodes.length < share && frontier.length > 0) {
      const node = anySize ? frontier.pop() : frontier.popSmallest();
      // Reading the node's path would take time here. The empty path wins every tie within its size, so it drops no node
      // that the real path would keep. The worker tests the node again with the real one.
      pruner.focus({ size: node.size, path: [] });
      const bound = this.state.underCeiling(node.bound);
      if (pruner.wantsBound(bound)) nodes.push({ ...node, bound });
    }
    return nodes;
  }

  private send(work: Work): void {
    if (work.nodes.length === 0) return;
    const { pruner, settings, out, frontier } = this.state;
    const milliseconds = settings.order === 'best-first' || frontier.isFull ? this.batchMilliseconds : 'expand-once';
    const batch: Batch = {
      ...work,
      incumbents: pruner.incumbents.list,
      givenUp: [...pruner.givenUp],
      epsilon: pruner.epsilon,
      milliseconds,
    };
    if (batch.around === undefined && batch.cutOff === undefined) out.add(batch.nodes);
    this.running++;
    this.job
      .run(batch)
      .then(
        (reply) => this.arrived.push({ batch, reply }),
        (error: Error) => {
          this.failure ??= error;
        },
      )
      .finally(() => this.wake());
  }

  private absorb({ batch: { nodes, around, cutOff }, reply }: Arrival): void {
    const { frontier, pruner, out, settings, space } = this.state;
    const open = [...reply.children, ...nodes.slice(reply.taken)];
    this.running--;
    this.state.takeReport(reply);
    this.passes.areCheap ||= reply.hasCheapPasses;
    pruner.nodes += reply.nodes;
    this.state.workerMilliseconds += reply.busyMilliseconds;
    for (const incumbent of reply.incumbents) pruner.incumbents.offer(incumbent);

    if (around !== undefined) return this.proposals.takeBack(around, open, reply.busyMilliseconds);
    if (cutOff !== undefined) return this.passes.takeBack(open, reply);

    if (nodes[reply.taken - 1].size === space.maxSize) this.state.largestMilliseconds += reply.busyMilliseconds;
    for (const [size, bound] of reply.setAside) raise(pruner.setAside, size, bound);
    for (const [size, bound] of reply.givenUp) raise(pruner.givenUp, size, bound);
    // Best-first takes the newest of equal nodes, so those that the worker would have searched next go in last.
    for (const node of settings.order === 'best-first' ? open.reverse() : open) frontier.push(node);
    out.delete(nodes);
    const tooFew = reply.taken === nodes.length && reply.busyMilliseconds < this.batchMilliseconds / 2;
    this.batchNodes = tooFew
      ? Math.min(MOST_NODES[settings.order], Math.max(this.batchNodes, 4 * nodes.length))
      : Math.ceil((this.batchNodes + reply.taken) / 2);
  }

  /** Fixes the programs that a finished search will print, so that they do not depend on timing. */
  async finish(): Promise<void> {
    const { state, job, watcher } = this;
    const { pruner, space, problem } = state;
    if (state.isProved && pruner.epsilon > 0) {
      // Under an ε, programs that tie with the incumbent are not searched, so which of them wins would depend on timing.
      pruner.epsilon = 0;
      state.reopen(state.best.size, state.best.score);
      await this.search();
    }
    Atomics.store(job.signals, WORKER_IDLE, 0);
    const settle = async (winner: Incumbent): Promise<void> => {
      const repeated =
        state.isProved && isInShardShare(problem.limits.shard, space, winner) ? await this.repeat(winner) : winner;
      const widens = problem.limits.ties === 'margin' && state.isProved && winner === state.best;
      const program = await (widens ? job.widen(repeated) : job.tidy(repeated));
      if (!watcher.signal.aborted) state.tidied.set(winner, program);
    };
    if (!watcher.signal.aborted) await Promise.all(pruner.incumbents.list.toReversed().map(settle));
  }

  /**
   * Which sketch wins at each size is fixed, but which of its equally good constants are found first depends on timing.
   * So a worker searches that sketch again, in one batch, for the first that reach the score.
   */
  private async repeat(winner: Incumbent): Promise<Incumbent> {
    const { size, path, score } = winner;
    const reply = await this.job.run({
      nodes: [{ size, bound: score, record: encode({ path }) }],
      incumbents: [standIn({ size, path: LAST_PATH }, score)],
      epsilon: 0,
      milliseconds: Infinity,
    });
    return reply.incumbents.find((found) => found.score === score) ?? winner;
  }
}

async function coordinate(state: SearchState, job: Job, watcher: Watcher): Promise<void> {
  const { signal } = watcher;
  await job.prepare(signal, (share) => {
    state.prepared = share;
  });
  state.prepared = undefined;
  const coordinator = new Coordinator(state, job, watcher);
  await coordinator.search();
  if (!signal.aborted) await coordinator.finish();
  const hardNegatives = state.settings.isCertified && !signal.aborted ? await job.hardNegatives() : [];
  if (hardNegatives.length > 0) state.hardNegatives = hardNegatives;
  state.ended = !signal.aborted;
  state.checkSuspects();
}

/** Searches on the pool's workers, and then has them finish the best programs unless the search was stopped. */
export function searchOnPool(state: SearchState, pool: Pool, watcher: Watcher): Promise<void> {
  return pool.lend(state.problem, state.settings, async (job) => {
    state.mostThreads = job.threads;
    state.threads = job.workersNow;
    state.frontier.room = job.room;
    state.prepared = 0;
    state.fault = await onWorkers(job, watcher, () => coordinate(state, job, watcher));
    state.workersWanted = job.wanted;
    if (state.fault) state.warn(state.fault);
  });
}
