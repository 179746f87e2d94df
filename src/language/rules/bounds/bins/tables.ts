// Coarse tables, from which a bound on any rule takes one pass over a few words.
//
// A bin is some neighbouring cells of a term. For each edge between bins there are two bitsets: the positives and the hard
// negatives that are not below it. With `<=`, the rows that pass are the others.
import { MEGABYTE } from '../../../../base/memory.js';
import type { Allocator } from '../../../machine.js';
import { CELLS } from '../../cells/edges.js';
import { signIn, termIn } from '../../cells/tables.js';
import { bitsetBytes, NEGATIVES, POSITIVES } from '../../kernel/tables.js';

/** A good rule has about as many false positives as true ones, so these hold nearly all of them. */
const HARD_FOR_EACH_POSITIVE = 4;
const FEWEST_HARD = 8192;
/** A rule with a low score has many more. So further negatives are taken while the bitsets stay within this. */
const BYTES_FOR_EACH_CONDITION = 192 * MEGABYTE;
const FEWEST_BINS = 4;

export interface BinSide {
  readonly rows: number;
  readonly bytes: number;
  /** The address of the bitset of all rows. */
  readonly all: number;
  /** The address of the bitsets, edge after edge and term after term. */
  readonly bitsets: number;
}

export interface BinTables {
  /** A bin has 2^shift cells. */
  readonly shift: number;
  /** The hard negatives, then the positives. */
  readonly sides: readonly BinSide[];
}

export const binCount = ({ shift }: Pick<BinTables, 'shift'>): number => CELLS >> shift;

/** The address of a term's first bitset. */
export function bitsetsAt(bins: BinTables, side: number, term: number): number {
  const { bitsets, bytes } = bins.sides[side];
  return bitsets + term * (binCount(bins) + 1) * bytes;
}

/** The bitset for an edge of a direction, or for the next edge between bins. */
export function bitsetAt(bins: BinTables, side: number, direction: number, edge: number): number {
  const step = Math.ceil(edge / 2 ** bins.shift);
  const fromLowest = signIn(direction) > 0 ? step : binCount(bins) - step;
  return bitsetsAt(bins, side, termIn(direction)) + fromLowest * bins.sides[side].bytes;
}

export interface BinWishes {
  readonly bins: number;
  readonly conditions: number;
  /** The most bytes that the bitsets may take. */
  readonly room: number;
  /** Whether few negatives should be hard even on small data, so that tests meet that case. */
  readonly isForced: boolean;
}

/** With less room there are fewer bins. That makes the search slower, and leaves its result the same. */
export function layOutBins(
  shared: Allocator,
  rowCounts: readonly number[],
  terms: number,
  { bins, conditions, room, isForced }: BinWishes,
): BinTables {
  const positives = rowCounts[POSITIVES];
  const rowsFitting = (bytes: number, count: number): number => Math.floor((8 * bytes) / (terms * (count + 1)));
  const affordable = rowsFitting(Math.min(room, BYTES_FOR_EACH_CONDITION * (conditions - 1) ** 2), bins) - positives;
  const fewest = Math.max(1, HARD_FOR_EACH_POSITIVE * positives);
  const hard = Math.min(rowCounts[NEGATIVES], isForced ? fewest : Math.max(fewest, FEWEST_HARD, affordable));
  let count = bins;
  while (count > FEWEST_BINS && rowsFitting(room, count) < hard + positives) count /= 2;
  const sides = [hard, positives].map((rows) => {
    const bytes = bitsetBytes(rows);
    return { rows, bytes, all: shared.take(bytes), bitsets: shared.take(terms * (count + 1) * bytes) };
  });
  return { shift: Math.log2(CELLS / count), sides };
}
