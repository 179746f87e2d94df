// Checks a result's claims on the pool. A check that runs out of time has done what was most likely to refute them.
import { Random } from '../../base/random.js';
import type { Job } from '../job.js';
import { withPool } from '../pool.js';
import { featuresUsedBy, type Problem } from '../problem.js';
import type { Settings } from '../settings.js';
import { highestScore } from '../state.js';
import type { StopReason } from '../status.js';
import { onWorkers, supervise, type Controls } from '../supervision.js';
import { childrenOf, type Piece } from './checker.js';
import { Claim, type Standing } from './claim.js';

/** A size is cut into at least about this many lots, unless it has fewer sketches. */
const LOTS = 1000;
/** The share of a time limit that may go to the sketches over the claimed program's own features. */
const SHARE_FOR_NEAREST = 0.25;

export interface Claims {
  readonly program: string;
  readonly score: number;
  /** By size, a score that no program exceeds. They rise with the size. */
  readonly bounds: readonly number[];
  /** The size at which some program must reach its bound. */
  readonly witness: number | undefined;
}

export interface Recheck {
  /** A program that scores above the claim for its size. */
  readonly counterexample?: { program: string; score: number; size: number };
  /** Whether a program of the `witness` size was found that reaches the claim. */
  readonly reached: boolean;
  /** By size, the bounds that have been proved. */
  readonly bounds: readonly number[];
  /** By size, roughly what share of the sketches has been gone through. */
  readonly shares: readonly number[];
  readonly stopped: StopReason | undefined;
  readonly fault: string | undefined;
  readonly nodes: number;
}

/** The programs of a size as lots, in an order that looks random and is the same on every run. */
function lotsOf(problem: Problem, size: number): Piece[] {
  let lots: Piece[] = [{ size, path: [] }];
  while (lots.length < LOTS) {
    const children = lots.map((lot) => childrenOf(problem, lot));
    if (children.every((some) => some === undefined)) break;
    lots = lots.flatMap((lot, i) => children[i] ?? [lot]);
  }
  const random = new Random(size);
  const drawn = lots.map((lot) => ({ lot, place: random.next() }));
  return drawn.sort((a, b) => a.place - b.place).map(({ lot }) => lot);
}

class Audit {
  nodes = 0;
  readonly standings: Standing[];
  readonly shares: number[];
  private readonly highest: number;

  constructor(
    private readonly problem: Problem,
    private readonly claims: Claims,
  ) {
    this.standings = claims.bounds.map((bound, size) => ({
      bound,
      needsWitness: size === claims.witness,
      givenUp: -Infinity,
    }));
    this.shares = claims.bounds.map(() => 0);
    this.highest = highestScore(problem);
  }

  get counterexample(): Recheck['counterexample'] {
    const size = this.standings.findIndex(({ better }) => better);
    return size < 0 ? undefined : { ...this.standings[size].better!, size };
  }

  get bounds(): number[] {
    let proved = -Infinity;
    return this.standings.map(({ bound, givenUp, better }, size) => {
      if (size < this.problem.space.minSize) return proved;
      const isFinished = this.shares[size] === 1 && !better;
      proved = Math.max(proved, isFinished ? Math.max(bound, givenUp) : this.highest);
      return proved;
    });
  }

  /** A claim as high as any score holds without a search, once a program has reached it. */
  private isInDoubt(size: number): boolean {
    return new Claim(this.problem.score, this.standings[size]).matters(this.highest);
  }

  private *sizesInDoubt(isOver: () => boolean): Iterable<number> {
    const { minSize, maxSize } = this.problem.space;
    for (let size = minSize; size <= maxSize && !isOver(); size++) if (this.isInDoubt(size)) yield size;
  }

  private async checkPiece(job: Job, piece: Piece): Promise<readonly Piece[]> {
    const standing = this.standings[piece.size];
    const { standing: found, open, nodes } = await job.check({ piece, standing: { ...standing } });
    this.nodes += nodes;
    standing.needsWitness &&= found.needsWitness;
    standing.better ??= found.better;
    if (!piece.features) standing.givenUp = Math.max(standing.givenUp, found.givenUp);
    return open;
  }

  /** Keeps the workers busy with the lots, finishing those that were begun first. Calls `onLot` for each that is finished. */
  private async checkLots(
    job: Job,
    lots: readonly Piece[],
    isOver: () => boolean,
    onLot = (): void => {},
  ): Promise<void> {
    const waiting = lots.map((piece) => ({ piece, lot: { openPieces: 1 } }));
    const running = new Set<Promise<void>>();
    const goesOn = (): boolean => waiting.length > 0 && !isOver() && this.isInDoubt(lots[0].size);
    while (running.size > 0 || goesOn()) {
      if (running.size === job.threads || !goesOn()) {
        await Promise.race(running);
        continue;
      }
      const { piece, lot } = waiting.pop()!;
      const task: Promise<void> = this.checkPiece(job, piece).then((open) => {
        running.delete(task);
        for (const next of open) waiting.push({ piece: next, lot });
        lot.openPieces += open.length - 1;
        if (lot.openPieces === 0) onLot();
      });
      running.add(task);
    }
  }

  /** A better program most likely has the claimed one's features. No confirmation rests on this. */
  async checkNearest(job: Job, isOver: () => boolean): Promise<void> {
    const { problem } = this;
    const { limits, data } = problem;
    const features = featuresUsedBy(this.claims.program, problem);
    const isNarrower = features.length > 0 && features.length < data.features.length;
    if (!isNarrower || limits.shard || limits.sketch !== undefined) return;
    for (const size of this.sizesInDoubt(isOver)) await this.checkLots(job, [{ size, path: [], features }], isOver);
  }

  async checkAll(job: Job, isOver: () => boolean): Promise<void> {
    for (const size of this.sizesInDoubt(isOver)) {
      const lots = lotsOf(this.problem, size);
      let finished = 0;
      if (lots.length === 0) this.shares[size] = 1;
      await this.checkLots(job, lots, isOver, () => {
        finished++;
        this.shares[size] = finished / lots.length;
      });
    }
  }
}

/** Searches a space again for a program that scores above what is claimed for its size. The claims are the only cut-off. */
export async function recheck(
  problem: Problem,
  claims: Claims,
  settings: Settings,
  controls: Controls,
): Promise<Recheck> {
  const { began, timeLimit, onProgress } = controls;
  const audit = new Audit(problem, claims);
  const secondsUsed = (): number => (performance.now() - began) / 1000;
  let fault: string | undefined;

  function report(): void {
    const { nodes, bounds, shares } = audit;
    const frontier = bounds.filter((bound, size) => bound > claims.bounds[size]).length;
    const moment = { seconds: secondsUsed(), score: claims.score, upperBound: bounds.at(-1)!, nodes, frontier };
    onProgress?.({ ...moment, phase: 'searching', shareDone: shares.at(-1), secondsLeft: null });
  }

  async function checkWith(job: Job, stopped: AbortSignal): Promise<void> {
    const isOver = (): boolean => stopped.aborted || audit.counterexample !== undefined;
    await audit.checkAll(job, isOver);
  }

  const warn = (message: string): void => process.emitWarning(message);
  const stopped = await withPool(warn, (pool) =>
    supervise(controls, settings.memoryLimit, report, (watcher) =>
      pool.lend(problem, { ...settings, kernels: 'none' }, async (job) => {
        fault = await onWorkers(job, watcher, () => checkWith(job, watcher.signal));
      }),
    ),
  );
  const { counterexample, bounds, shares, nodes, standings } = audit;
  const reached = standings.every(({ needsWitness }) => !needsWitness);
  return { counterexample, reached, bounds, shares, stopped, fault, nodes };
}
