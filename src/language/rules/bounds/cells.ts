// A box of thresholds has at most the positives that pass its loosest corner, and at least the negatives that pass its
// strictest. One pass over the columns of its terms counts all rows at every corner of a grid. The grid is laid over the
// box, and then over what is left of it, until its steps are single cells. Few boxes are left, so few terms need full tables.
import type { Bound, Meter, Sampler } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import { MOST_AXES, shiftOf, type BoxSearch } from '../cells/box-search.js';
import type { Span } from '../cells/tables.js';

export const CELL_GRIDS: Bound = {
  name: 'cells',
  appliesTo: 'rules of one clause with up to three conditions, from 16,384 labelled examples on',
};

type Box = readonly Span[];

const widthOf = ({ loose, strict }: Span): number => strict - loose;

/** How many times its spans could be halved before a grid's steps are single cells. */
const coarsenessOf = (box: Box): number => box.reduce((sum, span) => sum + shiftOf(span, box.length), 0);

function halvesOf(box: Box): Box[] {
  const widest = box.reduce((a, b) => (widthOf(b) > widthOf(a) ? b : a));
  const middle = (widest.loose + widest.strict) >> 1;
  const place = box.indexOf(widest);
  return [box.with(place, { ...widest, strict: middle }), box.with(place, { ...widest, loose: middle })];
}

export class CellBound {
  constructor(
    private readonly search: BoxSearch,
    private readonly meter: Meter,
  ) {}

  /** The parts of a box that may hold a wanted rule. Each is bounded when it is asked for, against the target of that time. */
  *openParts(box: Box, dive: FamilyDive, sampleOf: (part: Box) => Sampler): Iterable<Box> {
    if (box.length > MOST_AXES) return yield box;
    dive.count(1);
    const left = this.meter.timed(() => this.search.byGrids(box, dive));
    this.meter.count(1, left ? 0 : 1, sampleOf(box));
    if (!left) return;
    if (coarsenessOf(box) === 0) return yield left;
    const parts = coarsenessOf(left) < coarsenessOf(box) ? [left] : halvesOf(left);
    for (const part of parts) yield* this.openParts(part, dive, sampleOf);
  }
}
