import { decide, nothingDecided } from '../../../objective/tally.js';
import type { Dive, Kernel, KernelFactory } from '../../kernel.js';
import { NO_STALL, stallAfter, type Stall } from '../../language.js';
import type { Machine } from '../../machine.js';
import { SplitChooser } from '../../split-chooser.js';
import { settle } from '../exact/settle.js';
import type { Sketch } from '../sketch.js';
import { patience, type NearSpace } from '../space.js';
import { roundingOf, type Bounded, type Bounder, type Orthant, type Scope } from './bounder.js';
import { Columns, planColumns, type Layout } from './columns.js';
import { GateBounder } from './gate-bounder.js';
import { boxOf, centreOf, cut, orthants } from './orthants.js';
import { redundant } from './redundant.js';
import { RowBounder } from './row-bounder.js';

/** With constants no smaller than this, no product in a kernel underflows. */
const NARROWEST = 2 ** -32;
/** Ties are looked for once a stall has doubled the boxes this often. */
const SUSPICIOUS = 3;
/** How much of its patience with a stall the kernel leaves to the finer arithmetic that comes after it. */
const PATIENCE_LEFT = 4;

interface Kept {
  readonly box: Orthant;
  readonly stall: Stall;
}

const undecidedIn = (bounded: Bounded): number => bounded.undecidedPositives + bounded.undecidedNegatives;

/** Branch and bound over float32 boxes. What they are too coarse for goes on to the float64 intervals of the space. */
class NearKernel implements Kernel<Sketch, Kept> {
  readonly redundant = redundant;
  private readonly rows: Bounder;
  private readonly gates: Bounder;
  private readonly chooser = new SplitChooser();
  private sketch!: Sketch;
  private bounder!: Bounder;
  private dive!: Dive;

  constructor(
    private readonly space: NearSpace,
    layout: Layout,
    machine: Machine,
  ) {
    const columns = new Columns(machine, layout);
    this.rows = new RowBounder(machine, layout, columns, space.data.labels);
    this.gates = new GateBounder(machine, layout, columns, space.data);
  }

  search(sketch: Sketch, kept: Kept | undefined, dive: Dive): void {
    this.sketch = sketch;
    this.dive = dive;
    this.bounder = this.bounderFor(sketch);
    this.chooser.reset(sketch.monomials.length);
    const boxes = kept ? [kept.box] : orthants(sketch);
    const stall = kept?.stall ?? NO_STALL;
    const scope = this.bounder.load(sketch);
    if (scope) for (const bounded of this.bound(boxes, scope)) this.descend(bounded, scope, stall, 0);
    else for (const box of boxes) dive.handOver(boxOf(box), nothingDecided(this.space.data.labels), stall);
  }

  bounderFor({ series, polynomials }: Sketch): Bounder {
    return series.kind === 'map' && polynomials.length === 1 ? this.rows : this.gates;
  }

  /** The boxes that are still wanted, the most promising first. */
  private bound(boxes: readonly Orthant[], scope: Scope): Bounded[] {
    const { dive } = this;
    dive.count(boxes.length);
    return this.bounder.bound(boxes, scope, dive).sort((a, b) => this.promise(b) - this.promise(a));
  }

  /** The score if half of the undecided frames came out true. */
  private promise({ tp, fp, undecidedPositives, undecidedNegatives }: Bounded): number {
    return this.dive.score(tp - (undecidedPositives >> 1), fp + (undecidedNegatives >> 1));
  }

  private descend(bounded: Bounded, outer: Scope, stall: Stall, depth: number): void {
    const { bounder, dive, chooser } = this;
    const { box, tp, fp } = bounded;
    if (!dive.wants(tp, fp)) return;
    if (dive.spent()) return dive.keep({ box, stall }, tp, fp);
    const undecided = undecidedIn(bounded);
    const slot = this.slotToSplit(box, depth);
    if (slot < 0 || undecided === 0 || stall.doublings >= patience(undecided) - PATIENCE_LEFT) {
      return dive.handOver(boxOf(box), bounder.tally(bounded, outer), stall);
    }
    const scope = bounder.narrow(bounded, outer);
    this.probe(bounded, scope);
    if (!dive.wants(tp, fp)) return;

    const parts = this.bound(cut(box, slot, bounder.ways), scope);
    let [left, stalled] = [0, 0];
    for (const part of parts) {
      left += undecidedIn(part);
      if (undecidedIn(part) >= undecided) stalled++;
    }
    const longer = stallAfter(stall, stalled);
    if (stall.doublings < SUSPICIOUS && longer.doublings >= SUSPICIOUS && this.settle(bounded, scope)) return;
    for (const part of parts) {
      chooser.descend(depth, slot, (undecided - left / bounder.ways) / bounder.ways, undecidedIn(part));
      this.descend(part, scope, undecidedIn(part) >= undecided ? longer : NO_STALL, depth + 1);
    }
  }

  private slotToSplit(box: Orthant, depth: number): number {
    const resolution = 4 * this.bounder.ways * roundingOf(this.sketch);
    let best = -1;
    for (let slot = 0; 2 * slot < box.length; slot++) {
      const outer = box[2 * slot + 1];
      if (Math.abs(outer - box[2 * slot]) < Math.max(NARROWEST, resolution * Math.abs(outer))) continue;
      if (best < 0 || this.chooser.priority(depth, slot) > this.chooser.priority(depth, best)) best = slot;
    }
    return best;
  }

  /** Tries the middle of a promising box, first in the kernel, since offering a program costs a run on all the data. */
  private probe(bounded: Bounded, scope: Scope): void {
    const { bounder, dive } = this;
    if (!dive.improves(bounded.tp - (bounded.undecidedPositives >> 1), bounded.fp + (bounded.undecidedNegatives >> 1)))
      return;
    const [centre] = bounder.bound([centreOf(bounded.box)], scope, dive);
    if (!centre || !dive.improves(centre.tp - centre.undecidedPositives, centre.fp + centre.undecidedNegatives)) return;
    this.space.probe(this.sketch, boxOf(centre.box), bounder.tally(centre, scope), dive);
  }

  private settle(bounded: Bounded, scope: Scope): boolean {
    const { space, sketch } = this;
    if (this.bounder === this.gates && undecidedIn(bounded) > 200) return false;
    const box = boxOf(bounded.box);
    const coarse = this.bounder.tally(bounded, scope);
    const tally = decide(coarse, space.interpret(sketch, box, coarse.undecided), space.data.labels);
    return settle(sketch, box, tally, 2, space, this.dive);
  }
}

export const nearKernel: KernelFactory<{ maxSize: number }, Layout> = {
  plan: (data, { maxSize }) => planColumns(data, maxSize),
  open: (space, layout, machine) => new NearKernel(space as NearSpace, layout, machine),
};
