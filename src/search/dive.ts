import type { Brief, Checker } from '../check/checker.js';
import { REDUNDANCY, type Meters } from '../language/bound.js';
import type { Dive, Kernel } from '../language/kernel.js';
import type { Stall } from '../language/space.js';
import type { Contour } from '../objective/contour.js';
import { nothingDecided, type Tally } from '../objective/tally.js';
import { isStopped, isWorkerIdle, type Clock } from './batch-clock.js';
import { branch, wholeSketch, type Split } from './branch.js';
import { Incumbents } from './incumbents.js';
import { encode, type Batch, type Node, type NodeRecord } from './messages.js';
import type { Problem } from './problem.js';
import { Pruner } from './pruner.js';
import type { Suspect } from './suspects.js';

/** What a worker keeps from one batch to the next. */
export interface WorkerContext extends Problem {
  readonly kernel: Kernel | undefined;
  readonly signals: Int32Array;
  readonly contour: Contour;
  readonly meters: Meters;
  /** Present if the bounds are audited. */
  readonly audit?: { watch(dive: SketchDive): Suspect[] };
  /** Present if a certificate is written or checked. */
  readonly brief?: Brief;
  checker?: Checker;
}

/** Searches the constants of one sketch at a time: by the kernel, and by the plain interpreter where that leaves off. */
export class SketchDive extends Pruner implements Dive {
  /** What has been left open. */
  readonly children: Node[] = [];
  /** The bound of the node in hand. It holds for all below it. */
  ceiling = Infinity;
  sketch: unknown;

  constructor(
    readonly context: WorkerContext,
    batch: Pick<Batch, 'incumbents' | 'epsilon' | 'cutOff' | 'givenUp'>,
    public clock: Clock,
  ) {
    super(context.score, new Incumbents(batch.incumbents), batch.epsilon, context.meters);
    this.cutOff = batch.cutOff ?? -Infinity;
    for (const [size, bound] of batch.givenUp ?? []) this.givenUp.set(size, bound);
  }

  /** Searches a sketch without structural holes, which is at the place in focus: all of it, or a box of it. */
  searchSketch(sketch: unknown, box?: unknown): void {
    const { kernel } = this.context;
    this.sketch = sketch;
    if (kernel) kernel.search(sketch, box, this);
    else this.decline();
  }

  /** Whether the sketch at the place in focus can be left out, as another predicts alike. */
  isRedundant(sketch: unknown): boolean {
    const { kernel } = this.context;
    if (!kernel) return false;
    return this.meters.of(REDUNDANCY).rulesOut(
      () => kernel.redundant(sketch),
      () => ({ path: this.place.path }),
    );
  }

  /** Goes on with the plain interpreter, testing only the examples that are still undecided. */
  refine(parts: Split, bound: number, known: Tally = nothingDecided(this.context.data.labels)): void {
    if (!this.wantsBound(bound)) return;
    if (this.clock.spent(true)) return this.hold({ path: this.place.path, parts }, bound);
    const opens = branch(this.context, this.sketch, parts, known, this);
    for (const open of opens.sort((a, b) => b.bound - a.bound))
      this.refine(open.split, Math.min(bound, open.bound), open.tally);
  }

  /** Leaves a node of the size in focus open. */
  hold(record: NodeRecord, bound = Infinity): void {
    this.children.push({ size: this.place.size, bound: Math.min(this.ceiling, bound), record: encode(record) });
  }

  count(boxes: number): void {
    this.nodes += boxes;
  }

  fpLimit(tp: number): number {
    return this.context.contour.fpLimit(tp, Math.max(this.scoreToBeat, this.cutOff));
  }

  tpNeeded(fp: number): number {
    return this.context.contour.tpNeeded(fp, Math.max(this.scoreToBeat, this.cutOff));
  }

  fpLimits(): Int32Array {
    return this.context.contour.fpLimitsFor(this.lowestWanted(this.ceiling));
  }

  get isStopped(): boolean {
    return isStopped(this.context.signals);
  }

  get isAwaited(): boolean {
    return isWorkerIdle(this.context.signals);
  }

  spent(): boolean {
    return this.clock.spent();
  }

  keep(box: unknown, tp: number, fp: number): void {
    this.hold({ path: this.place.path, box }, this.score(tp, fp));
  }

  decline(): void {
    this.refine(wholeSketch(this.context.space, this.sketch), this.ceiling);
  }

  handOver(box: unknown, tally: Tally, stall: Stall): void {
    const bound = this.score(tally.tp + tally.undecidedPositives, tally.fp);
    this.refine({ boxes: [box], undecided: stall.splits > 0 ? 0 : Infinity, stall }, bound, tally);
  }
}
