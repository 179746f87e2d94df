import { setTimeout as sleep } from 'node:timers/promises';
import { LAST_PATH, type Incumbent } from './incumbents.js';
import { raise } from './judge.js';
import { encode, HUNGRY, STOP, type Batch, type Node, type Reply } from './messages.js';
import { Pool, WorkerFault } from './pool.js';
import { Scout } from './scout.js';
import { isOwn } from './shard.js';
import { TICK_MILLISECONDS, type SearchState, type Watcher } from './state.js';

/** Dives are short at first, when workers must soon hear of each other's incumbents. Later, round trips matter more. */
const SHORTEST_DIVE_MILLISECONDS = 30;
const LONGEST_DIVE_MILLISECONDS = 200;
const MOST_NODES = 4096;
/**
 * Small sizes go first, as their optimum prunes the rest and can be reported as proved. One batch in this many takes
 * the highest bounds of any size, so that a size that is slow to close does not hold up the others.
 */
const ANY_SIZE_EVERY = 4;

/** How long a stop waits for the workers. The nodes of one that is later still stay in the bound and the checkpoint. */
const PATIENCE_MILLISECONDS = 300;

interface Arrival {
  readonly batch: Batch;
  readonly reply: Reply;
}

/** Holds the frontier and the bounds, and keeps every worker supplied with a batch of the best nodes. */
export class Coordinator {
  private readonly scout: Scout;
  private readonly arrived: Arrival[] = [];
  private running = 0;
  private batches = 0;
  private batchNodes = 1;
  private wake = (): void => {};
  private failure: Error | undefined;

  constructor(
    private readonly state: SearchState,
    private readonly pool: Pool,
    private readonly watcher: Watcher,
  ) {
    this.scout = new Scout(state);
  }

  async search(): Promise<void> {
    const { state, watcher, scout } = this;
    const { threads } = this.pool;
    let { best } = state;
    for (;;) {
      for (const arrival of this.arrived.splice(0)) this.absorb(arrival);
      if (state.best.score !== best.score) {
        best = state.best;
        scout.plan();
        watcher.report();
      }
      while (this.running < threads && state.frontier.length > 0 && !watcher.signal.aborted) {
        this.send(scout.next(this.diveMilliseconds) ?? { nodes: this.take() });
      }
      if (this.running === 0) return;
      Atomics.store(this.pool.signals, HUNGRY, this.running < threads ? 1 : 0);
      await new Promise<void>((resolve) => (this.wake = resolve));
      if (this.failure) throw this.failure;
    }
  }

  private get diveMilliseconds(): number {
    const elapsed = this.state.workerMilliseconds / this.pool.threads;
    return Math.min(LONGEST_DIVE_MILLISECONDS, SHORTEST_DIVE_MILLISECONDS + elapsed / 40);
  }

  private take(): Node[] {
    const { frontier, judge, settings } = this.state;
    const anySize = settings.order === 'breadth-first' || ++this.batches % ANY_SIZE_EVERY === 0;
    const share = Math.min(this.batchNodes, Math.ceil(frontier.length / this.pool.threads));
    const nodes: Node[] = [];
    while (nodes.length < share && frontier.length > 0) {
      const node = anySize ? frontier.pop() : frontier.popSmallest();
      // The empty path wins every tie within its size. The worker judges again, with the node's own path.
      judge.focus({ size: node.size, path: [] });
      if (judge.wantsBound(node.bound)) nodes.push(node);
    }
    return nodes;
  }

  private send(work: Pick<Batch, 'nodes' | 'features'>): void {
    if (work.nodes.length === 0) return;
    const { judge, settings, out, frontier } = this.state;
    const milliseconds = settings.order === 'best-first' || frontier.isFull ? this.diveMilliseconds : 0;
    const batch = {
      ...work,
      incumbents: judge.incumbents.list,
      givenUp: [...judge.givenUp],
      epsilon: judge.epsilon,
      milliseconds,
    };
    if (!batch.features) out.add(batch.nodes);
    this.running++;
    this.pool
      .run(batch)
      .then(
        (reply) => this.arrived.push({ batch, reply }),
        (error: Error) => (this.failure ??= error),
      )
      .finally(() => this.wake());
  }

  private absorb({ batch: { nodes, features }, reply }: Arrival): void {
    const { frontier, judge, out, settings } = this.state;
    const open = [...reply.children, ...nodes.slice(reply.taken)];
    this.running--;
    judge.nodes += reply.nodes;
    this.state.workerMilliseconds += reply.busyMilliseconds;
    for (const incumbent of reply.incumbents) judge.incumbents.offer(incumbent);
    if (features) return this.scout.resume({ features, nodes: open }, reply.busyMilliseconds);

    for (const [size, bound] of reply.setAside) raise(judge.setAside, size, bound);
    for (const [size, bound] of reply.givenUp) raise(judge.givenUp, size, bound);
    // Best-first takes the newest of equal nodes, so those that the dive would have come to first go in last.
    for (const node of settings.order === 'best-first' ? open.reverse() : open) frontier.push(node);
    out.delete(nodes);
    const tooFew = reply.taken === nodes.length && reply.busyMilliseconds < this.diveMilliseconds / 2;
    this.batchNodes = tooFew
      ? Math.min(MOST_NODES, Math.max(this.batchNodes, 4 * nodes.length))
      : Math.ceil((this.batchNodes + reply.taken) / 2);
  }

  /** Settles what a search that has closed will print. */
  async finish(): Promise<void> {
    const { state, pool, watcher } = this;
    const { judge, space, problem } = state;
    if (state.isProved && judge.epsilon > 0) {
      // Under an ε, ties are not searched, so the winner would depend on timing.
      judge.epsilon = 0;
      state.reopen(state.best.size, state.best.score);
      await this.search();
    }
    Atomics.store(pool.signals, HUNGRY, 0);
    const settle = async (winner: Incumbent): Promise<void> => {
      const repeated =
        state.isProved && isOwn(problem.limits.shard, space, winner) ? await this.repeat(winner) : winner;
      const program = await pool.tidy(repeated);
      if (!watcher.signal.aborted) state.tidied.set(winner, program);
    };
    if (!watcher.signal.aborted) await Promise.all(judge.incumbents.list.toReversed().map(settle));
  }

  /**
   * Which sketch wins at each size is fixed, but which of its equally good constants are found first depends on timing.
   * So a worker searches that sketch again, in one dive, for the first that reach the score.
   */
  private async repeat(winner: Incumbent): Promise<Incumbent> {
    const { size, path, score } = winner;
    const reply = await this.pool.run({
      nodes: [{ size, bound: score, record: encode({ path }) }],
      incumbents: [{ size, path: LAST_PATH, score, program: '' }],
      epsilon: 0,
      milliseconds: Infinity,
    });
    return reply.incumbents.find((found) => found.score === score) ?? winner;
  }
}

/** Searches on a pool of its own, and then runs `finish` on it. */
export async function searchOnPool(
  state: SearchState,
  watcher: Watcher,
  finish?: (coordinator: Coordinator) => Promise<void>,
): Promise<void> {
  const pool = new Pool(state.problem, state.settings, state.warn);
  [state.threads, state.frontier.room] = [pool.threads, pool.room];
  const { signal } = watcher;
  const closed = new AbortController();
  const outOfPatience = new Promise<void>((resolve) => {
    // Aborting a task would kill its worker and lose its work, so workers are stopped through shared memory.
    const stop = (): void => {
      Atomics.store(pool.signals, STOP, 1);
      sleep(PATIENCE_MILLISECONDS, undefined, { signal: closed.signal }).then(resolve, resolve);
    };
    signal.addEventListener('abort', stop, { signal: closed.signal });
  });
  const work = async (): Promise<void> => {
    await pool.prepare(signal);
    const coordinator = new Coordinator(state, pool, watcher);
    await coordinator.search();
    if (!signal.aborted) await finish?.(coordinator);
    state.ended = !signal.aborted;
  };
  const ticker = setInterval(() => watcher.report(), TICK_MILLISECONDS);
  try {
    watcher.report();
    await Promise.race([work(), outOfPatience]);
  } catch (error) {
    if (!(error instanceof WorkerFault)) throw error;
    if (!signal.aborted) state.warn((state.fault = error.message));
    watcher.stop('interrupted');
  } finally {
    clearInterval(ticker);
    closed.abort();
    await pool.close();
  }
}
