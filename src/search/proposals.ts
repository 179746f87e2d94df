// Looks for good programs by small changes to the incumbent, for as long as one of them does better. Every bound is only as
// strong as the score to beat. The proof rests on none of it, so proposals can be dropped at any time.
import { shapeOf } from '../language/constants.js';
import type { SketchDive } from './dive.js';
import { LAST_PATH } from './incumbents.js';
import { decode, encode, type Batch, type Node, type NodeRecord } from './messages.js';
import type { SearchState } from './state.js';

/** A search that takes less of the workers' time than this gets no proposals. */
const LEAST_MILLISECONDS = 300;
/** They may take this share of the workers' time. */
const SHARE_OF_TIME = 0.35;

type Round = Required<Pick<Batch, 'nodes' | 'around'>>;

export class Proposals {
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
    const { best, settings } = this.state;
    if (settings.order !== 'best-first') return undefined;
    if (best.program === this.lastProgram) return undefined;
    this.lastProgram = best.program;
    const sketch = shapeOf(best.program);
    if (sketch === this.lastSketch) return undefined;
    this.lastSketch = sketch;
    return { around: best.program, nodes: [{ size: best.size, bound: Infinity, record: encode({ path: [] }) }] };
  }

  /** The next batch, if the proposals should have it. */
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

/** A worker's side: tries the neighbours of a program until a deadline. One that a whole batch does not finish is left. */
export function tryNeighbours(dive: SketchDive, program: string, { record }: Node, deadline: number): void {
  const { kernel } = dive.context;
  const { from = 0 } = decode<NodeRecord>(record);
  const neighbours = kernel?.neighbours?.(program) ?? [];
  for (let i = from; i < neighbours.length; i++) {
    // A neighbour's place in the grammar is not known.
    dive.focus({ size: neighbours[i].size, path: LAST_PATH });
    dive.sketch = neighbours[i];
    if (kernel!.propose) kernel!.propose(dive.sketch, dive);
    else dive.searchSketch(dive.sketch);
    const isUnfinished = dive.children.splice(0).length > 0;
    if (dive.clock.isOver || dive.isStopped || performance.now() > deadline)
      return dive.hold({ path: [], from: isUnfinished && i > from ? i : i + 1 });
  }
}
