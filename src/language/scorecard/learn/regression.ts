// Fits real-valued weights to some lines, in float32. It only guides the choice of lines, and no proof rests on it.
import { sumOf } from '../../../base/numbers.js';
import type { SampledTerm } from '../../../propose/sampled.js';
import type { Machine } from '../../machine.js';
import { addScaled } from '../card.js';
import { lossOfAll, lossOfColumn, OFFSET_RIDGE, penaltyOf, withRidge, type LossRows } from './loss.js';
import { factorOf, minimise, squaredLength, substituted, type Expansion } from './newton.js';
import type { Ramp } from './scan.js';
import { machineOf, type CardKernels, type Room, type Tables } from './tables.js';

/** A line that is tried. `trend` says for each column whether the line alone speaks for its class, or against it. */
export interface Tried extends Ramp {
  readonly trend: readonly number[];
}

export interface Fit {
  readonly ramps: readonly Tried[];
  /** For each column, its offset and then the log-odds of each line. */
  readonly weights: readonly (readonly number[])[];
  readonly loss: number;
}

/** A fit ends when its steps gain less than this share of the loss of a card without lines. */
const PRECISION = 1e-4;
/** With several columns, each is fitted in turn, at most this often. */
const MOST_ROUNDS = 4;

/** Adding the same to every column changes no prediction, and the ridge is lowest where each line's weights sum to 0. */
function centred(weights: Fit['weights']): Fit['weights'] {
  if (weights.length === 1) return weights;
  const means = weights[0].map((_, i) => sumOf(weights.map((column) => column[i])) / weights.length);
  return weights.map((column) => column.map((weight, i) => weight - means[i]));
}

export class Regression {
  /** The card without lines. */
  readonly empty: Fit;
  private readonly machine: Machine<CardKernels>;
  private readonly bytes: number;
  private readonly leads: Float64Array;
  private readonly leastGain: number;
  /** The lines whose shares are in the room. */
  private readonly loaded: Ramp[] = [];
  /** The odds of each column, and their sum, at the weights that were last set. */
  private readonly odds: Float64Array[];
  private readonly allOdds: Float64Array;

  constructor(
    private readonly tables: Tables,
    private readonly room: Room,
    private readonly terms: readonly SampledTerm[],
    private readonly rows: LossRows,
  ) {
    this.machine = machineOf(tables);
    this.bytes = 4 * tables.stride;
    this.leads = new Float64Array(tables.rows);
    this.odds = room.logOdds.map(() => new Float64Array(tables.rows));
    this.allOdds = new Float64Array(tables.rows);
    this.vector(room.shares[0]).fill(1);
    for (const address of [...room.slopes, ...room.bends]) this.vector(address).fill(0);
    this.leastGain = PRECISION * sumOf(rows.weights) * 0.25;
    this.empty = this.fitted(
      [],
      room.logOdds.map(() => [0]),
    );
    this.focus(this.empty);
    for (const [c, address] of room.trends.entries()) this.vector(address).set(this.vector(room.slopes[c]));
  }

  private vector(address: number): Float32Array {
    return this.machine.f32.subarray(address / 4, address / 4 + this.tables.rows);
  }

  private dot(a: number, b: number): number {
    return this.machine.kernels.dot(a, b, this.bytes);
  }

  private product(a: number, b: number): number {
    this.machine.kernels.multiply(this.room.product, a, b, this.bytes);
    return this.room.product;
  }

  private fill(address: number, { term, from, to }: Ramp): void {
    this.vector(address).set(this.terms[term].values);
    this.machine.kernels.toShares(address, from, to, this.bytes);
  }

  private load(ramps: readonly Ramp[], weights: Fit['weights']): void {
    for (const [i, ramp] of ramps.entries()) {
      if (this.loaded[i] !== ramp) this.fill(this.room.shares[i + 1], ramp);
      this.loaded[i] = ramp;
    }
    for (const [column, own] of weights.entries()) this.setWeights(column, own);
    if (weights.length === 1) return;
    this.allOdds.fill(0);
    for (const odds of this.odds) odds.fill(0);
    for (const column of weights.keys()) this.updateOdds(column);
  }

  private setWeights(column: number, weights: readonly number[]): void {
    const { logOdds, shares } = this.room;
    this.vector(logOdds[column]).fill(0);
    for (const [i, weight] of weights.entries())
      this.machine.kernels.addScaled(logOdds[column], weight, shares[i], this.bytes);
  }

  private updateOdds(column: number): void {
    const { allOdds } = this;
    const odds = this.odds[column];
    const logOdds = this.vector(this.room.logOdds[column]);
    for (let row = 0; row < odds.length; row++) {
      const updated = Math.exp(Math.min(200, logOdds[row]));
      allOdds[row] += updated - odds[row];
      odds[row] = updated;
    }
  }

  /** As `rivalsOf`, but from the sum that is kept, which is faster with many classes. */
  private rivals(column: number): Float64Array | undefined {
    const { allOdds } = this;
    if (this.odds.length === 1) return undefined;
    const rivals = this.odds[column].slice();
    for (let row = 0; row < rivals.length; row++)
      rivals[row] = Math.log(Math.max(allOdds[row] - rivals[row], 1e-12 * allOdds[row], 1e-100));
    return rivals;
  }

  /** The loss of a column at the weights that were last set. It fills in the slopes and the bends. */
  private lossOf(column: number, rivals: Float64Array | undefined): number {
    const { leads, room } = this;
    leads.set(this.vector(room.logOdds[column]));
    if (rivals) addScaled(leads, -1, rivals);
    return lossOfColumn(this.rows, column, leads, this.vector(room.slopes[column]), this.vector(room.bends[column]));
  }

  /** The products of the first few lines' shares, summed with these weights. */
  private products(count: number, bends: number): number[][] {
    const { shares } = this.room;
    return shares.slice(0, count).map((own, i) => {
      const weighted = this.product(bends, own);
      return shares.slice(0, i + 1).map((other) => this.dot(weighted, other));
    });
  }

  /** Also says how much that has gained. */
  private fittedColumn(column: number, start: readonly number[]): { weights: number[]; gain: number } {
    const { shares, slopes, bends } = this.room;
    const rivals = this.rivals(column);
    let before: number | undefined;
    const expand = (x: readonly number[]): Expansion => {
      this.setWeights(column, x);
      const slopeOf = (i: number): number => this.dot(slopes[column], shares[i]);
      const at = withRidge(this.lossOf(column, rivals), x, this.rows.ridge, slopeOf, () =>
        this.products(x.length, bends[column]),
      );
      before ??= at.value;
      return at;
    };
    const { x, at } = minimise(expand, start, 10 * this.leastGain);
    if (rivals) this.updateOdds(column);
    return { weights: x, gain: before! - at.value };
  }

  fitted(ramps: readonly Tried[], start: Fit['weights']): Fit {
    const weights = [...start];
    this.load(ramps, weights);
    let gain = Infinity;
    for (let round = 0; round < (weights.length > 1 ? MOST_ROUNDS : 1) && gain > 10 * this.leastGain; round++) {
      gain = 0;
      for (const column of weights.keys()) {
        const better = this.fittedColumn(column, weights[column]);
        weights[column] = better.weights;
        gain += better.gain;
      }
    }
    const least = centred(weights);
    const penalty = sumOf(least.map((own) => penaltyOf(own, this.rows.ridge)));
    const logOdds = this.room.logOdds.map((address) => this.vector(address));
    return { ramps, weights: least, loss: penalty + lossOfAll(this.rows, logOdds) };
  }

  /** Writes the records of a fit for the scan, and returns a function that says what a further line would gain. */
  focus({ ramps, weights }: Fit): (ramp: Ramp) => Rated {
    const { room, tables } = this;
    const records = this.machine.f32.subarray(room.records / 4);
    const step = tables.recordBytes / 4;
    this.load(ramps, weights);
    this.vector(room.allBends).fill(0);
    for (const column of weights.keys()) {
      this.lossOf(column, this.rivals(column));
      this.machine.kernels.addScaled(room.allBends, 1, room.bends[column], this.bytes);
      const slopes = this.vector(room.slopes[column]);
      const bends = this.vector(room.bends[column]);
      for (let row = 0; row < slopes.length; row++) {
        records[row * step + 2 * column] = slopes[row];
        records[row * step + 2 * column + 1] = bends[row];
      }
    }
    const ridgeOf = (i: number): number => (i === 0 ? OFFSET_RIDGE : this.rows.ridge);
    const products = this.products(1 + ramps.length, room.allBends);
    const lower = factorOf(products.map((row, i) => row.with(i, row[i] + ridgeOf(i))));
    const bendOfColumns = room.bends.map((bends) => OFFSET_RIDGE + this.dot(bends, room.shares[0]));
    return (ramp) => this.rated(ramp, lower, bendOfColumns);
  }

  /** A line gains more than the scan says if the others can make up for what it repeats of them. */
  private rated(ramp: Ramp, lower: readonly number[][], bendOfColumns: readonly number[]): Rated {
    const { candidate, shares, slopes, bends, trends, allBends } = this.room;
    this.fill(candidate, ramp);
    const weighted = this.product(allBends, candidate);
    const squares = this.dot(weighted, candidate);
    const explained = substituted(
      lower,
      lower.map((_, i) => this.dot(weighted, shares[i])),
    );
    const novelty = Math.max(0, squares - squaredLength(explained)) / Math.max(1e-12, squares - explained[0] ** 2);

    const squared = this.product(candidate, candidate);
    const trend = trends.map((address) => -this.dot(address, candidate));
    let gain = 0;
    let agreement = 0;
    for (const column of slopes.keys()) {
      const pull = -this.dot(slopes[column], candidate);
      const spread = this.dot(bends[column], squared) - this.dot(bends[column], candidate) ** 2 / bendOfColumns[column];
      gain += pull ** 2 / (novelty * Math.max(0, spread) + this.rows.ridge);
      agreement += pull * trend[column];
    }
    return { ramp: { term: ramp.term, from: ramp.from, to: ramp.to, trend }, gain, isContrary: agreement < 0 };
  }
}

export interface Rated {
  readonly ramp: Tried;
  readonly gain: number;
  /** Whether it would get points that go against its own trend. */
  readonly isContrary: boolean;
}
