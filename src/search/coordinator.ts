import { LAST_PATH, type Incumbent } from './incumbents.js';
import { raise } from './judge.js';
import { encode, HUNGRY, STOP, type Batch, type Node, type Reply } from './messages.js';
import { Pool } from './pool.js';
import { Scout } from './scout.js';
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
    const { threads } = state.settings;
    for (;;) {
      const { best } = state;
      for (const arrival of this.arrived.splice(0)) this.absorb(arrival);
      if (state.best.score !== best.score) {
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
    const elapsed = this.state.workerMilliseconds / this.state.settings.threads;
    return Math.min(LONGEST_DIVE_MILLISECONDS, SHORTEST_DIVE_MILLISECONDS + elapsed / 40);
  }

  private take(): Node[] {
    const { frontier, judge, settings } = this.state;
    const anySize = settings.order === 'breadth-first' || ++this.batches % ANY_SIZE_EVERY === 0;
    const share = Math.min(this.batchNodes, Math.ceil(frontier.length / settings.threads));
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
    const { judge, settings, out } = this.state;
    const milliseconds = settings.order === 'best-first' ? this.diveMilliseconds : 0;
    const batch = {
      ...work,
      incumbents: judge.incumbents.list,
      givenUp: [...judge.givenUp],
      epsilon: settings.epsilon,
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

  /**
   * Which sketch wins at each size is fixed, but which of its equally good constants are found first depends on timing.
   * So a worker searches that sketch again, in one dive, for the first that reach the score.
   */
  async repeatWinners(): Promise<void> {
    const { incumbents } = this.state.judge;
    Atomics.store(this.pool.signals, HUNGRY, 0);
    const repeat = async (winner: Incumbent): Promise<Incumbent> => {
      const { size, path, score } = winner;
      // With ε above 0, ties are not searched, so a program that the scout found may never have been given its place.
      if (path[0] === LAST_PATH[0]) return winner;
      const reply = await this.pool.run({
        nodes: [{ size, bound: score, record: encode({ path }) }],
        incumbents: [{ size, path: LAST_PATH, score, program: '' }],
        epsilon: 0,
        milliseconds: Infinity,
      });
      return reply.incumbents.find((found) => found.score === score) ?? winner;
    };
    incumbents.list = await Promise.all(incumbents.list.map(repeat));
  }
}

export async function searchOnPool(state: SearchState, watcher: Watcher): Promise<void> {
  const pool = new Pool(state.problem, state.settings);
  // Aborting a task would kill its worker and lose its nodes, so workers are stopped through shared memory.
  const stop = (): unknown => Atomics.store(pool.signals, STOP, 1);
  watcher.signal.addEventListener('abort', stop);
  const ticker = setInterval(() => watcher.report(), TICK_MILLISECONDS);
  try {
    await pool.prepare(watcher.signal);
    const coordinator = new Coordinator(state, pool, watcher);
    await coordinator.search();
    if (!watcher.signal.aborted && state.status(undefined) === 'optimal') await coordinator.repeatWinners();
  } finally {
    clearInterval(ticker);
    watcher.signal.removeEventListener('abort', stop);
    await pool.close();
  }
}
