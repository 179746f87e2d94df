// Cuts each term into 31 cells, and gives each positive and each hard negative the number of its cell.
//
// The cells lie between 32 edges. An edge is an index into the term's `counts`, and so parts the rows below it from those
// above. A value that many rows share has a cell to itself, called a point. No threshold lies inside a point, so a bound
// need not count its positives and leave out its negatives.
import { firstWhere } from '../../../base/bisect.js';
import { MEGABYTE } from '../../../base/memory.js';
import type { Allocator } from '../../machine.js';
import type { BinTables } from '../families/bins.js';
import { NEGATIVES, POSITIVES, type Tables } from '../tables.js';

export const EDGES = 32;
export const LAST_EDGE = EDGES - 1;
/** The words in the table of two terms, for one side. */
export const PLANE = EDGES * EDGES;

/** With fewer rows than this, a pass over a bitset is so short that tables do not pay. */
const FEWEST_ROWS = 16_384;
const MOST_PAIR_BYTES = 1024 * MEGABYTE;
/** The share of the memory that is left under the limit which the cells may take, and then the tables of pairs. */
const SHARE_OF_ROOM = 0.3;
/** WebAssembly has 4 GB in all, and the workers need some of it. */
const MOST_SHARED_BYTES = 3072 * MEGABYTE;
const MOST_POINTS = 10;
/** A value is a point if it holds this share of either side. */
const SHARE_OF_POINT = 0.02;

export interface GridTables {
  readonly terms: number;
  /** For each side, the address of the rows' cells, term after term. They are numbered from 1. */
  readonly cells: readonly number[];
  /** The address of the edges, term after term. */
  readonly edges: number;
  /** The addresses of the tables of all pairs, and of a word for each that is set once it is filled. */
  readonly pairs?: { readonly tables: number; readonly filled: number };
}

/** Pairs of terms include a term with itself. */
export const pairCount = (terms: number): number => (terms * (terms + 1)) / 2;

/** A worker has room for the table of one triple and of one pair, on both sides, and a word for each number of positives. */
export function gridScratchBytes({ sides }: BinTables): number {
  return 2 * 4 * (EDGES + 1) * PLANE + 64 * Math.ceil((sides[POSITIVES].rows + 1) / 16);
}

/** Undefined if the data is small, or there is no room. The tables of pairs are kept only for rules of three conditions. */
export function layOutGrids(
  shared: Allocator,
  { sides }: BinTables,
  terms: number,
  keepsPairs: boolean,
  room: number,
): GridTables | undefined {
  const rows = sides[NEGATIVES].rows + sides[POSITIVES].rows;
  const fits = (bytes: number): boolean =>
    bytes <= SHARE_OF_ROOM * (room - shared.next) && shared.next + bytes <= MOST_SHARED_BYTES;
  if (rows < FEWEST_ROWS || !fits(terms * rows)) return undefined;
  const grids = {
    terms,
    cells: sides.map((side) => shared.take(terms * side.rows)),
    edges: shared.take(4 * terms * EDGES),
  };
  const pairBytes = 2 * 4 * PLANE * pairCount(terms);
  if (!keepsPairs || pairBytes > MOST_PAIR_BYTES || !fits(pairBytes)) return grids;
  return { ...grids, pairs: { tables: shared.take(pairBytes), filled: shared.take(4 * pairCount(terms)) } };
}

/** The edges below the values that most rows share. */
function pointsOf(counts: readonly Int32Array[]): number[] {
  const last = counts[POSITIVES].length - 1;
  const shareOf = (side: Int32Array, edge: number): number => (side[edge + 1] - side[edge]) / Math.max(1, side[last]);
  const points: { edge: number; share: number }[] = [];
  for (let edge = 1; edge < last - 1; edge += 2) {
    const share = Math.max(shareOf(counts[NEGATIVES], edge), shareOf(counts[POSITIVES], edge));
    if (share >= SHARE_OF_POINT) points.push({ edge, share });
  }
  points.sort((a, b) => b.share - a.share);
  return points.slice(0, MOST_POINTS).map(({ edge }) => edge);
}

function edgesOf(counts: readonly Int32Array[]): number[] {
  const positives = counts[POSITIVES];
  const last = positives.length - 1;
  const edges = new Set([0, last, ...pointsOf(counts).flatMap((edge) => [edge, edge + 1])]);
  const steps = EDGES - edges.size + 1;
  for (let step = 1; step < steps; step++) {
    // A good condition loses few positives, so the cells at both ends hold fewer.
    const even = step / steps;
    const share = 0.4 * even + 0.6 * Math.sin((Math.PI / 2) * even) ** 2;
    edges.add(firstWhere(last, (edge) => positives[edge] >= share * positives[last]));
  }
  const rising = [...edges].sort((a, b) => a - b);
  return Array.from({ length: EDGES }, (_, i) => rising[i] ?? last);
}

/** The term's tables must have been filled, and the hard negatives chosen. */
export function fillCells(
  memory: ArrayBufferLike,
  tables: Tables,
  bins: BinTables,
  grids: GridTables,
  t: number,
): void {
  const { cuts, sorted } = tables.byTerm[t];
  const [cutCount] = new Float64Array(memory, cuts, 1);
  const counts = sorted.map((side) => new Int32Array(memory, side.counts, 2 * cutCount + 1));
  const edges = edgesOf(counts);
  new Int32Array(memory, grids.edges + 4 * t * EDGES, EDGES).set(edges);
  const hardRows = new Int32Array(memory, bins.hardRows, tables.sides[NEGATIVES].rows);
  for (const side of [NEGATIVES, POSITIVES]) {
    const { rows } = bins.sides[side];
    const order = new Int32Array(memory, sorted[side].order, tables.sides[side].rows);
    const cells = new Uint8Array(memory, grids.cells[side] + t * rows, rows);
    for (let cell = 1; cell < EDGES; cell++) {
      const end = counts[side][edges[cell]];
      for (let i = counts[side][edges[cell - 1]]; i < end; i++) {
        const row = side === NEGATIVES ? hardRows[order[i]] : order[i];
        if (row >= 0) cells[row] = cell;
      }
    }
  }
}
