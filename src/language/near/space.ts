import { halves, middle, point, range, type Range } from '../../domain/range.js';
import { decide, type Tally } from '../../objective/tally.js';
import type { Choices } from '../choices.js';
import type { Goal, Space, Stall, Training } from '../language.js';
import { interpret, type Box } from './abstract.js';
import { settle } from './exact/settle.js';
import { printings, realise } from './realise.js';
import { scalesOf } from './scales.js';
import { buildSketch, MIN_SERIES, scaleSlots, type Sketch } from './sketch.js';

const FULL = range(-1, 1);

/**
 * How many doublings without progress a box is worth. Beyond that it lies along a tie that halving cannot resolve. Once
 * a bound as high has been given up, resolving it could not complete the proof either, and it is worth far fewer.
 */
export function patience(undecided: number, conceded: boolean): number {
  return (conceded ? 4 : 12) + Math.log2(undecided);
}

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

export class NearSpace implements Space<Sketch, Box> {
  readonly minSize = MIN_SERIES;
  readonly scales: readonly number[];
  private readonly features: readonly number[];

  constructor(
    readonly data: Training,
    readonly maxSize: number,
  ) {
    this.scales = scalesOf(data);
    this.features = [...data.features.keys()];
  }

  build(size: number, choices: Choices, features = this.features): Sketch {
    return buildSketch(size, choices, features);
  }

  /** For each polynomial, each face of its box (see `scaleSlots`) and the case where those constants are all 0. */
  boxes(sketch: Sketch): Box[] {
    let boxes: Box[] = [sketch.monomials.map(() => FULL)];
    for (const slots of sketch.polynomials.map(scaleSlots)) {
      boxes = boxes.flatMap((box) => [
        ...slots.flatMap((slot) => [box.with(slot, point(1)), box.with(slot, point(-1))]),
        box.map((r, slot) => (slots.includes(slot) ? point(0) : r)),
      ]);
    }
    return boxes;
  }

  interpret(sketch: Sketch, box: Box | undefined, frames: Int32Array): Uint8Array {
    return interpret(sketch, box ?? sketch.monomials.map(() => FULL), this.data, this.scales, frames);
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
    let widest = -1;
    box.forEach((r, slot) => {
      if (splittable(r) && (widest < 0 || r.hi - r.lo > box[widest].hi - box[widest].lo)) widest = slot;
    });
    const conceded = goal.conceded(tally.tp + tally.undecidedPositives, tally.fp);
    const last = widest < 0 || undecided === 0 || stall.doublings >= patience(undecided, conceded);
    const stalled = stall.splits >= 4 && Number.isInteger(Math.log2(stall.splits));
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
    if (!last) return halves(box[widest]).map((half) => box.with(widest, half));
    goal.giveUp(tally.tp + tally.undecidedPositives, tally.fp);
    return [];
  }
}
