// Finds the most promising line on each term. One pass sums the loss's slope and bend in the term's bins, and from those
// sums follows, for every pair of knots, what one step of Newton's method would gain with that line alone.
import { SAMPLE_BINS } from '../../../propose/sampled.js';
import type { Evidence } from './evidence.js';
import { OFFSET_RIDGE } from './loss.js';
import { machineOf, MOST_KNOTS, TERMS_AT_ONCE, type Tables } from './tables.js';

/** A line without its points, in the sample's units. */
export interface Ramp {
  /** The term's place in the sample. */
  readonly term: number;
  readonly from: number;
  readonly to: number;
}

export interface Promising extends Ramp {
  readonly gain: number;
}

export interface Scan {
  readonly tables: Tables;
  /** The addresses of the rows' records, and of this worker's sums. */
  readonly records: number;
  readonly sums: number;
  readonly evidence: Evidence;
  /** The card's lines so far. Two on one term must not overlap, or a reader could not tell what the term gives. */
  readonly taken: readonly Ramp[];
  /** The terms from `first`, which is a multiple of `TERMS_AT_ONCE`, up to `end`. */
  readonly first: number;
  readonly end: number;
}

/** How many terms go on to be scored beside the lines that are already chosen. */
const SHORTLIST = 60;

export const mostPromising = (ramps: readonly Promising[]): Promising[] =>
  ramps.toSorted((a, b) => b.gain - a.gain || a.term - b.term).slice(0, SHORTLIST);

/** For each bin, sums over the bins before it. The values are those that stand for the bins. */
class RunningSums {
  private readonly slope = new Float64Array(SAMPLE_BINS + 1);
  private readonly slopeByValue = new Float64Array(SAMPLE_BINS + 1);
  private readonly bend = new Float64Array(SAMPLE_BINS + 1);
  private readonly bendByValue = new Float64Array(SAMPLE_BINS + 1);
  private readonly bendBySquare = new Float64Array(SAMPLE_BINS + 1);

  /** The slope of bin b is at `at` + b × `step`, and its bend comes next. */
  fill(floats: Float32Array, at: number, step: number, centres: Float32Array): void {
    for (let bin = 0; bin < SAMPLE_BINS; bin++) {
      const slope = floats[at + bin * step];
      const bend = floats[at + bin * step + 1];
      const value = centres[bin];
      this.slope[bin + 1] = this.slope[bin] + slope;
      this.slopeByValue[bin + 1] = this.slopeByValue[bin] + slope * value;
      this.bend[bin + 1] = this.bend[bin] + bend;
      this.bendByValue[bin + 1] = this.bendByValue[bin] + bend * value;
      this.bendBySquare[bin + 1] = this.bendBySquare[bin] + bend * value * value;
    }
  }

  /** Adds the gain of the line between each two knots that are at least `steps` apart, if the offset may move too. */
  addGains(gains: Float64Array, knots: Uint8Array, steps: number, centres: Float32Array, ridge: number): void {
    const { slope, slopeByValue, bend, bendByValue, bendBySquare } = this;
    const allSlope = slope[SAMPLE_BINS];
    const allBend = bend[SAMPLE_BINS];
    const perBend = 1 / (allBend + OFFSET_RIDGE);
    for (let i = 0; i < knots.length; i++) {
      const first = knots[i] + 1;
      const from = centres[knots[i]];
      for (let j = i + steps; j < knots.length; j++) {
        const end = knots[j];
        const rise = 1 / (centres[end] - from);
        const bendBetween = bend[end] - bend[first];
        const byValue = bendByValue[end] - bendByValue[first];
        const bySquare = bendBySquare[end] - bendBySquare[first];
        const bendAbove = allBend - bend[end];
        const slopeBetween = slopeByValue[end] - slopeByValue[first] - from * (slope[end] - slope[first]);
        const pull = rise * slopeBetween + allSlope - slope[end];
        const shares = rise * (byValue - from * bendBetween) + bendAbove;
        const squares = rise * rise * (bySquare - from * (2 * byValue - from * bendBetween)) + bendAbove;
        const centred = pull - allSlope * shares * perBend;
        gains[i * MOST_KNOTS + j] += (centred * centred) / (Math.max(0, squares - shares * shares * perBend) + ridge);
      }
    }
  }
}

function dropOverlapping(gains: Float64Array, knots: Uint8Array, centres: Float32Array, { from, to }: Ramp): void {
  for (const [i, first] of knots.entries()) {
    for (const [j, last] of knots.entries())
      if (centres[first] < to && from < centres[last]) gains[i * MOST_KNOTS + j] = 0;
  }
}

function placeOfHighest(values: Float64Array): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export function scanTerms({ tables, records, sums, evidence, taken, first, end }: Scan): Promising[] {
  const { stride, recordBytes, rows, columns } = tables;
  const { kernels, f32 } = machineOf(tables);
  const step = recordBytes / 4;
  const running = new RunningSums();
  const gains = new Float64Array(MOST_KNOTS * MOST_KNOTS);
  const found: Promising[] = [];
  for (let term = first; term < end; term++) {
    if (term % TERMS_AT_ONCE === 0) {
      f32.fill(0, sums / 4, sums / 4 + TERMS_AT_ONCE * SAMPLE_BINS * step);
      kernels.sumByBin(sums, term * stride, stride, records, recordBytes, rows);
    }
    const centres = tables.centres.subarray(term * SAMPLE_BINS);
    const knots = tables.knots.subarray(term * MOST_KNOTS, term * MOST_KNOTS + tables.knotCounts[term]);
    // A term with only a few values keeps every line.
    const steps = knots.length > 2 * evidence.steps ? evidence.steps : 1;
    gains.fill(0);
    for (let column = 0; column < columns; column++) {
      running.fill(f32, sums / 4 + (term % TERMS_AT_ONCE) * SAMPLE_BINS * step + 2 * column, step, centres);
      running.addGains(gains, knots, steps, centres, evidence.ridge);
    }
    for (const other of taken) if (other.term === term) dropOverlapping(gains, knots, centres, other);
    const best = placeOfHighest(gains);
    const [from, to] = [Math.floor(best / MOST_KNOTS), best % MOST_KNOTS].map((knot) => centres[knots[knot]]);
    if (gains[best] > 0) found.push({ term, from, to, gain: gains[best] });
  }
  return mostPromising(found);
}
