// What a fan does on the enclosed averages of a fold, in float64.
import { firstWhere } from '../../../base/bisect.js';
import type { Score } from '../../../objective/objective.js';
import { ROUNDING, type Averages } from './averages.js';
import { LAST_BIN, positionOf, STEPS, sumAt, type Fan, type Steps } from './fan.js';

/** Covers the rounding of a position. */
const TOLERANCE = 2 ** -48;
/** Rows are summed this many at a time, so that the sums stay in the fastest cache. */
const STRETCH = 512;

const sums = new Float64Array(STRETCH);

/** Fills `sums` for a stretch of rows. With a `side` of 1 each gets the highest that the fan allows, and with −1 the lowest. */
function addUp({ terms }: Averages, { weights }: Fan, from: number, count: number, side: number): void {
  sums.fill(0, 0, count);
  for (let i = 0; i < terms.length; i++) {
    const { lows, highs, spread } = terms[i];
    const inner = weights[2 * i] / spread;
    const outer = weights[2 * i + 1] / spread;
    const ends = side * outer > 0 ? highs : lows;
    const middle = (inner + outer) / 2;
    const radius = side * (Math.abs(outer - inner) / 2 + ROUNDING * Math.abs(outer));
    for (let k = 0; k < count; k++) sums[k] += middle * ends[from + k] + radius * Math.abs(ends[from + k]);
  }
}

function countRows(averages: Averages, fan: Fan, from: number, to: number, side: number, bins: Int32Array): void {
  const stepsPerUnit = STEPS / (fan.high - fan.low);
  const { isReversed } = averages;
  const { low } = fan;
  for (let start = from; start < to; start += STRETCH) {
    const count = Math.min(STRETCH, to - start);
    addUp(averages, fan, start, count, side);
    for (let k = 0; k < count; k++) {
      const reversed = isReversed[start + k];
      const position = (1 - 2 * reversed) * (positionOf(sums[k]) + side * TOLERANCE);
      const step = (position - low) * stepsPerUnit + 1;
      let bin = 0;
      if (step >= LAST_BIN) bin = LAST_BIN;
      else if (step >= 1) bin = step | 0;
      bins[bin + reversed * (LAST_BIN + 1)]++;
    }
  }
}

/** Sweeps the fan, and returns the steps that are wanted. Their bounds are left in `steps`. */
export function wantedSteps(averages: Averages, fan: Fan, steps: Steps, fpLimits: Int32Array): number[] {
  const { positives, frames } = averages;
  steps.clear();
  countRows(averages, fan, 0, positives, 1, steps.bins);
  steps.takePositives();
  for (let counted = positives; ;) {
    const next = Math.min(frames.length, counted + Math.max(STRETCH, counted >> 1));
    countRows(averages, fan, counted, next, -1, steps.bins);
    counted = next;
    const wanted = steps.wanted(fpLimits);
    if (wanted.length === 0 || counted === frames.length) return wanted;
  }
}

/** The rows that a fan leaves undecided, with the ends of their sums, and the counts of the rows that it makes true. */
export interface Undecided {
  readonly rows: number[];
  readonly lows: number[];
  readonly highs: number[];
  tp: number;
  fp: number;
}

export function undecidedIn(averages: Averages, fan: Fan): Undecided {
  const { positives, frames, isReversed } = averages;
  const low = sumAt(Math.max(-1, fan.low - TOLERANCE));
  const high = sumAt(Math.min(1, fan.high + TOLERANCE));
  const undecided: Undecided = { rows: [], lows: [], highs: [], tp: 0, fp: 0 };
  const least = new Float64Array(STRETCH);
  for (let start = 0; start < frames.length; start += STRETCH) {
    const count = Math.min(STRETCH, frames.length - start);
    addUp(averages, fan, start, count, -1);
    least.set(sums);
    addUp(averages, fan, start, count, 1);
    for (let k = 0; k < count; k++) {
      if (sums[k] < (isReversed[start + k] ? -high : low)) continue;
      if (least[k] < (isReversed[start + k] ? -low : high)) {
        undecided.rows.push(start + k);
        undecided.lows.push(least[k]);
        undecided.highs.push(sums[k]);
      } else if (start + k < positives) undecided.tp++;
      else undecided.fp++;
    }
  }
  return undecided;
}

/** A place to cut some keys. Any threshold that lies above `below` and no higher than `above` gives these counts. */
export interface Cut {
  readonly tp: number;
  readonly fp: number;
  readonly below: number;
  readonly above: number;
}

/** The best threshold on the keys of some positives and negatives, beside `tp` and `fp` others that are true anyway. */
export function bestCut(
  positiveKeys: readonly number[],
  negativeKeys: readonly number[],
  { tp, fp }: Pick<Cut, 'tp' | 'fp'>,
  score: Score,
): Cut {
  const [positives, negatives] = [positiveKeys, negativeKeys].map((keys) => Float64Array.from(keys).sort().reverse());
  let passed = firstWhere(negatives.length, (i) => negatives[i] < Infinity);
  let best = {
    tp,
    fp: fp + passed,
    below: Math.max(positives[0] ?? -Infinity, negatives[passed] ?? -Infinity),
    above: Infinity,
  };
  for (const [i, above] of positives.entries()) {
    if (positives[i + 1] === above) continue;
    while (passed < negatives.length && negatives[passed] >= above) passed++;
    if (score(tp + i + 1, fp + passed) <= score(best.tp, best.fp)) continue;
    const below = Math.max(positives[i + 1] ?? -Infinity, negatives[passed] ?? -Infinity);
    best = { tp: tp + i + 1, fp: fp + passed, below, above };
  }
  return best;
}
