// Lays out the memory in which lines are chosen: the bins of every term, and the room of each card and each worker.
import { reserve } from '../../../base/memory.js';
import { quantile } from '../../../base/numbers.js';
import { sharedArray } from '../../../data/dataset.js';
import type { Sample } from '../../../propose/sample.js';
import { SAMPLE_BINS, type SampledTerm } from '../../../propose/sampled.js';
import type { Lanes } from '../../kernel.js';
import { Allocator, compileKernels, Machine, type Compiled } from '../../machine.js';
import { columnsFor } from './loss.js';

/** The shares of a term's bins at which a line can begin or end. */
const KNOT_SHARES = [0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1];
export const MOST_KNOTS = KNOT_SHARES.length;
export const TERMS_AT_ONCE = 4;

export interface CardKernels {
  dot(a: number, b: number, bytes: number): number;
  multiply(out: number, a: number, b: number, bytes: number): void;
  addScaled(sums: number, factor: number, values: number, bytes: number): void;
  toShares(values: number, from: number, to: number, bytes: number): void;
  sumByBin(sums: number, bins: number, stride: number, records: number, recordBytes: number, rows: number): void;
}

/** The addresses of the vectors with which one card is fitted. */
export interface Room {
  /** For each row, the slope and the bend of the loss in each column. */
  readonly records: number;
  /** The first is all ones, and the others have the shares of each line. */
  readonly shares: readonly number[];
  /** Each of these has a vector for each column. `trends` has the slopes of a card without lines. */
  readonly logOdds: readonly number[];
  readonly slopes: readonly number[];
  readonly bends: readonly number[];
  readonly trends: readonly number[];
  readonly allBends: number;
  readonly candidate: number;
  readonly product: number;
}

export interface Tables {
  readonly compiled: Compiled;
  readonly memory: WebAssembly.Memory;
  readonly terms: number;
  readonly rows: number;
  readonly columns: number;
  /** The rows, rounded up. The bins of term t begin at the address t × `stride`. */
  readonly stride: number;
  readonly recordBytes: number;
  /** For each term, the value that stands for each bin. */
  readonly centres: Float32Array;
  /** For each term, the number of its knots, and the bin of each. */
  readonly knotCounts: Uint8Array;
  readonly knots: Uint8Array;
  readonly rooms: readonly Room[];
  /** For each worker, where it sums the records by bin. */
  readonly sums: readonly number[];
}

const roundedUp = (count: number, step: number): number => step * Math.ceil(count / step);

/** The outer bins may hold outliers, so each stands for its inner end. */
function placeKnots({ lows, highs }: SampledTerm, t: number, { centres, knots, knotCounts }: Tables): void {
  const filled = [...lows.keys()].filter((bin) => lows[bin] <= highs[bin]);
  const own = centres.subarray(t * SAMPLE_BINS);
  for (const bin of filled) own[bin] = (lows[bin] + highs[bin]) / 2;
  own[filled[0]] = highs[filled[0]];
  own[filled.at(-1)!] = lows[filled.at(-1)!];
  const spaced = filled.length <= MOST_KNOTS ? filled : KNOT_SHARES.map((share) => quantile(filled, share));
  const distinct = spaced.filter((bin, i) => i === 0 || own[bin] > own[spaced[i - 1]]);
  knots.set(distinct, t * MOST_KNOTS);
  knotCounts[t] = distinct.length;
}

/** `cards` can be fitted at once, and `threads` can scan at once. */
export function tablesFor(sample: Sample, maxLines: number, cards: number, threads: number, lanes: Lanes): Tables {
  const terms = sample.terms.length;
  const rows = sample.examples.length;
  const columns = columnsFor(sample.classCount);
  const stride = roundedUp(rows, 16);
  const recordBytes = roundedUp(8 * columns, 16);
  const allocator = new Allocator();
  allocator.take(roundedUp(terms, TERMS_AT_ONCE) * stride);
  const vector = (): number => allocator.take(4 * stride);
  const vectors = (length: number): number[] => Array.from({ length }, vector);
  const rooms = Array.from({ length: cards }, () => ({
    records: allocator.take(rows * recordBytes),
    shares: vectors(1 + maxLines),
    logOdds: vectors(columns),
    slopes: vectors(columns),
    bends: vectors(columns),
    trends: vectors(columns),
    allBends: vector(),
    candidate: vector(),
    product: vector(),
  }));
  const sums = Array.from({ length: threads }, () => allocator.take(TERMS_AT_ONCE * SAMPLE_BINS * recordBytes));
  const tables = {
    compiled: compileKernels('scorecard', lanes),
    memory: reserve(allocator.next),
    terms,
    rows,
    columns,
    stride,
    recordBytes,
    centres: sharedArray<Float32Array>(Float32Array, terms * SAMPLE_BINS),
    knotCounts: sharedArray<Uint8Array>(Uint8Array, terms),
    knots: sharedArray<Uint8Array>(Uint8Array, terms * MOST_KNOTS),
    rooms,
    sums,
  };
  const bytes = new Uint8Array(tables.memory.buffer);
  for (const [t, term] of sample.terms.entries()) {
    bytes.set(term.bins, t * stride);
    placeKnots(term, t, tables);
  }
  return tables;
}

export const machineOf = ({ compiled, memory }: Tables): Machine<CardKernels> =>
  new Machine(compiled, { memory, scratch: 0 });
