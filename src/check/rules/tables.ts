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
  const words = [negatives.length, positivesIn(labels)].map((rows) => terms * bitsetsOfTerm * wordsFor(rows));
  reserve(4 * (words[NEGATIVE] + words[POSITIVE]));
  return { ...choice, bitsetsOfTerm, bitsets: words.map((count) => sharedArray<Int32Array>(Int32Array, count)) };
}

/** A condition without its threshold. Its bins are numbered from the one whose thresholds most rows pass. */
export interface Literal {
  readonly term: Term;
  readonly sign: number;
  /** For each bin, its lowest and its highest threshold, times the sign. */
  readonly bins: readonly Bounds[];
  /**
   * For each side and bin, where a bitset begins. It has the positives that pass any threshold of the bin, or the negatives
   * that pass all of them. With the sign −1, its bits must be flipped.
   */
  readonly starts: readonly Int32Array[];
}

export class ClauseTables {
  readonly literals: readonly Literal[];
  /** For each side, its number of rows, and the words in one bitset. */
  readonly rows: readonly number[];
  readonly words: readonly number[];
  private readonly terms: readonly Term[];
  private sides: { excerpt: Excerpt; rows: Int32Array }[] | undefined;

  constructor(
    private readonly space: Space,
    readonly shared: SharedTables,
  ) {
    this.terms = new Terms(space).all;
    this.rows = [shared.negatives.length, positivesIn(space.data.labels)];
    this.words = this.rows.map(wordsFor);
    this.literals = shared.order.map((number) => this.literalOf(number >> 1, number % 2 === 0 ? 1 : -1));
  }

  private startOf(side: number, term: number, bin: number): number {
    return (term * this.shared.bitsetsOfTerm + bin) * this.words[side];
  }

  private literalOf(term: number, sign: number): Literal {
    const edges = [-Infinity, ...this.shared.cuts[term], Infinity];
    const rising = edges.slice(1).map((next, bin) => {
      const bounds = { lo: edges[bin], hi: next === Infinity ? next : nextDown(next) };
      // A threshold in a bin passes some of the bin's rows. If the bin holds a single number, it passes all of them.
      const withBin = sign > 0 ? bin : bin + 1;
      const withoutBin = sign > 0 ? bin + 1 : bin;
      const ofNegatives = bounds.lo === bounds.hi ? withBin : withoutBin;
      return { bounds, starts: [this.startOf(NEGATIVE, term, ofNegatives), this.startOf(POSITIVE, term, withBin)] };
    });
    const bins = sign > 0 ? rising : rising.toReversed();
    return {
      term: this.terms[term],
      sign,
      bins: bins.map(({ bounds }) => signed(bounds, sign)),
      starts: [NEGATIVE, POSITIVE].map((side) => Int32Array.from(bins, ({ starts }) => starts[side])),
    };
  }

  /** The examples of a side in rising order, as an excerpt needs them, and the row of each. */
  private sideOf(examples: readonly number[]): { excerpt: Excerpt; rows: Int32Array } {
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
      for (let i = 0; i < values.length; i++) {
        const bin = firstWhere(cuts.length, (k) => cuts[k] > values[i]);
        bitsets[bin * words + (rows[i] >> 5)] |= 1 << (rows[i] & 31);
      }
      // Each bitset takes in the rows of the later bins.
      for (let word = bitsets.length - words - 1; word >= 0; word--) bitsets[word] |= bitsets[word + words];
      shared.bitsets[side].set(bitsets, this.startOf(side, t, 0));
    }
  }
}
