// A fold with a power of `acc` can have a tipping point, beyond which `acc` runs away. However small a box around it is, the
// interval of `acc` then holds both fates for the rest of the trajectory. This bound follows the fates apart. The values of
// `acc` are cut into cells, and dynamic programming finds the best path through the cells that the box allows.
import { firstWhere } from '../../base/bisect.js';
import { negativesIn, positivesIn } from '../../objective/objective.js';
import type { Goal, Training } from '../space.js';
import { coefficientsOf, type Box } from './boxes.js';
import type { Sketch } from './sketch.js';

/** The upper half of the cells holds the values from 0 up, where the prediction is true. */
const CELLS = 64;
const HALF = CELLS / 2;
/** Several times the rounding of a product of features, for each unit of the sketch's size. */
const ROUNDING = 2 ** -50;
const UNDERFLOW = 1e-290;
/** An end nearer 0 is held below this, so that only outer ends overflow and no sum is ∞ − ∞. */
const HUGE = 1e150;
/** The worth of a positive is a multiple of this, so that the sums of worths are exact. */
const WORTH_STEP = 2 ** -10;

/** The lower edge of each cell, and the upper edge of the last. */
const EDGES = Float64Array.from({ length: CELLS + 1 }, (_, i) => (i - HALF) / (HALF - Math.abs(i - HALF)));

const cellOf = (acc: number): number => firstWhere(CELLS - 1, (cell) => acc < EDGES[cell + 1]);

/** Whether the sketch is one fold without indicators, in which `acc` is raised to a power. */
export function mayRunAway({ series, polynomials, monomials }: Sketch): boolean {
  return series.kind === 'mapprefix' && polynomials.length === 1 && monomials.some(({ acc }) => acc > 1);
}

/** For each cell, the values that paths have in it, and the most that any of those paths is worth. */
class Reached {
  readonly lows = new Float64Array(CELLS);
  readonly highs = new Float64Array(CELLS);
  readonly worths = new Float64Array(CELLS);
  cells: number[] = [];

  clear(): void {
    this.worths.fill(-Infinity);
    this.cells = [];
  }

  /** Adds paths with values from `low` to `high`. Those that predict true gain `gain`. */
  add(low: number, high: number, worth: number, gain: number): void {
    const { lows, highs, worths } = this;
    for (let cell = cellOf(low); cell < CELLS && EDGES[cell] <= high; cell++) {
      const isNew = worths[cell] === -Infinity;
      if (isNew) this.cells.push(cell);
      lows[cell] = Math.min(isNew ? Infinity : lows[cell], Math.max(low, EDGES[cell]));
      highs[cell] = Math.max(isNew ? -Infinity : highs[cell], Math.min(high, EDGES[cell + 1]));
      worths[cell] = Math.max(worths[cell], cell >= HALF ? worth + gain : worth);
    }
  }
}

/** The fold's polynomial in `acc` at one frame, with an interval for each coefficient. */
class Step {
  private readonly lows: number[];
  private readonly highs: number[];
  private readonly rounding: number;

  constructor(
    private readonly sketch: Sketch,
    private readonly box: Box,
    private readonly data: Training,
    private readonly scales: readonly number[],
  ) {
    this.lows = Array<number>(1 + Math.max(...sketch.monomials.map(({ acc }) => acc)));
    this.highs = [...this.lows];
    this.rounding = ROUNDING * sketch.size;
  }

  moveTo(frame: number): void {
    const { lows, highs, box, data, scales } = this;
    lows.fill(0);
    highs.fill(0);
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

  /** The values that follow `acc` from `low` to `high`. Horner's rule lets the highest power win when they are large. */
  after(low: number, high: number): [number, number] {
    const { lows, highs, rounding } = this;
    let least = lows.at(-1)!;
    let most = highs.at(-1)!;
    for (let power = lows.length - 2; power >= 0; power--) {
      // A product 0·∞ is NaN, and stands for 0.
      const products = [least * low || 0, least * high || 0, most * low || 0, most * high || 0];
      least = Math.min(HUGE, ...products);
      most = Math.max(-HUGE, ...products);
      least += lows[power] - rounding * (Math.abs(least) + Math.abs(lows[power])) - UNDERFLOW;
      most += highs[power] + rounding * (Math.abs(most) + Math.abs(highs[power])) + UNDERFLOW;
    }
    return [least, most];
  }
}

/** The most that `worth` · tp − fp can be. */
function bestWorth(step: Step, { starts, labels }: Training, worth: number): number {
  const gains = [-1, worth, 0];
  let before = new Reached();
  let after = new Reached();
  let total = 0;
  for (let i = 1; i < starts.length; i++) {
    before.clear();
    before.add(0, 0, 0, 0);
    for (let frame = starts[i - 1]; frame < starts[i]; frame++) {
      step.moveTo(frame);
      after.clear();
      for (const cell of before.cells) {
        const [low, high] = step.after(before.lows[cell], before.highs[cell]);
        after.add(low, high, before.worths[cell], gains[labels[frame]]);
      }
      const spare = before;
      before = after;
      after = spare;
    }
    total += Math.max(...before.worths);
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
): boolean {
  const coefficients = coefficientsOf(sketch, box, scales);
  if (!coefficients.every(({ lo, hi }) => lo > -HUGE && hi < HUGE)) return false;
  const positives = positivesIn(data.labels);
  const negatives = negativesIn(data.labels);
  // Any worth gives a true bound. This one gives the best, for an objective whose equal scores lie on straight lines.
  const worth = worthOfPositive(positives, negatives, goal);
  const best = bestWorth(new Step(sketch, coefficients, data, scales), data, worth);
  for (let tp = positives; tp >= 0; tp--) {
    const fp = Math.max(0, Math.ceil(worth * tp - best));
    if (fp <= negatives && goal.wants(tp, fp)) return false;
  }
  return true;
}
