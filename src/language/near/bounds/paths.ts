// A fold with a power of `acc` can have a tipping point, beyond which `acc` runs away. However small a box around it is, the
// interval of `acc` then holds both fates for the rest of the trajectory. This bound follows the fates apart. The values of
// `acc` are cut into cells, and dynamic programming finds the best path through the cells that the box allows.
import { firstWhere } from '../../../base/bisect.js';
import { negativesIn, positivesIn } from '../../../objective/objective.js';
import type { Bound } from '../../bound.js';
import type { Goal, Training } from '../../space.js';
import { coefficientsOf, type Box } from '../boxes.js';
import type { Sketch } from '../sketch.js';
import { hardFirst } from './hard-first.js';

export const PATHS: Bound = {
  name: 'paths',
  appliesTo: 'a `fold` with a power of `acc`, where intervals decide little',
};

/** How many cells there are. On a wide box the cost grows with the square of that. */
const FINE_CELLS = 64;
export const COARSE_CELLS = 8;
/** Several times the rounding of a product of features, for each unit of the sketch's size. */
const ROUNDING = 2 ** -50;
const UNDERFLOW = 1e-290;
/** An end nearer 0 is held below this, so that only outer ends overflow and no sum is ∞ − ∞. */
const HUGE = 1e150;
/** The worth of a positive is a multiple of this, so that the sums of worths are exact. */
const WORTH_STEP = 2 ** -10;

/** Whether the sketch is one fold without indicators, in which `acc` is raised to a power. */
export function mayRunAway({ series, polynomials, monomials }: Sketch): boolean {
  return series.kind === 'mapprefix' && polynomials.length === 1 && monomials.some(({ acc }) => acc > 1);
}

/** For each cell, the values that paths have in it, and the most that any of those paths is worth. */
class Reached {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  readonly worths: Float64Array;
  /** The first `count` of these are the cells that hold any path. */
  readonly cells: Int32Array;
  count = 0;
  /** The lower edge of each cell, and the upper edge of the last. The upper half of them hold the values from 0 up. */
  private readonly edges: Float64Array;
  private readonly half: number;

  constructor(cells: number) {
    const half = cells / 2;
    this.half = half;
    this.edges = Float64Array.from({ length: cells + 1 }, (_, i) => (i - half) / (half - Math.abs(i - half)));
    this.lows = new Float64Array(cells);
    this.highs = new Float64Array(cells);
    this.worths = new Float64Array(cells).fill(-Infinity);
    this.cells = new Int32Array(cells);
  }

  private cellOf(acc: number): number {
    const { edges, half } = this;
    const last = 2 * half - 1;
    // The inverse of the edges' formula gives a guess, and the edges themselves correct its rounding.
    const fromEnd = half / (1 + Math.abs(acc));
    let cell = Math.min(last, acc < 0 ? fromEnd : 2 * half - fromEnd) | 0;
    while (cell > 0 && acc < edges[cell]) cell--;
    while (cell < last && acc >= edges[cell + 1]) cell++;
    return cell;
  }

  clear(): void {
    for (let i = 0; i < this.count; i++) this.worths[this.cells[i]] = -Infinity;
    this.count = 0;
  }

  /** Adds paths with values from `low` to `high`. Those that predict true gain `gain`. */
  add(low: number, high: number, worth: number, gain: number): void {
    const { lows, highs, worths, edges, half } = this;
    for (let cell = this.cellOf(low); cell < 2 * half && edges[cell] <= high; cell++) {
      const least = low > edges[cell] ? low : edges[cell];
      const most = high < edges[cell + 1] ? high : edges[cell + 1];
      const total = cell >= half ? worth + gain : worth;
      const isNew = worths[cell] === -Infinity;
      if (isNew) {
        this.cells[this.count] = cell;
        this.count++;
      }
      if (isNew || least < lows[cell]) lows[cell] = least;
      if (isNew || most > highs[cell]) highs[cell] = most;
      if (total > worths[cell]) worths[cell] = total;
    }
  }
}

/** The fold's polynomial in `acc` at one frame, with an interval for each coefficient. */
class Step {
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly rounding: number;

  constructor(
    private readonly sketch: Sketch,
    private readonly box: Box,
    private readonly data: Training,
    private readonly scales: readonly number[],
  ) {
    this.lows = new Float64Array(1 + Math.max(...sketch.monomials.map(({ acc }) => acc)));
    this.highs = this.lows.slice();
    this.rounding = ROUNDING * sketch.size;
  }

  moveTo(frame: number): void {
    const { lows, highs, box, data, scales } = this;
    for (let power = 0; power < lows.length; power++) {
      lows[power] = 0;
      highs[power] = 0;
    }
    for (const { slot, acc, features } of this.sketch.monomials) {
      let x = 1;
      for (const feature of features) x *= data.features[feature].values[frame] / scales[feature];
      const a = box[slot].lo * x;
      const b = box[slot].hi * x;
      const slack = this.rounding * Math.max(Math.abs(a), Math.abs(b)) + UNDERFLOW;
      lows[acc] += Math.min(a, b) - slack;
      highs[acc] += Math.max(a, b) + slack;
    }
  }

  /** Carries the paths of a cell over the frame. Horner's rule lets the highest power win when their values are large. */
  carry(before: Reached, cell: number, after: Reached, gain: number): void {
    const { lows, highs, rounding } = this;
    const low = before.lows[cell];
    const high = before.highs[cell];
    let least = lows[lows.length - 1];
    let most = highs[lows.length - 1];
    for (let power = lows.length - 2; power >= 0; power--) {
      // A product 0·∞ is NaN, and stands for 0.
      const a = least * low || 0;
      const b = least * high || 0;
      const c = most * low || 0;
      const d = most * high || 0;
      least = Math.min(HUGE, a, b, c, d);
      most = Math.max(-HUGE, a, b, c, d);
      least += lows[power] - rounding * (Math.abs(least) + Math.abs(lows[power])) - UNDERFLOW;
      most += highs[power] + rounding * (Math.abs(most) + Math.abs(highs[power])) + UNDERFLOW;
    }
    after.add(least, most, before.worths[cell], gain);
  }
}

/** At least the most that `worth` · tp − fp can be. It stops at any number below `enough`. */
function bestWorth(step: Step, data: Training, worth: number, cells: number, enough: number): number {
  const { starts, labels } = data;
  const gains = [-1, worth, 0];
  let before = new Reached(cells);
  let after = new Reached(cells);
  let total = worth * positivesIn(labels);
  for (const { number, positives } of hardFirst(data)) {
    if (total < enough) break;
    before.clear();
    before.add(0, 0, 0, 0);
    for (let frame = starts[number]; frame < starts[number + 1]; frame++) {
      step.moveTo(frame);
      after.clear();
      for (let k = 0; k < before.count; k++) step.carry(before, before.cells[k], after, gains[labels[frame]]);
      const spare = before;
      before = after;
      after = spare;
    }
    total += Math.max(...before.worths) - worth * positives;
  }
  return total;
}

/** How many false positives a true positive makes up for, along the scores that equal the incumbent's. */
function worthOfPositive(positives: number, negatives: number, goal: Goal): number {
  const fewestTp = firstWhere(positives, (tp) => goal.improves(tp, 0));
  const mostFp = firstWhere(negatives, (fp) => !goal.improves(positives, fp));
  return WORTH_STEP * Math.ceil((mostFp + 0.5) / (positives - fewestTp + 0.5) / WORTH_STEP);
}

/** Whether no program of the box is wanted, for a sketch that `mayRunAway`. */
export function noPathIsWanted(
  sketch: Sketch,
  box: Box,
  { data, scales }: { readonly data: Training; readonly scales: readonly number[] },
  goal: Goal,
  cells = FINE_CELLS,
): boolean {
  const coefficients = coefficientsOf(sketch, box, scales);
  if (!coefficients.every(({ lo, hi }) => lo > -HUGE && hi < HUGE)) return false;
  const positives = positivesIn(data.labels);
  const negatives = negativesIn(data.labels);
  // Any worth gives a true bound. This one gives the best, for an objective whose equal scores lie on straight lines.
  const worth = worthOfPositive(positives, negatives, goal);
  const fewestTp = firstWhere(positives, (tp) => goal.improves(tp, 0));
  const best = bestWorth(new Step(sketch, coefficients, data, scales), data, worth, cells, worth * (fewestTp - 2) - 1);
  for (let tp = positives; tp >= 0; tp--) {
    const fp = Math.max(0, Math.ceil(worth * tp - best));
    if (fp <= negatives && goal.wants(tp, fp)) return false;
  }
  return true;
}

/** The same test, counted, unless the bound is off. */
export function pathsRuleOut(...[sketch, box, space, goal, cells]: Parameters<typeof noPathIsWanted>): boolean {
  return goal.meters.of(PATHS).rulesOut(
    () => noPathIsWanted(sketch, box, space, goal, cells),
    () => ({ boxes: [box] }),
  );
}
