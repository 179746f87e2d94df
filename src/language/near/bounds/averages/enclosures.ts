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
import { longestTrajectory } from '../../../../data/dataset.js';
import { negativesIn, positivesIn, UNLABELLED } from '../../../../objective/objective.js';
import { Allocator } from '../../../machine.js';
import type { Training } from '../../../space.js';
import type { NearMachine } from '../../kernel/exports.js';
import { FAN_BINS } from '../../kernel/fan.js';
import { standardOf, type Standard } from '../../kernel/standard.js';

/** A range of decays: its end nearer 0, and then its other end. */
export type Decays = readonly [inner: number, outer: number];

/** Over a hundred times the rounding of one operation. It also covers that of a product of up to 30 scaled features. */
export const ROUNDING = 2 ** -46;
/** Rows are summed this many at a time, so that the sums stay in the fastest cache. */
export const STRETCH = 512;

// The records of `../../assembly/averages.ts`, which takes two ranges at once.
const RANGES_AT_ONCE = 2;
const RANGES_BYTES = 48;
const ENTRY_BYTES = 112;

/** Offsets into a worker's scratch bytes. A column has a float64 for each row, and the positives come first. */
export interface AveragesScratch {
  readonly columnBytes: number;
  readonly ranges: number;
  readonly table: number;
  readonly rows: number;
  readonly gains: number;
  readonly signs: number;
  readonly sums: number;
  readonly bins: number;
  /** For each average: the values of its term by frame, and then the columns of lows and highs, for one range after the other. */
  readonly averages: readonly { readonly values: number; readonly ends: number }[];
}

/** Makes room for folds with up to `count` averages. */
export function planAverages(data: Training, count: number, perWorker: Allocator): AveragesScratch {
  const { labels } = data;
  const columnBytes = 16 * Math.ceil((positivesIn(labels) + negativesIn(labels) + 1) / 2);
  return {
    columnBytes,
    ranges: perWorker.take(RANGES_BYTES),
    table: perWorker.take(ENTRY_BYTES * longestTrajectory(data)),
    rows: perWorker.take(4 * labels.length),
    gains: perWorker.take(8 * labels.length),
    signs: perWorker.take(columnBytes),
    sums: perWorker.take(8 * STRETCH),
    bins: perWorker.take(4 * FAN_BINS),
    averages: Array.from({ length: count }, () => ({
      values: perWorker.take(8 * labels.length),
      ends: perWorker.take(2 * RANGES_AT_ONCE * columnBytes),
    })),
  };
}

export function bytesForAverages(data: Training, count: number): number {
  const allocator = new Allocator();
  planAverages(data, count, allocator);
  return allocator.next;
}

/** A term with a weight. Its lows and highs are those of the range in hand, by row, and are measured from its centre. */
interface Term extends Standard {
  /** The product of its scaled features, by frame. */
  readonly values: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

export class Averages {
  readonly positives: number;
  /** The frame of each row. */
  readonly frames: Int32Array;
  /** By row, −1 where the pivot is negative, and otherwise 1. Such a row is true if its sum reaches minus the threshold. */
  readonly signs: Float64Array;
  readonly sums: Float64Array;
  readonly bins: Int32Array;
  terms: readonly Term[] = [];
  /** The terms, with the columns of each of the ranges that are enclosed at once. */
  private termsByPlace: readonly Term[][] = [];
  private hasPivot = false;
  /** The address of the gains, or 0 if the gain is 1. */
  private gains = 0;
  private isGainNegative = false;
  private readonly longest: number;

  constructor(
    readonly data: Training,
    private readonly scales: readonly number[],
    readonly machine: NearMachine,
    private readonly scratch: AveragesScratch,
  ) {
    const { labels } = data;
    const { buffer } = machine.i32;
    this.longest = longestTrajectory(data);
    this.positives = positivesIn(labels);
    this.frames = new Int32Array(this.positives + negativesIn(labels));
    this.signs = this.floats(scratch.signs, scratch.columnBytes / 8);
    this.sums = this.floats(scratch.sums, STRETCH);
    this.bins = new Int32Array(buffer, machine.scratch + scratch.bins, FAN_BINS);
    const rows = new Int32Array(buffer, machine.scratch + scratch.rows, labels.length).fill(-1);
    const next = [this.positives, 0];
    for (let frame = 0; frame < labels.length; frame++) {
      if (labels[frame] === UNLABELLED) continue;
      rows[frame] = next[labels[frame]];
      this.frames[rows[frame]] = frame;
      next[labels[frame]]++;
    }
  }

  private floats(offset: number, count: number): Float64Array {
    return new Float64Array(this.machine.i32.buffer, this.machine.scratch + offset, count);
  }

  private product(features: readonly number[], offset: number): Float64Array {
    const out = this.floats(offset, this.data.labels.length);
    for (const [i, feature] of features.entries()) {
      const { values } = this.data.features[feature];
      const scale = this.scales[feature];
      for (let frame = 0; frame < out.length; frame++) out[frame] = (i > 0 ? out[frame] : 1) * (values[frame] / scale);
    }
    return out;
  }

  /** Takes the features of the gain and of each term. In a fold without a constant, one term must be the `pivot`. */
  load(gain: readonly number[], terms: readonly (readonly number[])[], pivot?: readonly number[]): void {
    const { scratch, frames } = this;
    const gains = gain.length > 0 ? this.product(gain, scratch.gains) : undefined;
    this.gains = gains?.byteOffset ?? 0;
    this.isGainNegative = gains?.some((value) => value < 0 || Object.is(value, -0)) ?? false;
    this.hasPivot = pivot !== undefined;
    const pivotValues = pivot && this.product(pivot, scratch.averages[terms.length].values);
    if (!pivot) for (let row = 0; row < frames.length; row++) this.signs[row] = 1;
    const loaded = terms.map((features, i) => {
      const values = this.product(features, scratch.averages[i].values);
      const ratioAt = (row: number): number => values[frames[row]] / (pivotValues?.[frames[row]] ?? 1);
      return { values, ...standardOf(this.positives, ratioAt) };
    });
    this.termsByPlace = Array.from({ length: RANGES_AT_ONCE }, (_, place) =>
      loaded.map(({ values, centre, spread }, i) => {
        const lows = this.floats(this.lowsAt(i, place), frames.length);
        const highs = this.floats(this.lowsAt(i, place) + scratch.columnBytes, frames.length);
        return { values, centre, spread, lows, highs };
      }),
    );
  }

  private lowsAt(average: number, place: number): number {
    return this.scratch.averages[average].ends + 2 * place * this.scratch.columnBytes;
  }

  /** Yields each range once `terms` holds its lows and highs. Nothing else may be enclosed meanwhile, except undivided. */
  *enclose(ranges: readonly Decays[]): Iterable<Decays> {
    const { machine, scratch } = this;
    for (let first = 0; first < ranges.length; first += RANGES_AT_ONCE) {
      const some = ranges.slice(first, first + RANGES_AT_ONCE);
      this.writeRanges(some);
      if (!this.gains) this.fillTable(0, this.longest);
      for (const [i, { centre }] of this.termsByPlace[0].entries())
        this.follow(i, this.hasPivot ? 0 : centre, some, this.lowsAt(i, 0));
      const pivot = this.termsByPlace[0].length;
      if (this.hasPivot) this.follow(pivot, 0, some, this.lowsAt(pivot, 0));
      for (const [place, decays] of some.entries()) {
        this.terms = this.termsByPlace[place];
        for (const { lows, centre } of this.hasPivot ? this.terms : []) {
          const pivotLows = machine.scratch + this.lowsAt(pivot, place);
          machine.kernels.divideByPivot(lows.byteOffset, pivotLows, scratch.columnBytes, centre, this.signs.byteOffset);
        }
        yield decays;
      }
    }
  }

  /** Replaces the ends of the only term by those of x − centre + D. The gain must be 1, and the decays negative. */
  encloseUndivided(decays: Decays): void {
    const { machine, scratch } = this;
    const [{ lows, centre }] = this.terms;
    this.writeRanges([decays]);
    this.fillTable(0, this.longest);
    machine.kernels.dropDivisors(machine.scratch + scratch.table, this.longest);
    this.follow(0, centre, [decays], lows.byteOffset - machine.scratch);
  }

  /** A single range takes both lanes. */
  private writeRanges(ranges: readonly Decays[]): void {
    const both = [ranges[0], ranges.at(-1)!];
    this.floats(this.scratch.ranges, RANGES_BYTES / 8).set([
      ...both.map(([inner, outer]) => (inner + outer) / 2),
      ...both.map(([inner, outer]) => Math.abs(outer - inner) / 2),
      ...both.map(([, outer]) => Math.abs(outer) * (1 + ROUNDING)),
    ]);
  }

  private fillTable(from: number, to: number): void {
    const { kernels, scratch: base } = this.machine;
    const { ranges, table } = this.scratch;
    kernels.fillDivisors(base + ranges, this.gains, this.isGainNegative, from, to, base + table);
  }

  /** Runs one average through all trajectories. Its first column of lows is at the offset `lows`. */
  private follow(average: number, centre: number, ranges: readonly Decays[], lows: number): void {
    const { kernels, scratch: base } = this.machine;
    const { scratch, gains } = this;
    const { starts } = this.data;
    const { columnBytes } = scratch;
    // Each change of the reference brings in the error of G. So it is held for about as long as the fold remembers.
    const middle = Math.min(...ranges.map(([inner, outer]) => (inner + outer) / 2));
    const held = gains || middle < 0 ? 1 : Math.floor(Math.min(this.longest, 1 / (1 - middle)));
    const values = base + scratch.averages[average].values;
    const secondAfter = ranges.length > 1 ? 2 * columnBytes : 0;
    for (let i = 1; i < starts.length; i++) {
      if (gains) this.fillTable(starts[i - 1], starts[i]);
      kernels.followTerm(
        base + scratch.ranges,
        gains,
        base + scratch.table,
        base + scratch.rows,
        values,
        centre,
        held,
        starts[i - 1],
        starts[i],
        base + lows,
        columnBytes,
        secondAfter,
      );
    }
  }
}
