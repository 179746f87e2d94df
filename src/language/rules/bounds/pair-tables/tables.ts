// The tables of all pairs of directions. The thresholds of a direction are cut into eight *bands*. For each two bands, a
// table has the positives that pass their loose edges, and the negatives that surely pass. `assembly/triples.ts` reads them.
import type { FamilyDive } from '../../../families.js';
import type { Allocator } from '../../../machine.js';
import type { BoxSearch } from '../../cells/box-search.js';
import { CELLS } from '../../cells/edges.js';
import { directionOf, signIn, type Cells } from '../../cells/tables.js';
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';

const BANDS = 8;
const TABLE_BYTES = 2 * 2 * BANDS * BANDS;
/** The edges of bands are multiples of 2^shift. */
const SHIFT = Number(process.env.PS ?? 3);
/** Counts are scaled to at most this, so that a sum of a few fits in 16 bits. */
const MOST_UNITS = 8000;

/** Pairs of terms include a term with itself. */
export const pairCount = (terms: number): number => (terms * (terms + 1)) / 2;

export const pairTablesBytes = (terms: number): number => (4 * TABLE_BYTES + 4) * pairCount(terms);

export interface PairLayout {
  /** The address of two words that say for which target the bands and scales were chosen. */
  readonly aim: number;
  readonly tables: number;
  /** The address of a word for each pair of terms, which is set once its four tables are filled. */
  readonly filled: number;
}

export function layOutPairs(shared: Allocator, terms: number): PairLayout {
  const pairs = pairCount(terms);
  return { aim: shared.take(8), tables: shared.take(4 * TABLE_BYTES * pairs), filled: shared.take(4 * pairs) };
}

/** The first worker to ask decides a number for all. It must not be negative. */
function agreed(words: Int32Array, index: number, wished: number): number {
  return (Atomics.compareExchange(words, index, 0, wished + 1) || wished + 1) - 1;
}

/** The bands share the thresholds that keep enough positives. Those beyond the last band keep too few. */
function bandsOf(direction: number, cells: Cells, needed: number): number[] {
  const all = cells.tables.rows[POSITIVES];
  const edges = Array.from({ length: BANDS }, (_, band) => {
    const lost = (all - needed) * (band / BANDS) ** Number(process.env.PW ?? 1.2);
    const edge = Math.max(0, cells.strictestFor(direction, all - lost) - 1);
    return band === 0 ? 0 : Math.round(edge / 2 ** SHIFT) << SHIFT;
  });
  const last = Math.max(1, Math.ceil(cells.strictestFor(direction, needed) / 2 ** SHIFT)) << SHIFT;
  return [...edges, last];
}

export class PairTables {
  /** The tables say nothing of rules with fewer true positives. */
  readonly needed: number;
  /** For each direction, the edges of its bands. */
  readonly bands: number[][];
  /** For each side, the units of one row. They make the line between wanted and unwanted counts rise about one in one. */
  readonly scales: number[];
  /** For each side and direction, the edges at which the rows of its bands are counted. */
  private readonly counted: number[][][];
  private readonly i16: Int16Array;
  private readonly filled: Int32Array;
  private readonly singles: Int16Array;

  /** `singles` is the address of this worker's tables of single directions. */
  constructor(
    private readonly layout: PairLayout,
    private readonly cells: Cells,
    private readonly search: BoxSearch,
    memory: ArrayBufferLike,
    singles: number,
    dive: FamilyDive,
  ) {
    const { terms, rows } = cells.tables;
    const aim = new Int32Array(memory, layout.aim, 2);
    const needed = Math.min(rows[POSITIVES], agreed(aim, 0, dive.tpNeeded(0)));
    this.needed = needed;
    const allowed = agreed(aim, 1, Math.max(1, dive.fpLimit(rows[POSITIVES])));
    const worthOfPositive = allowed / Math.max(1, rows[POSITIVES] - needed);
    const unit = MOST_UNITS / Math.max(1, rows[NEGATIVES], worthOfPositive * rows[POSITIVES]);
    this.scales = [unit, worthOfPositive * unit];
    this.bands = Array.from({ length: 2 * terms }, (_, direction) => bandsOf(direction, cells, needed));
    const surelyPassing = (edges: number[], direction: number): number[] =>
      edges.slice(1).map((strict) => Math.ceil(cells.passingEdge(direction, strict) / 2 ** SHIFT) << SHIFT);
    this.counted = [this.bands.map(surelyPassing), this.bands];
    this.i16 = new Int16Array(memory, layout.tables, 2 * TABLE_BYTES * pairCount(terms));
    this.filled = new Int32Array(memory, layout.filled, pairCount(terms));
    this.singles = new Int16Array(memory, singles, 2 * terms * 2 * BANDS);
    for (let term = 0; term < terms; term++) this.fillSingles(term);
  }

  /** The address that the table of a direction and direction 0 would have. It has tables from its own term's on. */
  rowAt(direction: number): number {
    const { terms } = this.cells.tables;
    const term = direction >> 1;
    const before = 4 * (pairCount(terms) - pairCount(terms - term)) + (direction % 2) * 2 * (terms - term);
    return this.layout.tables + TABLE_BYTES * (before - 2 * term);
  }

  private fillSingles(term: number): void {
    for (const side of [NEGATIVES, POSITIVES]) {
      for (const direction of [directionOf(term, 1), directionOf(term, -1)]) {
        for (let band = 0; band < BANDS; band++) {
          const rows = this.cells.rowsAt(side, direction, this.counted[side][direction][band]);
          this.singles[(2 * direction + side) * BANDS + band] = Math.round(this.scales[side] * rows);
        }
      }
    }
  }

  /** `above` counts the rows that are not below two edges of the terms, which are numbered from the lowest value. */
  private write(a: number, b: number, side: number, above: (first: number, second: number) => number): void {
    const start = (this.rowAt(a) - this.layout.tables + TABLE_BYTES * b) / 2 + side * BANDS * BANDS;
    const passingSecond = (first: number, edge: number): number =>
      signIn(b) > 0 ? above(first, edge) : above(first, 0) - above(first, CELLS - edge);
    for (let i = 0; i < BANDS; i++) {
      const first = this.counted[side][a][i];
      for (let j = 0; j < BANDS; j++) {
        const second = this.counted[side][b][j];
        const rows =
          signIn(a) > 0
            ? passingSecond(first, second)
            : passingSecond(0, second) - passingSecond(CELLS - first, second);
        this.i16[start + i * BANDS + j] = Math.round(this.scales[side] * rows);
      }
    }
  }

  /** Fills the tables of two terms, the earlier first. Two workers may do this at once, and then write the same bytes. */
  fill(first: number, second: number): void {
    const pair = pairCount(second) + first;
    if (Atomics.load(this.filled, pair) === 1) return;
    for (const side of [NEGATIVES, POSITIVES]) {
      const above = this.search.pairCounts([directionOf(first, 1), directionOf(second, 1)], side, SHIFT);
      for (const a of [2 * first, 2 * first + 1])
        for (const b of [2 * second, 2 * second + 1]) this.write(a, b, side, above);
    }
    Atomics.store(this.filled, pair, 1);
  }
}
