import type { Stall } from '../space.js';
import { clamp, type Bounds } from '../tokens.js';
import type { Grid } from './grid.js';

export type Box = readonly Bounds[];

/** What is known of one constant of a sketch. */
export interface Axis {
  readonly grid: Grid;
  /** Where its values are likely to matter: its bounds, or just beyond the data where those are infinite. */
  readonly extent: Bounds;
}

/** With no more undecided examples than this, finding an exact cut costs less than halving towards it. */
const FEW = 16;

const isOutside = ({ lo, hi }: Bounds, { extent }: Axis): boolean => lo < extent.lo || hi > extent.hi;

/** The part of an interval that lies nearest to where its values matter. */
export function nearestPart(bounds: Bounds, { extent }: Axis): Bounds {
  return { lo: clamp(extent.lo, bounds), hi: clamp(extent.hi, bounds) };
}

function width(bounds: Bounds, axis: Axis): number {
  const { lo, hi } = axis.grid.finite(bounds);
  const scale = isOutside(bounds, axis) ? Math.max(-lo, hi) : 0;
  return (hi / 2 - lo / 2) / Math.max(axis.extent.hi / 2 - axis.extent.lo / 2, scale);
}

/** The slots that can be split, the widest first. */
function byWidth(box: Box, axes: readonly Axis[]): number[] {
  const open = [...box.keys()].filter((slot) => box[slot].lo < box[slot].hi);
  return open.sort((a, b) => width(box[b], axes[b]) - width(box[a], axes[a]));
}

const replaced = (box: Box, slot: number, parts: readonly Bounds[]): Box[] => parts.map((part) => box.with(slot, part));

/** An infinite interval is first split just beyond the data's range. */
function cutAtExtent(box: Box, axes: readonly Axis[]): Box[] | undefined {
  for (const [slot, { grid, extent }] of axes.entries()) {
    const { lo, hi } = box[slot];
    if (lo < extent.lo && hi >= extent.lo) return replaced(box, slot, grid.cut(box[slot], grid.below(extent.lo)));
    if (hi > extent.hi && lo <= extent.hi) return replaced(box, slot, grid.cut(box[slot], extent.hi));
  }
  return undefined;
}

/** Halves the widest interval. */
export function halve(box: Box, axes: readonly Axis[]): Box[] {
  const [slot] = byWidth(box, axes);
  if (slot === undefined) return [];
  const { grid } = axes[slot];
  const bounds = grid.finite(box[slot]);
  const parts = isOutside(bounds, axes[slot])
    ? grid.cut(bounds, grid.between(bounds.lo, bounds.hi) ?? bounds.lo)
    : grid.halves(bounds);
  return cutAtExtent(box, axes) ?? replaced(box, slot, parts);
}

/** Cuts off the longest stretch from one end of an interval over which `decided` holds, as it does at that end. */
function cutAtChange(bounds: Bounds, fromLow: boolean, grid: Grid, decided: (part: Bounds) => boolean): Bounds[] {
  const whole = grid.finite(bounds);
  if (decided(whole)) return [whole];
  let { lo, hi } = whole;
  for (let x = grid.between(lo, hi); x !== undefined; x = grid.between(lo, hi)) {
    if (fromLow ? decided({ lo: whole.lo, hi: x }) : !decided({ lo: x, hi: whole.hi })) lo = x;
    else hi = x;
  }
  return grid.cut(bounds, lo);
}

/**
 * Splits a constant that one undecided example depends on, since splitting any other only doubles the work. Midpoints
 * never part two tied values, so when they decide nothing, the cut is made exactly where that example's answer changes.
 * `decides` tests the example on a box.
 */
export function split(
  box: Box,
  axes: readonly Axis[],
  undecided: number,
  stall: Stall,
  decides: (box: Box) => boolean,
): Box[] {
  const first = cutAtExtent(box, axes);
  if (first) return first;
  // If a tie depends on two constants at once, exact cuts only ever take thin slices. So every eighth split halves.
  if (stall.splits % 8 === 7) return halve(box, axes);
  let narrowed = box;
  for (const slot of byWidth(box, axes)) {
    const { grid, extent } = axes[slot];
    const fromLow = box[slot].lo >= extent.lo;
    const end = fromLow ? box[slot].lo : box[slot].hi;
    narrowed = narrowed.with(slot, { lo: end, hi: end });
    if (!decides(narrowed)) continue;
    if (stall.splits === 0 && undecided > FEW && !isOutside(box[slot], axes[slot]))
      return replaced(box, slot, grid.halves(box[slot]));
    const decided = (part: Bounds): boolean => decides(narrowed.with(slot, part));
    return replaced(box, slot, cutAtChange(box[slot], fromLow, grid, decided));
  }
  return [];
}
