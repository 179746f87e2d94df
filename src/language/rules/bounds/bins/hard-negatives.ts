// A rule has at least the false positives that it has among any of the negatives. So families are bounded on those alone
// that look most like positives. A poor choice of them would slow the search, and could not change its result.
import { Excerpt, gathered, thinned } from '../../../../terms/excerpt.js';
import { summaryValues } from '../../../../terms/term.js';
import { cutsAmong } from '../../../../thresholds/cuts.js';
import type { Allocator } from '../../../machine.js';
import type { Space, Term } from '../../conditions.js';
import type { RowLoops } from '../../kernel/row-loops.js';
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';
import { LIMITS, STUMPS, stumpsAmong, type SampleRanks, type Stump } from './boosting.js';

/** The stumps are chosen on at most this many negatives, and this many positives. */
const SAMPLE = [2048, 1024];
/** Log odds are kept in a byte each, in units of one over this. */
const ODDS_SCALE = 16;
/** The negatives are ordered by tiers of likeness, so that a count passes its limit early. A tier keeps the order of time. */
const TIERS = 4;
/** The tiers' edges are taken from about this many negatives. */
const EXAMPLES_FOR_TIERS = 20_000;

/** A good rule has about as many false positives as true ones, so these hold nearly all of them. */
const HARD_FOR_EACH_POSITIVE = 4;
/** A rule for a rare label has several times as many, so this share of all negatives is hard in any case. */
const LEAST_SHARE = 1 / 3;
const FEWEST_HARD = 8192;

/** With `isForced`, some negatives are left out even on small data. */
export function hardCount([negatives, positives]: readonly number[], isForced: boolean): number {
  const wished = Math.max(
    isForced ? 1 : FEWEST_HARD,
    HARD_FOR_EACH_POSITIVE * positives,
    Math.ceil(LEAST_SHARE * negatives),
  );
  return Math.min(negatives, wished);
}

/** Where the choice of hard negatives is made, in the shared memory. */
export interface HardTables {
  readonly count: number;
  /** The address of each term's ranks on the sample. */
  readonly ranks: number;
  /** The address of the log odds that each stump gives each negative, stump after stump. */
  readonly odds: number;
  /** The address of the hard negatives' rows, in the order of their bits. */
  readonly rows: number;
}

const sampleSizes = (rowCounts: readonly number[]): number[] =>
  rowCounts.map((rows, side) => Math.min(rows, SAMPLE[side]));

export function layOutHard(shared: Allocator, rowCounts: readonly number[], terms: number, count: number): HardTables {
  const sizes = sampleSizes(rowCounts);
  return {
    count,
    ranks: shared.take(terms * (sizes[NEGATIVES] + sizes[POSITIVES])),
    odds: shared.take(STUMPS * rowCounts[NEGATIVES]),
    rows: shared.take(4 * count),
  };
}

/** The first limit is the lowest positive, so that the negatives below all positives get a rank of their own. */
function limitsAmong(positives: Float64Array): number[] {
  const fromLowest = (share: number): number => (Math.round((LIMITS + 1) * share) - 1) / LIMITS;
  return [...cutsAmong(positives.toSorted(), LIMITS + 1, fromLowest)];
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

/** Lists the rows tier by tier, until the list is full. */
function listByTier(likeness: Int32Array, rows: Int32Array): void {
  let next = 0;
  let above = Infinity;
  for (const least of tierEdges(likeness, rows.length)) {
    for (let row = 0; row < likeness.length && next < rows.length; row++) {
      if (likeness[row] < least || likeness[row] >= above) continue;
      rows[next] = row;
      next++;
    }
    above = least;
  }
}

/** Chooses them in three stages: `measure` each term, `weigh` each stump, and `choose`. */
export class HardNegatives {
  readonly rows: Int32Array;
  private readonly samples: Excerpt[];
  private stumps: Stump[] | undefined;

  /** `bySide` has the examples of each label. */
  constructor(
    private readonly space: Space,
    private readonly terms: readonly Term[],
    private readonly bySide: readonly Int32Array[],
    private readonly tables: HardTables,
    private readonly memory: ArrayBufferLike,
    private readonly loops: RowLoops,
  ) {
    this.rows = new Int32Array(memory, tables.rows, tables.count);
    this.samples = bySide.map(
      (examples, side) => new Excerpt(space.data, thinned(examples, SAMPLE[side]), loops.evenWindows),
    );
  }

  private ranksOf(t: number): SampleRanks {
    const [negatives, positives] = sampleSizes(this.bySide.map(({ length }) => length));
    const ranks = new Uint8Array(this.memory, this.tables.ranks + t * (negatives + positives), negatives + positives);
    return [ranks.subarray(0, negatives), ranks.subarray(negatives)];
  }

  measure(t: number): void {
    const term = this.terms[t];
    const values = this.samples.map((sample) => sample.valuesOf(term, term.feature.values));
    const limits = limitsAmong(values[POSITIVES]);
    this.ranksOf(t).forEach((ranks, side) => ranks.set(this.loops.rank(values[side], limits)));
  }

  private oddsOf(stump: number): Int8Array {
    const negatives = this.bySide[NEGATIVES].length;
    return new Int8Array(this.memory, this.tables.odds + stump * negatives, negatives);
  }

  weigh(stump: number): void {
    this.stumps ??= stumpsAmong(this.terms.map((_, t) => this.ranksOf(t)));
    const term = this.terms[this.stumps[stump].term];
    const byRank = Int8Array.from(this.stumps[stump].odds, (logOdds) => Math.round(ODDS_SCALE * logOdds));
    const limits = limitsAmong(this.samples[POSITIVES].valuesOf(term, term.feature.values));
    const values = summaryValues(term, term.feature.values, this.space.data, this.loops.evenWindows);
    const ranks = this.loops.rank(gathered(values, this.bySide[NEGATIVES]), limits);
    const odds = this.oddsOf(stump);
    for (let row = 0; row < odds.length; row++) odds[row] = byRank[ranks[row]];
  }

  choose(): void {
    const negatives = this.bySide[NEGATIVES];
    const likeness = new Int32Array(negatives.length);
    for (let stump = 0; stump < STUMPS; stump++) {
      const odds = this.oddsOf(stump);
      for (let row = 0; row < odds.length; row++) likeness[row] += odds[row];
    }
    listByTier(likeness, this.rows);
  }

  /** The examples of the hard negatives, in the order of their bits. They must have been chosen. */
  examples(): number[] {
    return Array.from(this.rows, (row) => this.bySide[NEGATIVES][row]);
  }
}
