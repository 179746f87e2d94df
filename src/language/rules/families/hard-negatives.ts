// A rule has at least the false positives that it has among any of the negatives. So families are bounded on those alone
// that look most like positives. A poor choice of them would slow the search, and could not change its result.
import { nextUp } from '../../../domain/float.js';
import { Excerpt, gathered, thinned } from '../../../terms/excerpt.js';
import { summaryValues } from '../../../terms/term.js';
import type { Allocator } from '../../machine.js';
import type { Space, Term } from '../conditions.js';
import type { RowLoops } from '../row-loops.js';
import { NEGATIVES, POSITIVES } from '../tables.js';

/** The likeness is judged by one term of each of this many features, each cut into this many stretches. */
const MOST_WITNESSES = 8;
const STRETCHES = 16;
/** Those terms are chosen on about this many examples of each label. */
const EXAMPLES_FOR_GAP = 512;
/** Log odds are kept in a byte each, in units of one over this. */
const ODDS_SCALE = 8;
/** The negatives are ordered by tiers of likeness, so that a count passes its limit early. A tier keeps the order of time. */
const TIERS = 4;
/** The tiers' edges are taken from about this many negatives. */
const EXAMPLES_FOR_TIERS = 20_000;

/** Where the choice of hard negatives is made, in the shared memory. */
export interface HardTables {
  readonly count: number;
  /** How many terms judge the likeness. */
  readonly witnesses: number;
  /** The address of a float64 for each term, which says how well it parts the labels. */
  readonly gaps: number;
  /** The address of the log odds that each witness gives each negative, witness after witness. */
  readonly odds: number;
  /** The addresses of the hard negatives' examples in rising order, and of the place of each in a bitset. */
  readonly examples: number;
  readonly places: number;
}

export function layOutHard(
  shared: Allocator,
  { data }: Space,
  terms: number,
  negatives: number,
  count: number,
): HardTables {
  const witnesses = Math.min(MOST_WITNESSES, data.features.length);
  return {
    count,
    witnesses,
    gaps: shared.take(8 * terms),
    odds: shared.take(witnesses * negatives),
    examples: shared.take(4 * count),
    places: shared.take(4 * count),
  };
}

/** The greatest difference between the shares of two samples that lie below one value. Both are in rising order. */
function gapBetween(a: Float64Array, b: Float64Array): number {
  let gap = 0;
  let i = 0;
  let k = 0;
  while (i < a.length && k < b.length) {
    const value = Math.min(a[i], b[k]);
    while (i < a.length && !(a[i] > value)) i++;
    while (k < b.length && !(b[k] > value)) k++;
    gap = Math.max(gap, Math.abs(i / a.length - k / b.length));
  }
  return gap;
}

function countsOf(ranks: Uint8Array): Int32Array {
  const counts = new Int32Array(STRETCHES + 1);
  for (let i = 0; i < ranks.length; i++) counts[ranks[i]]++;
  return counts;
}

/** The least likeness in each tier. The last tier takes any negative, as far as there is room. */
function tierEdges(likeness: Int32Array, hard: number): number[] {
  const sample = thinned(likeness, EXAMPLES_FOR_TIERS).sort().reverse();
  const edges = Array.from({ length: TIERS }, (_, tier) => {
    const share = hard / 2 ** (TIERS - 1 - tier) / likeness.length;
    return sample[Math.min(sample.length - 1, Math.floor(share * sample.length))];
  });
  return [...edges, -Infinity];
}

/** For each negative, its place among the hard ones, or −1. */
function placesByTier(likeness: Int32Array, hard: number): Int32Array {
  const places = new Int32Array(likeness.length).fill(-1);
  let next = 0;
  for (const least of tierEdges(likeness, hard)) {
    for (let row = 0; row < likeness.length && next < hard; row++) {
      if (places[row] >= 0 || likeness[row] < least) continue;
      places[row] = next;
      next++;
    }
  }
  return places;
}

/** Chooses them by naive Bayes, in three stages: `measure` each term, `hear` each witness, and `choose`. */
export class HardNegatives {
  readonly examples: Int32Array;
  readonly places: Int32Array;
  private readonly gaps: Float64Array;
  private readonly samples: Excerpt[];

  /** `bySide` has the examples of each label. */
  constructor(
    private readonly space: Space,
    private readonly terms: readonly Term[],
    private readonly bySide: readonly Int32Array[],
    private readonly tables: HardTables,
    private readonly memory: ArrayBufferLike,
    private readonly loops: RowLoops,
  ) {
    this.examples = new Int32Array(memory, tables.examples, tables.count);
    this.places = new Int32Array(memory, tables.places, tables.count);
    this.gaps = new Float64Array(memory, tables.gaps, terms.length);
    this.samples = bySide.map((examples) => new Excerpt(space.data, thinned(examples, EXAMPLES_FOR_GAP)));
  }

  measure(t: number): void {
    const term = this.terms[t];
    const sorted = this.samples.map((sample) => sample.valuesOf(term, term.feature.values).sort());
    this.gaps[t] = gapBetween(sorted[NEGATIVES], sorted[POSITIVES]);
  }

  /** Of each feature, the term that parts the labels best. The best of them stands first. */
  private witnesses(): Term[] {
    const { terms, gaps } = this;
    const best = new Map<Term['feature'], Term>();
    for (const t of [...terms.keys()].sort((a, b) => gaps[b] - gaps[a])) {
      if (!best.has(terms[t].feature)) best.set(terms[t].feature, terms[t]);
    }
    return [...best.values()];
  }

  private oddsOf(witness: number): Int8Array {
    const negatives = this.bySide[NEGATIVES].length;
    return new Int8Array(this.memory, this.tables.odds + witness * negatives, negatives);
  }

  hear(witness: number): void {
    const term = this.witnesses()[witness];
    const values = summaryValues(term, term.feature.values, this.space.data, this.loops.evenMeans);
    const sample = this.samples[POSITIVES].valuesOf(term, term.feature.values).sort();
    // A value that many positives share gets a stretch of its own, which reaches up to the next number.
    const limits = [...thinned(sample, STRETCHES)].map((limit, i, all) =>
      limit === all[i - 1] ? nextUp(limit) : limit,
    );
    const positives = countsOf(this.loops.rank(gathered(values, this.bySide[POSITIVES]), limits));
    const ranks = this.loops.rank(gathered(values, this.bySide[NEGATIVES]), limits);
    const byRank = Int8Array.from(countsOf(ranks), (count, rank) => {
      const logOdds = Math.log((1 + positives[rank]) / (1 + count));
      return Math.max(-128, Math.min(127, Math.round(ODDS_SCALE * logOdds)));
    });
    const odds = this.oddsOf(witness);
    for (let row = 0; row < odds.length; row++) odds[row] = byRank[ranks[row]];
  }

  choose(): void {
    const negatives = this.bySide[NEGATIVES];
    const likeness = new Int32Array(negatives.length);
    for (let witness = 0; witness < this.tables.witnesses; witness++) {
      const odds = this.oddsOf(witness);
      for (let row = 0; row < odds.length; row++) likeness[row] += odds[row];
    }
    const places = placesByTier(likeness, this.tables.count);
    let next = 0;
    for (let row = 0; row < places.length; row++) {
      if (places[row] < 0) continue;
      this.examples[next] = negatives[row];
      this.places[next] = places[row];
      next++;
    }
  }
}
