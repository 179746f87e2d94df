// Bounds for a fan of lines in the plane. A frame is true if its projection, ±main ± slope · side, reaches a threshold.
// One of the two features is the main one, so that the slope lies between 0 and 1.
import { getOrCreate } from '../../../../base/objects.js';
import type { Fan, Sweep } from '../../kernel/fan.js';
import { CELL, type Axis } from './cells.js';

/** The lines of a fan. They have these signs, and a slope from `first` to `last`. */
interface Lines {
  /** 0 if the main feature is x, and 1 if it is y. */
  readonly main: number;
  readonly mainSign: number;
  readonly sideSign: number;
  readonly first: number;
  readonly last: number;
}

export function linesOf({ weights }: Fan): Lines {
  const main = Math.abs(weights[0]) === 1 ? 0 : 1;
  const [inner, outer] = weights.slice(2 - 2 * main);
  return {
    main,
    mainSign: weights[2 * main],
    sideSign: outer < 0 ? -1 : 1,
    first: Math.abs(inner),
    last: Math.abs(outer),
  };
}

/** The cells that a fan leaves undecided, by their offsets, and the counts of those that are true for all its lines. */
export interface Undecided {
  readonly offsets: Int32Array;
  readonly tp: number;
  readonly fp: number;
}

export interface CellSweep extends Sweep {
  readonly undecided: Undecided;
}

export interface Plane {
  readonly axes: readonly Axis[];
  readonly cells: Float64Array;
}

/** Thousands of times the rounding of a few operations, relative to the largest value. */
const ROUNDING = 1e-12;

/** No projection is this far from 0, so the thresholds within it include those that all frames pass, and that none does. */
export const reachOf = ([x, y]: readonly Axis[]): number => 2 * (1 + x.reach + y.reach);

/** Projections are widened by this, which exceeds the rounding both of the sweep's arithmetic and of the program's. */
export const slackOf = (axes: readonly Axis[]): number => ROUNDING * reachOf(axes);

export function sweep(
  fan: Fan,
  { axes, cells }: Plane,
  known: Undecided,
  steps: number,
  slack: number = slackOf(axes),
): Omit<CellSweep, 'wanted'> {
  const { main, mainSign, sideSign, first, last } = linesOf(fan);
  const { low, high } = fan;
  // These are the places, within a cell, of the ends that give the highest projection. The other ends lie beside them.
  const mainTop = 2 * main + (mainSign > 0 ? 1 : 0);
  const sideTop = 2 * (1 - main) + (sideSign > 0 ? 1 : 0);
  const mainMiddle = axes[main].middle;
  const sideMiddle = axes[1 - main].middle;
  const mainScale = mainSign / axes[main].spread;
  const sideScale = sideSign / axes[1 - main].spread;
  const stepsPerUnit = steps / (high - low);
  const tps = new Int32Array(steps + 1);
  const fps = new Int32Array(steps + 1);
  const offsets = new Int32Array(known.offsets.length);
  let { tp, fp } = known;
  let left = 0;
  for (let i = 0; i < offsets.length; i++) {
    const at = known.offsets[i];
    const sideMost = sideScale * (cells[at + sideTop] - sideMiddle);
    const most = mainScale * (cells[at + mainTop] - mainMiddle) + sideMost * (sideMost > 0 ? last : first) + slack;
    if (most < low) continue;
    const sideLeast = sideScale * (cells[at + (sideTop ^ 1)] - sideMiddle);
    const least =
      mainScale * (cells[at + (mainTop ^ 1)] - mainMiddle) + sideLeast * (sideLeast > 0 ? first : last) - slack;
    if (least >= high) {
      tp += cells[at + 4];
      fp += cells[at + 5];
      continue;
    }
    offsets[left] = at;
    left++;
    // A positive may pass in every step that begins at or below its most. A negative must in every step that ends below its least.
    tps[Math.min(steps, 1 + Math.floor((most - low) * stepsPerUnit))] += cells[at + 4];
    const lastPassed = Math.min(steps, Math.floor((least - low) * stepsPerUnit));
    if (lastPassed > 0) fps[lastPassed] += cells[at + 5];
  }
  tps[steps] += tp;
  fps[steps] += fp;
  for (let step = steps - 1; step > 0; step--) {
    tps[step] += tps[step + 1];
    fps[step] += fps[step + 1];
  }
  return { undecided: { offsets: offsets.subarray(0, left), tp, fp }, tps, fps };
}

export function nothingKnown(cells: Float64Array): Undecided {
  const offsets = new Int32Array(cells.length / CELL);
  for (let i = 0; i < offsets.length; i++) offsets[i] = CELL * i;
  return { offsets, tp: 0, fp: 0 };
}

/** Whether all the undecided cells have one and the same value of the main feature. */
export function shareMainValue(main: number, cells: Float64Array, { offsets }: Undecided): boolean {
  const value = cells[offsets[0] + 2 * main];
  return offsets.every((at) => cells[at + 2 * main] === value && cells[at + 2 * main + 1] === value);
}

/** Whether both features are equal in all the undecided frames, as one animal's speed and the higher speed often are. */
export function lieOnDiagonal(points: Float64Array, { offsets }: Undecided): boolean {
  return offsets.every((at) => points[at] === points[at + 2]);
}

/** The undecided frames, of which those at one point make a group, as no line parts them. */
export function groupsOf(points: Float64Array, { offsets }: Undecided): { positives: number; negatives: number }[] {
  const groups = new Map<string, { positives: number; negatives: number }>();
  for (const at of offsets) {
    const group = getOrCreate(groups, `${points[at]} ${points[at + 2]}`, () => ({ positives: 0, negatives: 0 }));
    group.positives += points[at + 4];
    group.negatives += points[at + 5];
  }
  return [...groups.values()];
}
