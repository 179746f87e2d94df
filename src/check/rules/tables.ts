// Coarse tables for the clauses of a size. The certificate says where each term is cut into bins, and which negatives are
// counted. Any choice of them is sound: a clause has at least the false positives that it has among any of the negatives.
import { firstWhere } from '../../base/bisect.js';
import { sharedArray } from '../../data/dataset.js';
import { nextDown } from '../../domain/float.js';
import type { Space, Term } from '../../language/rules/conditions.js';
import { Terms } from '../../language/rules/terms.js';
import type { Bounds } from '../../language/tokens.js';
import { positivesIn } from '../../objective/objective.js';
import { Excerpt } from '../../terms/excerpt.js';
import { NEGATIVE, POSITIVE } from '../corners.js';
import { Flaw } from '../reasons.js';
import { examplesBySide, signed } from './counters.js';
export const MOST_CUTS = 63;

/** What a certificate says of its tables. */
export interface TableChoice {
  /** For each term, the least value of each bin but the first. */
  readonly cuts: readonly (readonly number[])[];
  /** The examples that stand for the negatives. */
  readonly negatives: readonly number[];
  /** All terms with both signs. Twice the term's number stands for `>=`, and one more than that for `<=`. */
  readonly order: readonly number[];
}

/** The same, with room for the tables, which all workers share. */
export interface SharedTables extends TableChoice {
  /** For each side and term, and for each bin and the end, a bitset of the rows in that bin or a later one. */
  readonly bitsets: readonly Int32Array[];
  readonly bitsetsOfTerm: number;
  /** For each side and term, the value and the bin of each row. */
  readonly values: readonly Float64Array[];
  readonly bins: readonly Uint8Array[];
}

const isRising = (values: readonly number[]): boolean => values.every((value, i) => i === 0 || values[i - 1] < value);
const wordsFor = (rows: number): number => Math.ceil(rows / 32);

/** Throws a `Flaw` if the choice is not one that the argument holds for. `reserve` hears of the bytes beforehand. */
export function sharedTables(space: Space, choice: TableChoice, reserve: (bytes: number) => void): SharedTables {
  const { cuts, negatives, order } = choice;
  const { labels } = space.data;
  const terms = new Terms(space).all.length;
  if (cuts.length !== terms || !cuts.every((some) => some.length <= MOST_CUTS && isRising(some)))
    throw new Flaw(`each of the ${terms} terms needs up to ${MOST_CUTS} cuts, in rising order`);
  if (new Set(negatives).size < negatives.length || negatives.some((example) => labels[example] !== NEGATIVE))
    throw new Flaw('the negatives must be distinct examples that are labelled false');
  if (order.length !== 2 * terms || !order.toSorted((a, b) => a - b).every((number, i) => number === i))
    throw new Flaw('the order must hold each term once with each sign');
  const bitsetsOfTerm = cuts.reduce((most, { length }) => Math.max(most, length + 2), 0);
  const rows = [negatives.length, positivesIn(labels)];
  const bytesOf = (count: number): number => terms * (4 * bitsetsOfTerm * wordsFor(count) + 9 * count);
  reserve(bytesOf(rows[NEGATIVE]) + bytesOf(rows[POSITIVE]));
  const bitsets = rows.map((count) => sharedArray<Int32Array>(Int32Array, terms * bitsetsOfTerm * wordsFor(count)));
  const values = rows.map((count) => sharedArray<Float64Array>(Float64Array, terms * count));
  const bins = rows.map((count) => sharedArray<Uint8Array>(Uint8Array, terms * count));
  return { ...choice, bitsetsOfTerm, bitsets, values, bins };
}

/** A condition without its threshold. Its bins are numbered from the one whose thresholds most rows pass. */
export interface Literal {
  readonly term: Term;
  readonly sign: number;
  /** For each bin, its lowest and its highest threshold, times the sign. */
  readonly bins: readonly Bounds[];
  /** For each bin, the first whose rows pass all its thresholds. That is the next one, unless it holds a single number. */
  readonly passingAll: readonly number[];
  /** For each side, and each bin and the end, where the bitset of the rows from there on begins. With the sign −1, it must be flipped. */
  readonly starts: readonly Int32Array[];
  /** For each side, the term's value in each row. */
  readonly values: readonly Float64Array[];
}

/** A literal whose threshold lies in the bins from `from` to `to`. */
export interface Span {
  readonly literal: Literal;
  readonly from: number;
  readonly to: number;
}

export function halvesOf({ literal, from, to }: Span): Span[] {
  const middle = (from + to) >> 1;
  return [
    { literal, from, to: middle },
    { literal, from: middle + 1, to },
  ];
}

/** The examples of a side in rising order, as an excerpt needs them, and the row of each. */
interface Examples {
  readonly excerpt: Excerpt;
  readonly rows: Int32Array;
}

export class ClauseTables {
  /** By the numbers that the certificate's order has. */
  readonly literals: readonly Literal[];
  /** For each side, its number of rows, and the words in one bitset. */
  readonly rows: readonly number[];
  readonly words: readonly number[];
  private readonly terms: readonly Term[];
  private sides: Examples[] | undefined;

  constructor(
    private readonly space: Space,
    readonly shared: SharedTables,
  ) {
    this.terms = new Terms(space).all;
    this.rows = [shared.negatives.length, positivesIn(space.data.labels)];
    this.words = this.rows.map(wordsFor);
    this.literals = shared.cuts.flatMap((_, term) => [1, -1].map((sign) => this.literalOf(term, sign)));
  }

  private startOf(side: number, term: number, bin: number): number {
    return (term * this.shared.bitsetsOfTerm + bin) * this.words[side];
  }

  private valuesOf(side: number, term: number): Float64Array {
    return this.shared.values[side].subarray(term * this.rows[side], (term + 1) * this.rows[side]);
  }

  binsOf(side: number, term: number): Uint8Array {
    return this.shared.bins[side].subarray(term * this.rows[side], (term + 1) * this.rows[side]);
  }

  private literalOf(term: number, sign: number): Literal {
    const edges = [-Infinity, ...this.shared.cuts[term], Infinity];
    const rising = edges
      .slice(1)
      .map((next, bin) => ({ lo: edges[bin], hi: next === Infinity ? next : nextDown(next) }));
    const bins = (sign > 0 ? rising : rising.toReversed()).map((bounds) => signed(bounds, sign));
    const startsOf = (side: number): Int32Array =>
      Int32Array.from(edges.keys(), (bin) => this.startOf(side, term, sign > 0 ? bin : bins.length - bin));
    return {
      term: this.terms[term],
      sign,
      bins,
      passingAll: bins.map(({ lo, hi }, bin) => (lo === hi ? bin : bin + 1)),
      starts: [NEGATIVE, POSITIVE].map(startsOf),
      values: [NEGATIVE, POSITIVE].map((side) => this.valuesOf(side, term)),
    };
  }

  private sideOf(examples: readonly number[]): Examples {
    const rows = Int32Array.from(examples.keys()).sort((a, b) => examples[a] - examples[b]);
    return {
      excerpt: new Excerpt(
        this.space.data,
        rows.map((row) => examples[row]),
      ),
      rows,
    };
  }

  /** Fills the bitsets of one term. */
  fill(t: number): void {
    const { shared, space } = this;
    const term = this.terms[t];
    const cuts = Float64Array.from(shared.cuts[t]);
    this.sides ??= [shared.negatives, [...examplesBySide(space.data.labels)[POSITIVE]]].map((some) =>
      this.sideOf(some),
    );
    for (const [side, { excerpt, rows }] of this.sides.entries()) {
      const words = this.words[side];
      const values = excerpt.valuesOf(term, term.feature.values);
      const bitsets = new Int32Array((cuts.length + 2) * words);
      const valueOfRow = this.valuesOf(side, t);
      const binOfRow = this.binsOf(side, t);
      for (let i = 0; i < values.length; i++) {
        const bin = firstWhere(cuts.length, (k) => cuts[k] > values[i]);
        valueOfRow[rows[i]] = values[i];
        binOfRow[rows[i]] = bin;
        bitsets[bin * words + (rows[i] >> 5)] |= 1 << (rows[i] & 31);
      }
      // Each bitset takes in the rows of the later bins.
      for (let word = bitsets.length - words - 1; word >= 0; word--) bitsets[word] |= bitsets[word + words];
      shared.bitsets[side].set(bitsets, this.startOf(side, t, 0));
    }
  }
}
