import { shortestInside } from '../../domain/float.js';
import { halves, middle, point, type Range } from '../../domain/range.js';
import { decide, type Tally } from '../../objective/tally.js';
import { patience, type Goal, type Program, type Space, type Stall } from '../space.js';
import { mayRunAway, pathsRuleOut } from './bounds/paths.js';
import { constantsAt, scaleOfMonomial, type Box } from './boxes.js';
import { settle } from './exact/settle.js';
import { programOf } from './interpreter.js';
import { NearPrograms } from './programs.js';
import { complete, printings, realise } from './realise.js';
import type { Sketch } from './sketch.js';
import { tidy } from './tidy.js';

function splittable({ lo, hi }: Range): boolean {
  return hi - lo > Math.max(2 ** -44 * Math.max(-lo, hi), 2 ** -100);
}

/** Outputs are often exactly 0 where a constant is −1, 0 or 1. Halving never isolates such an end, so it is cut off. */
function peel(r: Range): Range[] | undefined {
  if (r.lo === r.hi) return undefined;
  if (!r.loOpen && Number.isInteger(r.lo)) return [point(r.lo), { ...r, loOpen: true }];
  if (!r.hiOpen && Number.isInteger(r.hi)) return [{ ...r, hiOpen: true }, point(r.hi)];
  return undefined;
}

export class NearSpace extends NearPrograms implements Space<Sketch, Box> {
  halve(sketch: Sketch, box: Box): Box[] {
    const widest = this.widest(sketch, box);
    return widest === undefined ? [] : halves(box[widest]).map((half) => box.with(widest, half));
  }

  sample(sketch: Sketch, box: Box): Program {
    const [lows, highs] = (['lo', 'hi'] as const).map((end) => {
      const corner = box.map((r, slot) => (slot < sketch.monomials.length ? r[end] : middle(r)));
      return constantsAt(sketch, corner, this.scales);
    });
    const constants = lows.map((lo, slot) => shortestInside(lo, highs[slot]));
    return programOf(complete(sketch, constants, this.data));
  }

  tidy(text: string, late: () => boolean, sketch?: Sketch): string {
    return tidy(text, this.data, late, sketch);
  }

  /** The slot whose interval moves the outputs most, if any can be split. */
  private widest({ monomials }: Sketch, box: Box): number | undefined {
    let widest: number | undefined;
    let greatest = -Infinity;
    box.forEach((r, slot) => {
      const monomial = monomials[slot];
      const unit = monomial?.given ? scaleOfMonomial(monomial, this.scales) / (monomial.gauge?.divisor ?? 1) : 1;
      const width = (r.hi - r.lo) * unit;
      if (splittable(r) && width > greatest) {
        widest = slot;
        greatest = width;
      }
    });
    return widest;
  }

  probe(sketch: Sketch, box: Box, tally: Tally, goal: Goal): void {
    const centre = box.map(middle);
    const known = decide(tally, this.interpret(sketch, centre.map(point), tally.undecided), this.data.labels);
    const fp = known.fp + known.undecided.length - known.undecidedPositives;
    if (!goal.improves(known.tp, fp)) return;
    realise(
      sketch,
      printings(sketch, centre, this.scales, this.data.labels.length),
      goal.score(known.tp, fp),
      this.data,
      goal,
    );
  }

  split(sketch: Sketch, box: Box, tally: Tally, stall: Stall, goal: Goal): Box[] {
    const undecided = tally.undecided.length;
    const widest = this.widest(sketch, box);
    const conceded = goal.conceded(tally.tp + tally.undecidedPositives, tally.fp);
    const last = widest === undefined || undecided === 0 || stall.doublings >= patience(undecided, conceded);
    const stalled = stall.splits >= 4 && Number.isInteger(Math.log2(stall.splits));
    if ((last || stalled) && mayRunAway(sketch) && pathsRuleOut(sketch, box, this, goal)) return [];
    if (
      (last || stalled) &&
      settle(sketch, box, tally, last && !conceded ? 64 : Math.min(64, stall.splits + 1), this, goal)
    )
      return [];
    if (undecided > 0 && (last || stall.splits >= 2)) {
      for (const [slot, r] of box.entries()) {
        const parts = peel(r);
        if (parts) return parts.map((part) => box.with(slot, part));
      }
    }
    if (!last && widest !== undefined) return halves(box[widest]).map((half) => box.with(widest, half));
    goal.giveUp(tally.tp + tally.undecidedPositives, tally.fp);
    return [];
  }
}
