// Cuts each term into 31 cells, and gives each positive and each hard negative the number of its cell.
//
// The cells lie between 32 of the term's edges, each of which parts the rows below it from those
// above. A value that many rows share has a cell to itself, called a point. No threshold lies inside a point, so a bound
// need not count its positives and leave out its negatives.
import { firstWhere } from '../../../../base/bisect.js';
import { MEGABYTE } from '../../../../base/memory.js';
import { nextUp } from '../../../../domain/float.js';
import { thinned } from '../../../../terms/excerpt.js';
import { countBelow, finerAtEnds } from '../../../../thresholds/cuts.js';
import type { Allocator } from '../../../machine.js';
import { bitsetBytes, NEGATIVES, POSITIVES } from '../../kernel/tables.js';
import type { CoarseTerm } from '../bins/coarse-term.js';
import type { BinTables } from '../bins/tables.js';

export const EDGES = 32;
export const LAST_EDGE = EDGES - 1;
/** The words in the table of two terms, for one side. */
export const PLANE = EDGES * EDGES;

const MOST_PAIR_BYTES = 1024 * MEGABYTE;
/** The share of the memory that is left under the limit which the cells may take, and then the tables of pairs. */
const SHARE_OF_ROOM = 0.3;
/** WebAssembly has 4 GB in all, and the workers need some of it. */
const MOST_SHARED_BYTES = 3072 * MEGABYTE;
const MOST_POINTS = 10;
/** A value is a point if it holds this share of either side. */
const SHARE_OF_POINT = 0.02;
/** The shares among the negatives are taken from this many. */
const ROWS_FOR_POINTS = 1024;

export interface GridTables {
  readonly terms: number;
  /** For each side, the address of the terms' columns. */
  readonly columns: readonly number[];
  /** The address of the edges, term after term. */
  readonly edges: number;
  /** The addresses of the tables of all pairs, and of a word for each that is set once it is filled. */
  readonly pairs?: { readonly tables: number; readonly filled: number };
}

/** A column has a bit for each row at which the cell changes, and then the cell of each row. Cells are numbered from 1. */
const columnBytes = (rows: number): number => 9 * bitsetBytes(rows);

export function columnAt({ columns }: GridTables, { sides }: BinTables, side: number, term: number): number {
  return columns[side] + term * columnBytes(sides[side].rows);
}

/** Pairs of terms include a term with itself. */
export const pairCount = (terms: number): number => (terms * (terms + 1)) / 2;

/** A worker has room for the table of one triple and of one pair, on both sides, and a word for each number of positives. */
export function gridScratchBytes({ sides }: BinTables): number {
  return 2 * 4 * (EDGES + 1) * PLANE + 64 * Math.ceil((sides[POSITIVES].rows + 1) / 16);
}

/** Undefined if there is no room. The tables of pairs are kept only for rules of three conditions. */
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
  if (!fits(terms * columnBytes(rows))) return undefined;
  const grids = {
    terms,
    columns: sides.map((side) => shared.take(terms * columnBytes(side.rows))),
    edges: shared.take(4 * terms * EDGES),
  };
  const pairBytes = 2 * 4 * PLANE * pairCount(terms);
  if (!keepsPairs || pairBytes > MOST_PAIR_BYTES || !fits(pairBytes)) return grids;
  return { ...grids, pairs: { tables: shared.take(pairBytes), filled: shared.take(4 * pairCount(terms)) } };
}

/** The edges below the cuts that most rows share. */
function pointsOf(term: CoarseTerm): number[] {
  const { cuts, sides, sortedPositives } = term;
  const shares = new Map<number, number>();
  for (const sorted of [thinned(sides[NEGATIVES], ROWS_FOR_POINTS).sort(), sortedPositives]) {
    // A value with the share of a point fills such a step, and so is met.
    const step = Math.ceil(SHARE_OF_POINT * sorted.length);
    for (let i = 0; i < sorted.length; i += step) {
      const value = sorted[i];
      const share = (countBelow(sorted, nextUp(value)) - countBelow(sorted, value)) / sorted.length;
      const cut = countBelow(cuts, value);
      const isInnerCut = cut > 0 && cut < cuts.length - 1 && cuts[cut] === value;
      if (isInnerCut && share >= SHARE_OF_POINT) shares.set(cut, Math.max(share, shares.get(cut) ?? 0));
    }
  }
  const points = [...shares.keys()].sort((a, b) => shares.get(b)! - shares.get(a)!);
  return points.slice(0, MOST_POINTS).map((cut) => 2 * cut + 1);
}

function edgesOf(term: CoarseTerm): number[] {
  const last = term.lastEdge;
  const edges = new Set([0, last, ...pointsOf(term).flatMap((edge) => [edge, edge + 1])]);
  const steps = EDGES - edges.size + 1;
  for (let step = 1; step < steps; step++) {
    const share = finerAtEnds(step / steps);
    edges.add(firstWhere(last, (edge) => term.positivesBelow(edge) >= share * term.sortedPositives.length));
  }
  const rising = [...edges].sort((a, b) => a - b);
  return Array.from({ length: EDGES }, (_, i) => rising[i] ?? last);
}

/** Cuts a term into cells, and returns their edges. */
export function cutIntoCells(memory: ArrayBufferLike, grids: GridTables, t: number, term: CoarseTerm): number[] {
  const edges = edgesOf(term);
  new Int32Array(memory, grids.edges + 4 * t * EDGES, EDGES).set(edges);
  return edges;
}
