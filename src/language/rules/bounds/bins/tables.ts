// Coarse tables, from which a bound on any rule takes one pass over a few words.
//
// The levels of each term and sign are cut into bins. A bin has two bitsets: the positives that pass its loosest level,
// and the hard negatives that pass its strictest. So any threshold in it has at most those true positives, and at least
// those false ones.
import { firstWhere } from '../../../../base/bisect.js';
import { MEGABYTE } from '../../../../base/memory.js';
import type { Allocator } from '../../../machine.js';
import { bitsetBytes, NEGATIVES, POSITIVES } from '../../kernel/tables.js';
import type { CoarseTerm } from './coarse-term.js';

const MOST_BINS = 32;
const FEWEST_BINS = 4;
const MOST_BYTES = 256 * MEGABYTE;
/** The share of the memory that is left under the limit which the bins may take. */
const SHARE_OF_ROOM = 0.2;
/** A good rule has about as many false positives as true ones, so these hold nearly all of them. */
const HARD_FOR_EACH_POSITIVE = 4;
const FEWEST_HARD = 8192;

export interface BinSide {
  readonly rows: number;
  readonly bytes: number;
  /** The address of the bitset of all rows. */
  readonly all: number;
  /** The address of the bitsets, bin after bin and direction after direction. */
  readonly bitsets: number;
}

export interface BinTables {
  /** No direction has more bins than this. */
  readonly most: number;
  /** The hard negatives, then the positives. */
  readonly sides: readonly BinSide[];
  /**
   * The address of some words for each direction: its number of bins, the first level of each, its number of levels, and
   * how many positives pass each of those first levels.
   */
  readonly edges: number;
}

/** Numbers a term with a sign. */
export const directionOf = (term: number, sign: number): number => 2 * term + (sign > 0 ? 0 : 1);

const wordsOfEdges = (most: number): number => 2 * most + 2;

export const edgesAt = ({ edges, most }: BinTables, direction: number): number =>
  edges + 4 * direction * wordsOfEdges(most);

export function bitsetAt({ sides, most }: BinTables, side: number, direction: number, bin: number): number {
  return sides[side].bitsets + (direction * most + bin) * sides[side].bytes;
}

/** With less room there are fewer bins. That makes the search slower, and leaves its result the same. */
export function layOutBins(
  shared: Allocator,
  rowCounts: readonly number[],
  terms: number,
  room: number,
  isForced = false,
): BinTables {
  const positives = rowCounts[POSITIVES];
  const hard = Math.min(rowCounts[NEGATIVES], Math.max(isForced ? 1 : FEWEST_HARD, HARD_FOR_EACH_POSITIVE * positives));
  const bytesForEachBin = 2 * terms * (bitsetBytes(hard) + bitsetBytes(positives));
  const fitting = Math.floor(Math.min(MOST_BYTES, SHARE_OF_ROOM * room) / bytesForEachBin);
  const most = Math.max(FEWEST_BINS, Math.min(MOST_BINS, fitting, positives + 3));
  const sides = [hard, positives].map((rows) => {
    const bytes = bitsetBytes(rows);
    return { rows, bytes, all: shared.take(bytes), bitsets: shared.take(2 * terms * most * bytes) };
  });
  return { most, sides, edges: shared.take(8 * terms * wordsOfEdges(most)) };
}

/** The first level of each bin, and the number of levels. A good condition loses few positives, so early bins are narrow. */
function edgesOf(term: CoarseTerm, sign: number, most: number): number[] {
  const levels = term.cuts.length;
  const positives = term.sortedPositives.length;
  if (levels <= most) return Array.from({ length: levels + 1 }, (_, level) => level);
  const edges = new Set([0]);
  for (let bin = 0; bin < most - 1; bin++) {
    const lost = positives * (bin / (most - 1)) ** 2;
    edges.add(firstWhere(levels, (level) => positives - term.positivesPassing(sign, level) > lost));
  }
  return [...edges.add(levels)];
}

/** A bitset that is to be filled, with the rows that pass a condition at one of its term's edges. */
export interface Bitset {
  readonly side: number;
  readonly sign: number;
  readonly edge: number;
  readonly address: number;
}

/** Cuts a term with a sign into bins, and returns their bitsets. */
export function cutIntoBins(
  memory: ArrayBufferLike,
  bins: BinTables,
  t: number,
  term: CoarseTerm,
  sign: number,
): Bitset[] {
  const direction = directionOf(t, sign);
  const edges = edgesOf(term, sign, bins.most);
  const loosest = edges.slice(0, -1);
  const positives = loosest.map((level) => term.positivesPassing(sign, level));
  new Int32Array(memory, edgesAt(bins, direction), wordsOfEdges(bins.most)).set([
    loosest.length,
    ...edges,
    ...positives,
  ]);
  return [NEGATIVES, POSITIVES].flatMap((side) =>
    loosest.map((_, bin) => {
      const level = side === POSITIVES ? edges[bin] : edges[bin + 1] - 1;
      return { side, sign, edge: term.edgeOf(sign, level), address: bitsetAt(bins, side, direction, bin) };
    }),
  );
}
