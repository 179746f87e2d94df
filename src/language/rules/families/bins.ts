// Coarse tables, from which a bound on any rule takes one pass over a few words.
//
// The levels of each term and sign are cut into bins. A bin has two bitsets: the positives that pass its loosest level,
// and the hard negatives that pass its strictest. So any threshold in it has at most those true positives, and at least
// those false ones.
import { firstWhere } from '../../../base/bisect.js';
import { MEGABYTE } from '../../../base/memory.js';
import type { Allocator } from '../../machine.js';
import { SortedTerm } from '../sorted-term.js';
import { bitsetBytes, NEGATIVES, POSITIVES, type Tables } from '../tables.js';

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
  /** The address of each negative's row among the hard ones, or −1. */
  readonly hardRows: number;
  /** The address of `most + 2` words for each direction: its number of bins, the first level of each, and its number of levels. */
  readonly edges: number;
}

/** Numbers a term with a sign. */
export const directionOf = (term: number, sign: number): number => 2 * term + (sign > 0 ? 0 : 1);

export const edgesAt = ({ edges, most }: BinTables, direction: number): number => edges + 4 * direction * (most + 2);

export function bitsetAt({ sides, most }: BinTables, side: number, direction: number, bin: number): number {
  return sides[side].bitsets + (direction * most + bin) * sides[side].bytes;
}

/** With less room there are fewer bins. That makes the search slower, and leaves its result the same. */
export function layOutBins(shared: Allocator, rowCounts: readonly number[], terms: number, room: number): BinTables {
  const positives = rowCounts[POSITIVES];
  const hard = Math.min(rowCounts[NEGATIVES], Math.max(FEWEST_HARD, HARD_FOR_EACH_POSITIVE * positives));
  const bytesForEachBin = 2 * terms * (bitsetBytes(hard) + bitsetBytes(positives));
  const fitting = Math.floor(Math.min(MOST_BYTES, SHARE_OF_ROOM * room) / bytesForEachBin);
  const most = Math.max(FEWEST_BINS, Math.min(MOST_BINS, fitting, positives + 3));
  const sides = [hard, positives].map((rows) => {
    const bytes = bitsetBytes(rows);
    return { rows, bytes, all: shared.take(bytes), bitsets: shared.take(2 * terms * most * bytes) };
  });
  return { most, sides, hardRows: shared.take(4 * rowCounts[NEGATIVES]), edges: shared.take(8 * terms * (most + 2)) };
}

/** The first level of each bin, and the number of levels. A good condition loses few positives, so early bins are narrow. */
function edgesOf(term: SortedTerm, positives: number, most: number): number[] {
  const { levels } = term;
  if (levels <= most) return Array.from({ length: levels + 1 }, (_, level) => level);
  const edges = new Set([0]);
  for (let bin = 0; bin < most - 1; bin++) {
    const lost = positives * (bin / (most - 1)) ** 2;
    edges.add(firstWhere(levels, (level) => term.positivesLost(level) > lost));
  }
  return [...edges.add(levels)];
}

/** Adds rows to a bitset. With `places`, each stands at its place there, and is left out if it has none. */
function addRows(bits: Uint8Array, rows: Int32Array, places: Int32Array | undefined): void {
  for (let i = 0; i < rows.length; i++) {
    const place = places ? places[rows[i]] : rows[i];
    if (place >= 0) bits[place >> 3] |= 1 << (place & 7);
  }
}

/** The term's tables must have been filled, and the hard negatives chosen. */
export function fillBins(memory: ArrayBufferLike, tables: Tables, bins: BinTables, t: number): void {
  const hardRows = new Int32Array(memory, bins.hardRows, tables.sides[NEGATIVES].rows);
  for (const sign of [1, -1]) {
    const direction = directionOf(t, sign);
    const term = new SortedTerm(memory, tables, t, sign);
    const edges = edgesOf(term, tables.sides[POSITIVES].rows, bins.most);
    const count = edges.length - 1;
    new Int32Array(memory, edgesAt(bins, direction), bins.most + 2).set([count, ...edges]);
    for (const side of [NEGATIVES, POSITIVES]) {
      const bits = new Uint8Array(bins.sides[side].bytes);
      let added = 0;
      for (let bin = count - 1; bin >= 0; bin--) {
        const level = side === POSITIVES ? edges[bin] : edges[bin + 1] - 1;
        const passing = term.passing(side, level);
        addRows(bits, term.rowsBetween(side, added, passing), side === NEGATIVES ? hardRows : undefined);
        added = passing;
        new Uint8Array(memory, bitsetAt(bins, side, direction, bin), bits.length).set(bits);
      }
    }
  }
}
