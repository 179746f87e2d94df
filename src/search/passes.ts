// Lets the bound of a long search fall. Ruling out every score above a high cut-off costs a small part of the proof. So a
// copy of the open nodes is searched for such scores alone, and when that pass ends, its cut-off becomes the upper bound.
// The frontier is left as it is, so a pass can be dropped at any time.
import type { Node, Reply } from './messages.js';
import type { SearchState } from './state.js';
import type { Watcher } from './supervision.js';

/** A pass leaves this share of the gap between the incumbent and the bound. */
const GAP_LEFT = 0.47;
/** Where passes are cheap, one follows the other until the gap is this small. Then one would cost much of the proof. */
const LEAST_GAP = 0.3;
/** A search that will end sooner than this gets no pass. The estimate must rest on some of the workers' time. */
const LEAST_SECONDS_LEFT = 18;
const LEAST_MILLISECONDS_SEEN = 3000;
/** A further pass is begun only if all together would take this share of the time that the search is expected to take. */
const SHARE_OF_TIME = 0.2;
/** A pass is judged once it has had this share of that time. */
const TRIAL_SHARE = 0.015;
/** It goes on if it needs no more than this share of what the proof still does, or if the proof would come too late. */
const MOST_SHARE_OF_PROOF = 0.3;
/** Each pass is taken to cost this many times as much as the one before. */
const GROWTH = 3;
/** During a pass, one batch in this many still goes to the frontier. */
const FRONTIER_EVERY = 10;
/** A larger frontier is not copied. */
const MOST_NODES = 50_000;

export interface PassWork {
  readonly nodes: readonly Node[];
  readonly cutOff: number;
}

interface RunningPass {
  readonly cutOff: number;
  /** The last is searched first. */
  readonly nodes: Node[];
  readonly nodesAtFirst: number;
  batchesOut: number;
  /** No program that it has dealt with scores above this, unless it is beaten by an incumbent. */
  bound: number;
  milliseconds: number;
  pays: boolean;
}

export class Passes {
  /** Whether a pass is known to cost little, so that it needs no estimate of the time. */
  areCheap = false;
  private pass: RunningPass | undefined;
  /** What the passes have taken of the workers' time, and what the next one is expected to take. */
  private milliseconds = 0;
  private nextMilliseconds = 0;
  private turns = 0;

  constructor(
    private readonly state: SearchState,
    private readonly watcher: Watcher,
  ) {}

  /** How long the workers are expected to be busy, in all. */
  private get expectedMilliseconds(): number {
    const { secondsLeft, threads, workerMilliseconds } = this.state;
    return workerMilliseconds + 1000 * threads * (secondsLeft ?? 0);
  }

  private get isDue(): boolean {
    const { frontier, settings, secondsLeft, largestMilliseconds } = this.state;
    if (this.pass || settings.order !== 'best-first' || frontier.length > MOST_NODES) return false;
    const { ceiling, best } = this.state;
    if (this.areCheap) return this.nextMilliseconds < Infinity && ceiling - best.score >= LEAST_GAP;
    if ((secondsLeft ?? 0) < LEAST_SECONDS_LEFT || largestMilliseconds < LEAST_MILLISECONDS_SEEN) return false;
    return this.milliseconds + this.nextMilliseconds < SHARE_OF_TIME * this.expectedMilliseconds;
  }

  beginIfDue(): void {
    if (!this.isDue) return;
    const { frontier, out, best, settings } = this.state;
    const cutOff = best.score + GAP_LEFT * (this.state.upperBound() - best.score);
    if (!(cutOff < Infinity) || cutOff <= best.score + settings.epsilon) return;
    const nodes = [...frontier.nodes(), ...[...out].flat()].filter(({ bound }) => bound > cutOff);
    if (nodes.length === 0) {
      this.nextMilliseconds = Infinity;
      return;
    }
    nodes.sort((a, b) => b.size - a.size);
    this.pass = {
      cutOff,
      nodes,
      nodesAtFirst: nodes.length,
      batchesOut: 0,
      bound: cutOff,
      milliseconds: 0,
      pays: true,
    };
  }

  private secondsLeftOf({ nodes, nodesAtFirst, milliseconds }: RunningPass): number {
    const done = Math.max(1, nodesAtFirst - nodes.length);
    return (milliseconds / 1000 / this.state.threads / done) * nodes.length;
  }

  private isWorthwhile(pass: RunningPass): boolean {
    const { state } = this;
    state.passSecondsLeft = 0;
    if (this.areCheap || pass.milliseconds < TRIAL_SHARE * this.expectedMilliseconds) return true;
    const needed = this.secondsLeftOf(pass);
    const forProof = state.secondsLeft ?? 0;
    const allowed = this.watcher.secondsToLimit();
    // The estimates swing. A pass that went on whenever they favoured it would be finished at any cost.
    if (needed > MOST_SHARE_OF_PROOF * forProof) pass.pays = false;
    if (forProof > allowed ? needed > allowed : !pass.pays) return false;
    state.passSecondsLeft = needed;
    return true;
  }

  /** Up to `count` nodes of a pass, if one should have the next batch. */
  next(count: number): PassWork | undefined {
    const { pass } = this;
    this.turns++;
    if (!pass || pass.nodes.length === 0 || this.turns % FRONTIER_EVERY === 0) return undefined;
    if (!this.isWorthwhile(pass)) return undefined;
    pass.batchesOut++;
    const share = Math.min(count, Math.ceil(pass.nodes.length / this.state.threads));
    return { nodes: pass.nodes.splice(-share).reverse(), cutOff: pass.cutOff };
  }

  /** Takes back what a batch left open. Its incumbents must have been taken already. */
  takeBack(open: readonly Node[], { setAside, givenUp, busyMilliseconds }: Reply): void {
    const { state } = this;
    const pass = this.pass!;
    for (const node of open.toReversed()) pass.nodes.push(node);
    for (const [, bound] of [...setAside, ...givenUp]) pass.bound = Math.max(pass.bound, bound);
    pass.batchesOut--;
    pass.milliseconds += busyMilliseconds;
    this.milliseconds += busyMilliseconds;
    if (pass.nodes.length > 0 || pass.batchesOut > 0) return;
    state.ceiling = Math.min(state.ceiling, pass.bound);
    this.nextMilliseconds = GROWTH * pass.milliseconds;
    this.pass = undefined;
    state.passSecondsLeft = 0;
  }
}
