// Lets the bound of a long search fall. Ruling out every score above a high cut-off costs a small part of the proof. So a
// copy of the open nodes is searched for such scores alone, and when that pass ends, its cut-off becomes the upper bound.
// The frontier is left as it is, so a pass can be dropped at any time. Families have passes of their own, in `passes.ts`.
import { decode, type Node, type NodeRecord, type Reply } from './messages.js';
import type { SearchState } from './state.js';

/** A pass leaves this share of the gap between the incumbent and the bound. */
const GAP_LEFT = 0.45;
/** A search that will end sooner than this gets no pass. */
const LEAST_SECONDS_LEFT = 10;
/** All passes together may take this share of the time that the search is expected to take. */
const SHARE_OF_TIME = 0.2;
/** Each pass is taken to cost this many times as much as the one before. */
const GROWTH = 3;
/** During a pass, one batch in this many still goes to the frontier. */
const FRONTIER_EVERY = 5;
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
  batchesOut: number;
  /** No program that it has dealt with scores above this, unless it is beaten by an incumbent. */
  bound: number;
  milliseconds: number;
}

export class CutOffs {
  private pass: RunningPass | undefined;
  /** What the next pass is expected to take of the workers' time. */
  private nextMilliseconds = 0;
  private turns = 0;

  constructor(private readonly state: SearchState) {}

  /** How much more of the workers' time the passes may take. */
  private get allowance(): number {
    const { secondsLeft, threads, workerMilliseconds, passMilliseconds } = this.state;
    if (secondsLeft === null) return 0;
    return SHARE_OF_TIME * (workerMilliseconds + 1000 * threads * secondsLeft) - passMilliseconds;
  }

  private begin(): RunningPass | undefined {
    const { frontier, out, best, settings, secondsLeft } = this.state;
    if ((secondsLeft ?? 0) < LEAST_SECONDS_LEFT || this.allowance <= this.nextMilliseconds) return undefined;
    if (settings.order !== 'best-first' || frontier.length > MOST_NODES) return undefined;
    const cutOff = best.score + GAP_LEFT * (this.state.upperBound() - best.score);
    if (!(cutOff < Infinity) || cutOff <= best.score + settings.epsilon) return undefined;
    const nodes = [...frontier.nodes(), ...[...out].flat()].filter(({ bound }) => bound > cutOff);
    if (nodes.length === 0 || nodes.some(({ record }) => decode<NodeRecord>(record).pass)) {
      this.nextMilliseconds = Infinity;
      return undefined;
    }
    return { cutOff, nodes: nodes.sort((a, b) => b.size - a.size), batchesOut: 0, bound: cutOff, milliseconds: 0 };
  }

  /** Up to `count` nodes of a pass, if one should have the next batch. */
  next(count: number): PassWork | undefined {
    this.pass ??= this.begin();
    const { pass } = this;
    this.turns++;
    if (!pass || pass.nodes.length === 0 || this.turns % FRONTIER_EVERY === 0 || this.allowance <= 0) return undefined;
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
    state.passMilliseconds += busyMilliseconds;
    if (pass.nodes.length > 0 || pass.batchesOut > 0) return;
    state.ceiling = Math.min(state.ceiling, pass.bound);
    this.nextMilliseconds = GROWTH * pass.milliseconds;
    this.pass = undefined;
  }
}
