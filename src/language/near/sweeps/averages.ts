// A fold that is linear in `acc` is a threshold on moving averages. With a factor a·g on `acc`, where a is the *decay* and
// the *gain* g is a product of features or 1, let
//
//     S = a·g·S + x   for each term x,   and   G = a·g·G + 1.
//
// The output is Σ weight·S + constant·G. Where G > 0, its sign is that of Σ weight·(S / G) + constant. This file encloses
// each average S / G for a whole range of decays. It follows D = S − r·G, where the *reference* r is a recent value of x.
// So an offset in x does not change D.
//
// A fold without a constant has its other averages divided by that of one term, the *pivot*, whose weight is then the constant.
//
// G and D are each held as value + slope·δ ± error, where the decay is middle + radius·δ with δ in [−1, 1].
import { longestTrajectory } from '../../../data/dataset.js';
import { negativesIn, positivesIn, UNLABELLED } from '../../../objective/objective.js';
import type { Training } from '../../space.js';
import { standardOf, type Standard } from './standard.js';

/** A range of decays: its end nearer 0, and then its other end. */
export type Decays = readonly [inner: number, outer: number];

/** Over a hundred times the rounding of one operation. It also covers that of a product of up to 30 scaled features. */
export const ROUNDING = 2 ** -46;
/** Adding this at each step keeps values clear of the subnormal numbers, which are slow. */
const NUDGE = 1e-200;
/** Covers the nudge, and any underflow. */
const LEAST_ERROR = 1e-190;
/** Stands for an end that is not bounded. Unlike ∞, it can be multiplied by 0. */
const HUGE = 1e150;
/** Dividing by less could pass that. */
const LEAST_PIVOT = 1e-100;

// For each frame of a trajectory, the table has G before that frame, and what dividing by G after it takes.
const VALUE = 0;
const SLOPE = 1;
const ERROR = 2;
/** The reciprocals of G's value at δ = 1 and δ = −1. */
const OVER_TOP = 3;
const OVER_BOTTOM = 4;
const DIVISOR_ERROR = 5;
/** The reciprocal of the least that G can be. Where G may be 0, it is negative: minus the reciprocal of the most. */
const OVER_LEAST = 6;
const ENTRY = 7;

/** One term's averages. There is a row for each labelled frame, with the positives first. */
interface Columns {
  /** The product of its scaled features, by frame. */
  readonly values: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

/** A term with a weight. Its lows and highs are measured from its centre. */
type Term = Columns & Standard;

/** What a worker needs for folds with up to this many terms. */
export function bytesForAverages(data: Training, terms: number): number {
  return (17 + 24 * terms) * data.labels.length + 8 * ENTRY * longestTrajectory(data);
}

export class Averages {
  readonly positives: number;
  /** The frame of each row. */
  readonly frames: Int32Array;
  /** By row, 1 where the pivot is negative. Such a row is true if its sum reaches minus the threshold. */
  readonly isReversed: Uint8Array;
  terms: Term[] = [];
  /** The row of each frame, or −1. */
  private readonly rows: Int32Array;
  private pivot: Columns | undefined;
  /** Absent if the gain is 1. */
  private gains: Float64Array | undefined;
  private isGainNegative = false;
  private readonly table: Float64Array;
  private readonly buffers: Float64Array[] = [];

  constructor(
    readonly data: Training,
    private readonly scales: readonly number[],
  ) {
    const { labels } = data;
    this.positives = positivesIn(labels);
    this.frames = new Int32Array(this.positives + negativesIn(labels));
    this.isReversed = new Uint8Array(this.frames.length);
    this.rows = new Int32Array(labels.length).fill(-1);
    const next = [this.positives, 0];
    for (let frame = 0; frame < labels.length; frame++) {
      if (labels[frame] === UNLABELLED) continue;
      this.frames[next[labels[frame]]] = frame;
      this.rows[frame] = next[labels[frame]];
      next[labels[frame]]++;
    }
    this.table = new Float64Array(ENTRY * longestTrajectory(data));
  }

  private buffer(index: number): Float64Array {
    this.buffers[index] ??= new Float64Array(this.data.labels.length);
    return this.buffers[index];
  }

  private product(features: readonly number[], out: Float64Array): Float64Array {
    out.fill(1);
    for (const feature of features) {
      const { values } = this.data.features[feature];
      const scale = this.scales[feature];
      for (let frame = 0; frame < out.length; frame++) out[frame] *= values[frame] / scale;
    }
    return out;
  }

  /** Takes the features of the gain and of each term. In a fold without a constant, one term must be the `pivot`. */
  load(gain: readonly number[], terms: readonly (readonly number[])[], pivot?: readonly number[]): void {
    this.gains = gain.length > 0 ? this.product(gain, this.buffer(0)) : undefined;
    this.isGainNegative = this.gains?.some((value) => value < 0 || Object.is(value, -0)) ?? false;
    const columnsOf = (features: readonly number[], i: number): Columns => ({
      values: this.product(features, this.buffer(1 + 3 * i)),
      lows: this.buffer(2 + 3 * i),
      highs: this.buffer(3 + 3 * i),
    });
    this.pivot = pivot && columnsOf(pivot, terms.length);
    this.isReversed.fill(0);
    this.terms = terms.map(columnsOf).map((columns) => {
      const ratioAt = (frame: number): number => columns.values[frame] / (this.pivot?.values[frame] ?? 1);
      return { ...columns, ...standardOf(this.positives, (row) => ratioAt(this.frames[row])) };
    });
  }

  /** Fills the terms' lows and highs. */
  enclose(decays: Decays): void {
    const { pivot } = this;
    if (!this.gains) this.fillTable(decays, 0, this.table.length / ENTRY);
    this.followAll(decays);
    if (pivot) for (const term of this.terms) this.divide(term, pivot);
  }

  /** Measures a term in units of the pivot's size. */
  private divide({ lows, highs, centre }: Term, pivot: Columns): void {
    const { isReversed } = this;
    const { lows: pivotLows, highs: pivotHighs } = pivot;
    for (let row = 0; row < isReversed.length; row++) {
      const pivotLow = pivotLows[row];
      const pivotHigh = pivotHighs[row];
      const sign = pivotHigh < 0 ? -1 : 1;
      const least = pivotHigh < 0 ? -pivotHigh : pivotLow;
      const most = pivotHigh < 0 ? -pivotLow : pivotHigh;
      let low = lows[row];
      let high = highs[row];
      const isBounded = least > LEAST_PIVOT && most < HUGE && low > -HUGE && high < HUGE;
      low /= low > 0 ? most : least;
      high /= high > 0 ? least : most;
      const slack = ROUNDING * (Math.abs(low) + Math.abs(high) + Math.abs(centre));
      isReversed[row] = sign < 0 ? 1 : 0;
      lows[row] = isBounded ? low - sign * centre - slack : -HUGE;
      highs[row] = isBounded ? high - sign * centre + slack : HUGE;
    }
  }

  /** Fills them with the ends of x − centre + D instead. The gain must be 1, and the decays negative. */
  encloseUndivided(decays: Decays): void {
    const { table } = this;
    this.fillTable(decays, 0, table.length / ENTRY);
    for (let at = 0; at < table.length; at += ENTRY) {
      table.fill(1, at + OVER_TOP, at + ENTRY);
      table[at + DIVISOR_ERROR] = 0;
    }
    this.followAll(decays);
  }

  private followAll(decays: Decays): void {
    const { starts } = this.data;
    const { terms, pivot } = this;
    const followed = (pivot ? [...terms, pivot] : terms).map(({ values, lows, highs }, i) => {
      return { values, lows, highs, centre: pivot ? 0 : terms[i].centre };
    });
    for (let i = 1; i < starts.length; i++) {
      if (this.gains) this.fillTable(decays, starts[i - 1], starts[i]);
      for (const term of followed) this.follow(term, decays, starts[i - 1], starts[i]);
    }
  }

  private fillTable([inner, outer]: Decays, from: number, to: number): void {
    const { table, gains } = this;
    const middle = (inner + outer) / 2;
    const radius = Math.abs(outer - inner) / 2;
    const largest = Math.abs(outer) * (1 + ROUNDING);
    let value = 0;
    let slope = 0;
    let error = 0;
    for (let frame = from, at = 0; frame < to; frame++, at += ENTRY) {
      error += ROUNDING * (Math.abs(value) + Math.abs(slope));
      table[at + VALUE] = value;
      table[at + SLOPE] = slope;
      table[at + ERROR] = error;
      const gain = gains ? gains[frame] : 1;
      // The product has a term in δ², which lies within a half of one half.
      const bend = (radius * slope) / 2;
      slope = gain * (middle * slope + radius * value) + NUDGE;
      value = gain * (middle * value + bend) + 1;
      error = Math.abs(gain) * (largest * error + Math.abs(bend)) + ROUNDING * (1 + Math.abs(value) + Math.abs(slope));
      const least = value - Math.abs(slope) - error;
      table[at + OVER_TOP] = 1 / (value + slope);
      table[at + OVER_BOTTOM] = 1 / (value - slope);
      table[at + DIVISOR_ERROR] = error;
      // Under a gain from 0 to 1, G is never negative. Otherwise nothing is known of the average where G may be 0.
      const overMost = this.isGainNegative ? 0 : 1 / (value + Math.abs(slope) + error);
      table[at + OVER_LEAST] = least > error * ROUNDING ? 1 / least : -overMost;
    }
  }

  /** Runs one term through a trajectory. */
  private follow(term: Omit<Term, 'spread'>, decays: Decays, from: number, to: number): void {
    const { table, gains, rows } = this;
    const { values, lows, highs, centre } = term;
    const middle = (decays[0] + decays[1]) / 2;
    const radius = Math.abs(decays[1] - decays[0]) / 2;
    const largest = Math.abs(decays[1]) * (1 + ROUNDING);
    let value = 0;
    let slope = 0;
    let error = 0;
    let reference = values[from];
    // Each change of the reference brings in the error of G. So it is held for about as long as the fold remembers.
    const held = gains || middle < 0 ? 1 : Math.floor(Math.min(to - from, 1 / (1 - middle)));
    let nextChange = from;
    for (let frame = from, at = 0; frame < to; frame++, at += ENTRY) {
      const x = values[frame];
      let change = 0;
      if (frame === nextChange) {
        change = x - reference;
        reference = x;
        nextChange += held;
      }
      // D becomes a·g·(D − change·G) + x − r, with G as it was before this frame.
      const movedValue = value - change * table[at + VALUE];
      const movedSlope = slope - change * table[at + SLOPE];
      const movedError = error + Math.abs(change) * table[at + ERROR];
      const gain = gains ? gains[frame] : 1;
      const bend = 0.5 * radius * movedSlope;
      const sizes = Math.abs(movedValue) + Math.abs(movedSlope) + Math.abs(x) + Math.abs(reference);
      const rounding = ROUNDING * sizes + LEAST_ERROR;
      value = gain * (middle * movedValue + bend) + (x - reference + NUDGE);
      slope = gain * (middle * movedSlope + radius * movedValue) + NUDGE;
      error = Math.abs(gain) * (largest * movedError + Math.abs(bend)) + rounding;

      const row = rows[frame];
      if (row < 0) continue;
      const overLeast = table[at + OVER_LEAST];
      const level = reference - centre;
      const slack = ROUNDING * Math.abs(level);
      if (overLeast > 0) {
        // A ratio of two linear functions of δ lies between its values at the ends.
        const top = (value + slope) * table[at + OVER_TOP];
        const bottom = (value - slope) * table[at + OVER_BOTTOM];
        const ratio = 0.5 * (top + bottom);
        const half = 0.5 * Math.abs(top - bottom);
        const reach = half + (error + (Math.abs(ratio) + half) * table[at + DIVISOR_ERROR]) * overLeast + slack;
        lows[row] = level + ratio - reach;
        highs[row] = level + ratio + reach;
      } else {
        const width = Math.abs(slope) + error;
        const isBounded = overLeast < 0;
        lows[row] = isBounded && value > width ? level - (value - width) * overLeast - slack : -HUGE;
        highs[row] = isBounded && value < -width ? level - (value + width) * overLeast + slack : HUGE;
      }
    }
  }
}
