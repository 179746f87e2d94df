// The tables of all pairs of directions. The thresholds of a direction are cut into eight *bands*. For each two bands, a
// table has the positives that pass their loose edges, and the negatives of each stratum that surely pass.
// `assembly/triples.ts` reads them.
import { fillOnce } from '../../../../base/once.js';
import type { FamilyDive } from '../../../families.js';
import type { Allocator } from '../../../machine.js';
import { STRATA, type BoxSearch } from '../../cells/box-search.js';
import { CELLS } from '../../cells/edges.js';
import { columnBytes, directionOf, signIn, type Cells } from '../../cells/tables.js';
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';

const BANDS = 8;
/** The positives have a layer, and then each stratum of the negatives. */
const LAYERS = 1 + STRATA;
const TABLE_BYTES = 2 * LAYERS * BANDS * BANDS;
export const SINGLE_BYTES = 2 * LAYERS * BANDS;
/** The edges of bands are multiples of 2^shift. */
const SHIFT = 2;
/** A good condition loses few positives, so the loose bands are narrower, by this power. */
const NARROWING = 1.15;
const GRID_EDGES = (CELLS >> SHIFT) + 1;
/** Counts are scaled to at most this, so that a sum of a few fits in 16 bits. */
const MOST_UNITS = 8000;

/** Pairs of terms include a term with itself. */
export const pairCount = (terms: number): number => (terms * (terms + 1)) / 2;

export const pairTablesBytes = (terms: number): number => (4 * TABLE_BYTES + 4) * pairCount(terms);

export interface PairLayout {
  /** The address of two words that say for which target the bands and scales were chosen. */
  readonly aim: number;
  /** The address of a column with the stratum of each negative, and of one with 0 for each positive. */
  readonly strata: readonly number[];
  readonly tables: number;
  /** The address of a word for each pair of terms, which says whether its four tables are filled. */
  readonly filled: number;
}

export function layOutPairs(shared: Allocator, rows: readonly number[], terms: number): PairLayout {
  const pairs = pairCount(terms);
  return {
    aim: shared.take(8),
    strata: rows.map((count) => shared.take(columnBytes(count))),
    tables: shared.take(4 * TABLE_BYTES * pairs),
    filled: shared.take(4 * pairs),
  };
}

/** The first worker to ask decides a number for all. It must not be negative. */
function agreed(words: Int32Array, index: number, wished: number): number {
  return (Atomics.compareExchange(words, index, 0, wished + 1) || wished + 1) - 1;
}

/** The bands share the thresholds that keep enough positives. Those beyond the last band keep too few. */
function bandsOf(direction: number, cells: Cells, needed: number): number[] {
  const all = cells.tables.rows[POSITIVES];
  const edges = Array.from({ length: BANDS }, (_, band) => {
    const lost = (all - needed) * (band / BANDS) ** NARROWING;
    const edge = Math.max(0, cells.strictestFor(direction, all - lost) - 1);
    return band === 0 ? 0 : Math.round(edge / 2 ** SHIFT) << SHIFT;
  });
  const last = Math.max(1, Math.ceil(cells.strictestFor(direction, needed) / 2 ** SHIFT)) << SHIFT;
  return [...edges, last];
}

/** Two directions, each followed by one of its edges. */
type Corner = readonly [number, number, number, number];

export class PairTables {
  /** The tables say nothing of rules with fewer true positives. */
  readonly needed: number;
  /** For each direction, the edges of its bands. */
  readonly bands: number[][];
  /** For each side, the units of one row. They make the line between wanted and unwanted counts rise about one in one. */
  readonly scales: number[];
  /** For each side and direction, the edges at which the rows of its bands are counted. */
  private readonly counted: number[][][];
  /** The rows of the corner in hand, from each stratum on. */
  private readonly passing = new Int32Array(STRATA + 1);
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
    this.singles = new Int16Array(memory, singles, terms * SINGLE_BYTES);
    for (let term = 0; term < terms; term++) this.fillSingles(term);
  }

  /** The address that the table of a direction and direction 0 would have. It has tables from its own term's on. */
  rowAt(direction: number): number {
    const { terms } = this.cells.tables;
    const term = direction >> 1;
    const before = 4 * (pairCount(terms) - pairCount(terms - term)) + (direction % 2) * 2 * (terms - term);
    return this.layout.tables + TABLE_BYTES * (before - 2 * term);
  }

  /** Adds the rows that are not below two edges of a grid's terms, or takes them away, stratum by stratum. */
  private addCorner(grid: Int32Array, first: number, second: number, factor: number): void {
    const { passing } = this;
    const last = grid.length - 1 - STRATA * ((first >> SHIFT) * GRID_EDGES + (second >> SHIFT));
    for (let stratum = 0; stratum < STRATA; stratum++) passing[stratum] += factor * grid[last - stratum];
  }

  /** Writes the counts of one side for an edge of each of two directions, which are those of a grid's terms. */
  private write(grid: Int32Array, side: number, [a, first, b, second]: Corner, into: Int16Array, at: number): void {
    const { passing } = this;
    const fromA = signIn(a) > 0 ? first : 0;
    const toA = signIn(a) > 0 ? CELLS : CELLS - first;
    const fromB = signIn(b) > 0 ? second : 0;
    const toB = signIn(b) > 0 ? CELLS : CELLS - second;
    passing.fill(0);
    this.addCorner(grid, fromA, fromB, 1);
    if (toA < CELLS) this.addCorner(grid, toA, fromB, -1);
    if (toB < CELLS) this.addCorner(grid, fromA, toB, -1);
    if (toA < CELLS && toB < CELLS) this.addCorner(grid, toA, toB, 1);
    const scale = this.scales[side];
    if (side === POSITIVES) into[at] = scale * passing[0] + 0.5;
    else for (let s = 0; s < STRATA; s++) into[at + (1 + s) * BANDS] = scale * (passing[s] - passing[s + 1]) + 0.5;
  }

  private gridOf(first: number, second: number, side: number): Int32Array {
    return this.search.pairGrid([directionOf(first, 1), directionOf(second, 1)], side, SHIFT, this.layout.strata[side]);
  }

  private fillSingles(term: number): void {
    for (const side of [NEGATIVES, POSITIVES]) {
      const grid = this.gridOf(term, term, side);
      for (const a of [2 * term, 2 * term + 1]) {
        for (let i = 0; i < BANDS; i++)
          this.write(grid, side, [a, this.counted[side][a][i], a, 0], this.singles, a * LAYERS * BANDS + i);
      }
    }
  }

  private fillTable(grid: Int32Array, side: number, a: number, b: number): void {
    const start = (this.rowAt(a) - this.layout.tables + TABLE_BYTES * b) / 2;
    const counted = this.counted[side];
    for (let i = 0; i < BANDS; i++) {
      for (let j = 0; j < BANDS; j++)
        this.write(grid, side, [a, counted[a][i], b, counted[b][j]], this.i16, start + i * LAYERS * BANDS + j);
    }
  }

  private fillPair(first: number, second: number): void {
    for (const side of [NEGATIVES, POSITIVES]) {
      const grid = this.gridOf(first, second, side);
      for (const a of [2 * first, 2 * first + 1])
        for (const b of [2 * second, 2 * second + 1]) this.fillTable(grid, side, a, b);
    }
  }

  /** Makes sure that the tables of two terms are filled. The earlier comes first. */
  fill(first: number, second: number): void {
    fillOnce(this.filled, pairCount(second) + first, () => this.fillPair(first, second));
  }
}
