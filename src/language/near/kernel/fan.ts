// A program of the form "weighted sum ≥ threshold" needs no search over its threshold: one pass over the rows bounds all
// thresholds at once. A *fan* is a range for each weight and a window of thresholds. The window is cut into steps, and the
// pass sorts the rows into them, each positive at its highest sum and each negative at its lowest.
import type { Score } from '../../../objective/objective.js';
import type { Orthant } from '../bounds/intervals/bounder.js';
import { cut } from './orthants.js';

/** Where rows are swept one by one, thresholds and sums are squeezed to the range from −1 to 1, so that a window can hold all. */
export interface Fan {
  readonly weights: Orthant;
  readonly low: number;
  readonly high: number;
}

export const STEPS = 64;
/** Bin 0 lies below the window, each step has the bin of its number, and the last bin lies above the window. */
export const LAST_BIN = STEPS + 1;
/** A second set of bins follows, for rows that are true above their position and not below it. */
export const FAN_BINS = 2 * (LAST_BIN + 1);

/** More than the rounding of a window's ends. */
const WINDOW_SLACK = 2 ** -50;

/** A sum has the position sum / (1 + |sum|). This is the way back. */
export const sumAt = (position: number): number => position / (1 - Math.abs(position));

/** Only the ratios of the weights matter, so in each of these fans one of them is 1 or −1. */
export function allFans(terms: number, low: number, high: number): Fan[] {
  const fans: Fan[] = [];
  for (let largest = 0; largest < terms; largest++) {
    for (let signs = 0; signs < 2 ** terms; signs++) {
      const weights: number[] = [];
      for (let term = 0; term < terms; term++) {
        const outer = (signs >> term) & 1 ? -1 : 1;
        weights.push(term === largest ? outer : 0, outer);
      }
      fans.push({ weights, low, high });
    }
  }
  return fans;
}

/** The fan halved in its widest weight, unless that is no wider than `narrowest`. */
export function halvesOf({ weights, low, high }: Fan, narrowest: number): Fan[] | undefined {
  let widest: number | undefined;
  let greatest = narrowest;
  for (let term = 0; 2 * term < weights.length; term++) {
    const width = Math.abs(weights[2 * term + 1] - weights[2 * term]);
    if (width <= greatest) continue;
    widest = term;
    greatest = width;
  }
  return widest === undefined ? undefined : cut(weights, widest, 2).map((half) => ({ weights: half, low, high }));
}

/** The stretches, as first and last step, that cover the wanted steps: two if a wide gap parts them, and otherwise one. */
function stretchesOver(wanted: readonly number[]): [number, number][] {
  const first = wanted[0];
  const last = wanted.at(-1)!;
  const gap = wanted.findIndex((step, i) => i > 0 && 2 * (step - wanted[i - 1] - 1) > last - first);
  return gap < 0
    ? [[first, last]]
    : [
        [first, wanted[gap - 1]],
        [wanted[gap], last],
      ];
}

/** The part of a fan from one step to another. */
export function windowOver(
  { weights, low, high }: Fan,
  first: number,
  last: number,
  steps = STEPS,
  slack = WINDOW_SLACK,
): Fan {
  const width = (high - low) / steps;
  return {
    weights,
    low: Math.max(low, low + (first - 1) * width - slack),
    high: Math.min(high, low + last * width + slack),
  };
}

/** What a sweep has found. The steps are numbered from 1. */
export interface Sweep {
  /** By step, the most true positives and the fewest false ones. */
  readonly tps: Int32Array;
  readonly fps: Int32Array;
  readonly wanted: readonly number[];
}

/** A fan that is still wanted, with the counts that give its highest bound, and the sweep that found them. */
export interface OpenFan<S extends Sweep = Sweep> {
  readonly fan: Fan;
  readonly tp: number;
  readonly fp: number;
  readonly sweep: S;
}

/** No window is narrowed beyond this. */
const NARROWEST_WINDOW = 2 ** -40;

/** The parts of a fan with the thresholds that are still wanted. `sweepOf` also gets the sweep of a wider window, if any. */
export function narrowed<S extends Sweep>(
  whole: Fan,
  sweepOf: (fan: Fan, outer?: S) => S,
  score: Score,
  slack = WINDOW_SLACK,
  outer?: S,
): OpenFan<S>[] {
  const sweep = sweepOf(whole, outer);
  const { tps, fps, wanted } = sweep;
  if (wanted.length === 0) return [];
  const width = whole.high - whole.low;
  const canNarrow = width > NARROWEST_WINDOW;
  const stretches = canNarrow ? stretchesOver(wanted) : [[wanted[0], wanted.at(-1)!]];
  const parts = stretches.map(([first, last]) => {
    let best = first;
    for (let step = first; step <= last; step++)
      if (score(tps[step], fps[step]) > score(tps[best], fps[best])) best = step;
    const fan = canNarrow ? windowOver(whole, first, last, tps.length - 1, slack) : whole;
    return { fan, tp: tps[best], fp: fps[best], sweep };
  });
  // If few thresholds are left, finer steps among them say more than narrower weights would.
  const isNarrow = ({ low, high }: Fan): boolean => 8 * (high - low) < width;
  return parts.flatMap((part) => (isNarrow(part.fan) ? narrowed(part.fan, sweepOf, score, slack, sweep) : part));
}

/** Sorts what is open, the highest bound first. */
export function byBound<T extends { tp: number; fp: number }>(open: T[], score: Score): T[] {
  return open.sort((a, b) => score(b.tp, b.fp) - score(a.tp, a.fp));
}

/** Turns the counts in the bins into a bound for each step. The positives are counted first, and then the negatives. */
export class Steps {
  /** By step, the most true positives and the fewest false ones. */
  readonly tps = new Int32Array(LAST_BIN);
  readonly fps = new Int32Array(LAST_BIN);

  constructor(readonly bins: Int32Array) {}

  clear(): void {
    this.bins.fill(0);
  }

  /** A positive may be true in the step that holds it. This leaves the bins empty for the negatives. */
  takePositives(): void {
    const { bins, tps } = this;
    let passing = bins[LAST_BIN + 1];
    for (let bin = 1; bin <= LAST_BIN; bin++) passing += bins[bin];
    for (let step = 1; step <= STEPS; step++) {
      passing += bins[LAST_BIN + 1 + step];
      tps[step] = passing;
      passing -= bins[step];
    }
    this.clear();
  }

  /**
   * The steps that are still wanted after the negatives that have been counted so far. A negative need not be true in
   * the step that holds it.
   */
  wanted(fpLimits: Int32Array): number[] {
    const { bins, tps, fps } = this;
    const steps: number[] = [];
    let passing = bins[LAST_BIN + 1];
    for (let bin = 1; bin <= LAST_BIN; bin++) passing += bins[bin];
    for (let step = 1; step <= STEPS; step++) {
      passing -= bins[step];
      fps[step] = passing;
      if (passing <= fpLimits[tps[step]]) steps.push(step);
      passing += bins[LAST_BIN + 1 + step];
    }
    return steps;
  }
}
