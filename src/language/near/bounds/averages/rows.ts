// What a fan does on the enclosed averages of a fold, in float64.
import { firstWhere } from '../../../../base/bisect.js';
import type { Score } from '../../../../objective/objective.js';
import { ROUNDING, STRETCH, type Averages } from './enclosures.js';
import { LAST_BIN, STEPS, sumAt, type Fan, type Steps } from '../../kernel/fan.js';

/** Covers the rounding of a position. */
const TOLERANCE = 2 ** -48;

/** Fills the sums for a stretch of rows. With a `side` of 1 each gets the highest that the fan allows, and with −1 the lowest. */
function addUp({ terms, machine, sums }: Averages, { weights }: Fan, from: number, count: number, side: number): void {
  for (let i = 0; i < terms.length; i++) {
    const { lows, highs, spread } = terms[i];
    const inner = weights[2 * i] / spread;
    const outer = weights[2 * i + 1] / spread;
    const ends = side * outer > 0 ? highs : lows;
    const radius = side * (Math.abs(outer - inner) / 2 + ROUNDING * Math.abs(outer));
    machine.kernels.addTerm(ends.byteOffset + 8 * from, count, (inner + outer) / 2, radius, i === 0, sums.byteOffset);
  }
}

function countRows(averages: Averages, fan: Fan, from: number, to: number, side: number): void {
  const { kernels } = averages.machine;
  const sums = averages.sums.byteOffset;
  const signs = averages.signs.byteOffset;
  const bins = averages.bins.byteOffset;
  const stepsPerUnit = STEPS / (fan.high - fan.low);
  for (let start = from; start < to; start += STRETCH) {
    const count = Math.min(STRETCH, to - start);
    addUp(averages, fan, start, count, side);
    kernels.countSums(sums, signs + 8 * start, count, side * TOLERANCE, fan.low, stepsPerUnit, LAST_BIN, bins);
  }
}

/** Sweeps the fan, and returns the steps that are wanted. Their bounds are left in `steps`, which must count in the averages' bins. */
export function wantedSteps(averages: Averages, fan: Fan, steps: Steps, fpLimits: Int32Array): number[] {
  const { positives, frames } = averages;
  steps.clear();
  countRows(averages, fan, 0, positives, 1);
  steps.takePositives();
  for (let counted = positives; ;) {
    const next = Math.min(frames.length, counted + Math.max(STRETCH, counted >> 1));
    countRows(averages, fan, counted, next, -1);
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
  const { positives, frames, signs, sums } = averages;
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
      if (sums[k] < (signs[start + k] < 0 ? -high : low)) continue;
      if (least[k] < (signs[start + k] < 0 ? -low : high)) {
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
