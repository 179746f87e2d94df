// Looks for good programs by small changes to the incumbent, for as long as one of them does better. Every bound is only as
// strong as the score to beat. The proof rests on none of it, so a climb can be dropped at any time.
import { encode, type Batch, type Node } from './messages.js';
import { featuresUsedBy } from './problem.js';
import type { SearchState } from './state.js';

/** A search that takes less of the workers' time than this gets no climb. */
const LEAST_MILLISECONDS = 300;
/** The climb may take this share of the workers' time. */
const SHARE_OF_TIME = 0.35;

type Round = Required<Pick<Batch, 'nodes' | 'around'>>;

export class Climb {
  /** What is left of the round that goes through the neighbours of one program. */
  private round: Round | undefined;
  private lastSketch = '';
  private lastProgram = '';
  private isOut = false;
  private milliseconds = 0;

  constructor(private readonly state: SearchState) {}

  /** Whether it may yet find a better program. */
  get isUnderWay(): boolean {
    return this.round !== undefined;
  }

  /** Begins a round, unless the incumbent differs only in its constants from that of the last. */
  private begin(): Round | undefined {
    const { problem, best, settings } = this.state;
    if (problem.limits.sketch !== undefined || settings.order !== 'best-first') return undefined;
    if (best.program === this.lastProgram) return undefined;
    this.lastProgram = best.program;
    const sketch = `${featuresUsedBy(best.program, problem)} ${best.program.replace(/[\d.e+-]/g, '')}`;
    if (sketch === this.lastSketch) return undefined;
    this.lastSketch = sketch;
    return { around: best.program, nodes: [{ size: best.size, bound: Infinity, record: encode({ path: [] }) }] };
  }

  /** The next batch, if the climb should have it. */
  next(): Round | undefined {
    const { workerMilliseconds } = this.state;
    if (this.isOut || workerMilliseconds < LEAST_MILLISECONDS) return undefined;
    this.round ??= this.begin();
    if (!this.round || this.milliseconds > SHARE_OF_TIME * workerMilliseconds) return undefined;
    this.isOut = true;
    return this.round;
  }

  takeBack(around: string, nodes: readonly Node[], milliseconds: number): void {
    this.isOut = false;
    this.milliseconds += milliseconds;
    this.round = nodes.length > 0 ? { around, nodes } : undefined;
  }
}
