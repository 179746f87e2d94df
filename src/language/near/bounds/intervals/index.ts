// Branch and bound over boxes of constants, by interval arithmetic in float32. Each constant is widened by the worst
// rounding error of the kernel, so a frame that it decides is decided so in real arithmetic too.
import { decide, nothingDecided } from '../../../../objective/tally.js';
import type { Bound, Meter } from '../../../bound.js';
import type { Dive } from '../../../kernel.js';
import { NO_STALL, patience, stallAfter, type Stall } from '../../../space.js';
import { SplitChooser } from '../../../split-chooser.js';
import { settle } from '../../exact/settle.js';
import type { Columns, Layout } from '../../kernel/columns.js';
import type { NearMachine } from '../../kernel/exports.js';
import { boxOf, centreOf, cut, type KeptBox } from '../../kernel/orthants.js';
import type { Sketch } from '../../sketch.js';
import type { NearSpace } from '../../space.js';
import { COARSE_CELLS, mayRunAway, pathsRuleOut } from '../paths.js';
import { NARROWEST, roundingOf, type Bounded, type Bounder, type Orthant, type Scope } from './bounder.js';
import { GateBounder } from './gate-bounder.js';
import { bestMiddle } from './proposals.js';
import { RowBounder } from './row-bounder.js';
import { coverOf, SketchedBounder } from './sketched.js';

export const INTERVALS: Bound = { name: 'intervals', appliesTo: 'a box of constants in any sketch' };

/** If a fold or a sketch with indicators is still open after this many splits, or outlasts its batch, a good program is looked for in it. */
const SPLITS_BEFORE_PROPOSING = 120;
/** On long data, every sketch outlasts its batch. That stops being a reason once this many proposals in a row were in vain. */
const MOST_IDLE_PROPOSALS = 1;
/** A stalled box goes on to float64 intervals this many splits before it would be given up, as they may yet decide it. */
const PATIENCE_LEFT = 2;

/** After this many idle doublings, a fold that may run away is bounded by its paths. */
const BLURRED_AFTER = 3;
/**
 * Where such a fold is chaotic, intervals leave many frames undecided in even the smallest box, and coarse paths rule out
 * wide ones. They are tried after this many splits, where this share is undecided. They cost far more than a split, so a
 * failure uses up a try, and a success or many splits earn one.
 */
const CHAOTIC_AFTER = 30;
const CHAOTIC_SHARE = 1 / 8;
const FIRST_TRIES = 6;
const TRIES_FOR_SPLIT = 1 / 25;

/** Whether to try exact arithmetic. With many undecided frames that is costly, and a few idle splits are nothing unusual. */
function suggestsTies({ splits, doublings }: Stall, undecided: number): boolean {
  return undecided <= 32 ? splits >= 3 || doublings >= 2 : doublings >= 3;
}

const undecidedIn = (bounded: Bounded): number => bounded.undecidedPositives + bounded.undecidedNegatives;

/** What float32 is too coarse for goes on to the float64 intervals of the space. */
export class BoxSearch {
  private readonly rows: Bounder;
  private readonly gates: Bounder;
  private readonly chooser = new SplitChooser();
  private sketch!: Sketch;
  private bounder!: Bounder;
  private usesGates = false;
  private dive!: Dive;
  private splits = 0;
  /** Present while a program may yet be proposed for the whole sketch. */
  private everything: Scope | undefined;
  private idleProposals = 0;
  private pathTries = 0;

  constructor(
    private readonly space: NearSpace,
    layout: Layout,
    machine: NearMachine,
    columns: Columns,
    private readonly meter: Meter,
  ) {
    this.rows = new RowBounder(machine, layout, columns, space.data.labels);
    this.gates = new GateBounder(machine, layout, columns, space.data);
  }

  /** Searches some orthants of a sketch. A box that was kept comes with its stall. */
  search(sketch: Sketch, boxes: readonly Orthant[], dive: Dive, stallSoFar?: Stall): void {
    const stall = stallSoFar ?? NO_STALL;
    this.sketch = sketch;
    this.dive = dive;
    const bounder = this.bounderFor(sketch);
    this.usesGates = bounder === this.gates;
    const given = sketch.monomials.some((monomial) => monomial.given);
    this.bounder = given ? new SketchedBounder(bounder, this.space.scales) : bounder;
    const scope = boxes.length > 0 && this.meter.isOn ? this.bounder.load(sketch) : undefined;
    if (!scope) return boxes.forEach((box) => dive.handOver(boxOf(box), nothingDecided(this.space.data.labels), stall));
    // A box that was kept has outlasted a batch, so its paths are tried at once.
    this.splits = stallSoFar ? CHAOTIC_AFTER : 0;
    this.everything = this.usesGates && !stallSoFar ? scope : undefined;
    this.pathTries = stallSoFar ? Math.max(1, this.pathTries) : FIRST_TRIES;
    this.chooser.reset(boxes[0].length / 2);
    for (const root of this.bound(boxes, scope)) this.descend(root, scope, stall, 0);
  }

  bounderFor({ series, polynomials }: Sketch): Bounder {
    return series.kind === 'map' && polynomials.length === 1 ? this.rows : this.gates;
  }

  /** The boxes that are still wanted, the most promising first. */
  private bound(boxes: readonly Orthant[], scope: Scope): Bounded[] {
    const { dive } = this;
    dive.count(boxes.length);
    const wanted = this.meter.timed(() => this.bounder.bound(boxes, scope, dive));
    this.meter.count(boxes.length, boxes.length - wanted.length, () => ({
      boxes: boxes.filter((box) => !wanted.some((each) => each.box === box)).map(boxOf),
    }));
    return wanted.sort((a, b) => this.promise(b) - this.promise(a));
  }

  /** The score if half of the undecided frames came out true. */
  private promise({ tp, fp, undecidedPositives, undecidedNegatives }: Bounded): number {
    return this.dive.score(tp - (undecidedPositives >> 1), fp + (undecidedNegatives >> 1));
  }

  private descend(bounded: Bounded, outer: Scope, stall: Stall, depth: number): void {
    const { bounder, dive, chooser } = this;
    const { box, tp, fp } = bounded;
    if (!dive.wants(tp, fp)) return;
    const isSpent = dive.spent();
    if (
      this.splits >= SPLITS_BEFORE_PROPOSING ||
      (isSpent && this.splits > 1 && this.idleProposals < MOST_IDLE_PROPOSALS)
    )
      this.propose();
    if (isSpent) return dive.keep({ box: boxOf(box), stall } satisfies KeptBox, tp, fp);
    const undecided = undecidedIn(bounded);
    const slot = this.slotToSplit(box, depth);
    const isStuck =
      stall.doublings > 0 && stall.doublings >= patience(undecided, dive.conceded(tp, fp)) - PATIENCE_LEFT;
    if (slot === undefined || undecided === 0 || isStuck) {
      return dive.handOver(boxOf(box), bounder.tally(bounded, outer), stall);
    }
    if (this.isRuledOutAsChaotic(bounded)) return;
    const scope = bounder.narrow(bounded, outer);
    this.splits++;
    this.probe(bounded, scope);
    if (!dive.wants(tp, fp)) return;

    const parts = this.bound(cut(box, slot, bounder.ways), scope);
    let left = 0;
    let stalled = 0;
    for (const part of parts) {
      left += undecidedIn(part);
      if (undecidedIn(part) >= undecided) stalled++;
    }
    const longer = stallAfter(stall, stalled);
    const suspect = stalled > 0 && suggestsTies(longer, undecided) && !suggestsTies(stall, undecided);
    if (suspect && this.settle(bounded, scope)) return;
    const isBlurred = stalled > 1 && longer.doublings >= BLURRED_AFTER && mayRunAway(this.sketch);
    if (isBlurred && pathsRuleOut(this.sketch, boxOf(box), this.space, dive)) return;
    for (const part of parts) {
      chooser.descend(depth, slot, (undecided - left / bounder.ways) / bounder.ways, undecidedIn(part));
      this.descend(part, scope, undecidedIn(part) >= undecided ? longer : NO_STALL, depth + 1);
    }
  }

  private isRuledOutAsChaotic(bounded: Bounded): boolean {
    const { sketch, space } = this;
    if ((this.splits < CHAOTIC_AFTER && !this.dive.meters.switches.isForced) || !mayRunAway(sketch)) return false;
    this.pathTries += TRIES_FOR_SPLIT;
    if (this.pathTries < 1 || undecidedIn(bounded) < CHAOTIC_SHARE * space.data.labels.length) return false;
    const isRuledOut = pathsRuleOut(sketch, boxOf(bounded.box), space, this.dive, COARSE_CELLS);
    this.pathTries += isRuledOut ? 1 : -1;
    return isRuledOut;
  }

  private slotToSplit(box: Orthant, depth: number): number | undefined {
    const resolution = 4 * this.bounder.ways * roundingOf(this.sketch);
    let best: number | undefined;
    for (let slot = 0; 2 * slot < box.length; slot++) {
      const outer = box[2 * slot + 1];
      if (Math.abs(outer - box[2 * slot]) < Math.max(NARROWEST, resolution * Math.abs(outer))) continue;
      if (best === undefined || this.chooser.priority(depth, slot) > this.chooser.priority(depth, best)) best = slot;
    }
    return best;
  }

  /** Tries the middle of a promising box, first in the kernel, since offering a program costs a run on all the data. */
  private probe(bounded: Bounded, scope: Scope): void {
    const { bounder, dive } = this;
    if (!dive.improves(bounded.tp - (bounded.undecidedPositives >> 1), bounded.fp + (bounded.undecidedNegatives >> 1)))
      return;
    const [centre] = bounder.bound([centreOf(bounded.box)], scope, dive);
    if (centre) this.offer(centre, scope);
  }

  private propose(): void {
    const { everything, sketch, space, bounder, dive } = this;
    this.everything = undefined;
    if (!everything || dive.isStopped) return;
    const isBetter = this.offer(
      bestMiddle(coverOf(sketch, space.scales).orthants, bounder, everything, dive.score),
      everything,
    );
    this.idleProposals = isBetter ? 0 : this.idleProposals + 1;
  }

  /** Says whether the point beats the incumbent. */
  private offer(point: Bounded, scope: Scope): boolean {
    if (!this.dive.improves(point.tp - point.undecidedPositives, point.fp + point.undecidedNegatives)) return false;
    this.space.probe(this.sketch, boxOf(point.box), this.bounder.tally(point, scope), this.dive);
    return true;
  }

  private settle(bounded: Bounded, scope: Scope): boolean {
    const { space, sketch } = this;
    if (this.usesGates && undecidedIn(bounded) > 200) return false;
    const box = boxOf(bounded.box);
    const coarse = this.bounder.tally(bounded, scope);
    const tally = decide(coarse, space.interpret(sketch, box, coarse.undecided), space.data.labels);
    return settle(sketch, box, tally, 2, space, this.dive);
  }
}
