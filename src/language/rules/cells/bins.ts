// Coarse tables, from which a bound on any rule takes one short pass.
//
// A *bin* is some neighbouring cells of a term. For each edge between bins and each side, a table says which rows are not
// below it. It is a bitset, or a *tally* that has their number in each block of neighbouring rows. With `<=`, the rows that
// pass are the others.
import type { Allocator } from '../../machine.js';
import { bitsetBytes, POSITIVES } from '../kernel/tables.js';
import { CELLS } from './edges.js';
import { signIn, termIn } from './tables.js';

const FEWEST_BINS = 4;

export interface SideShape {
  readonly rows: number;
  /** How many rows a block has. It is 1 for bitsets. */
  readonly block: number;
}

export interface BinSide extends SideShape {
  readonly bytes: number;
  /** The address of the table of all rows. */
  readonly all: number;
  /** The address of the tables, edge after edge and term after term. */
  readonly tables: number;
}

export interface BinTables {
  /** A bin has 2^shift cells. */
  readonly shift: number;
  /** The negatives, then the positives. */
  readonly sides: readonly BinSide[];
}

export const binCount = ({ shift }: BinTables): number => CELLS >> shift;

const tableBytes = ({ rows, block }: SideShape): number => bitsetBytes(block > 1 ? 8 * Math.ceil(rows / block) : rows);

/** The address of a term's first table. */
export function binsAt(bins: BinTables, side: number, term: number): number {
  const { tables, bytes } = bins.sides[side];
  return tables + term * (binCount(bins) + 1) * bytes;
}

/** The table for an edge of a direction, or for the next edge between bins. */
export function tableFor(bins: BinTables, side: number, direction: number, edge: number): number {
  const step = Math.ceil(edge / 2 ** bins.shift);
  const fromLowest = signIn(direction) > 0 ? step : binCount(bins) - step;
  return binsAt(bins, side, termIn(direction)) + fromLowest * bins.sides[side].bytes;
}

/** If the `wished` number of bins would take more than `room` bytes, there are fewer. */
export function layOutBins(
  shared: Allocator,
  shapes: readonly SideShape[],
  terms: number,
  wished: number,
  room: number,
): BinTables {
  const bytesForEachEdge = terms * shapes.reduce((sum, shape) => sum + tableBytes(shape), 0);
  let count = wished;
  while (count > FEWEST_BINS && (count + 1) * bytesForEachEdge > room) count /= 2;
  const sides = shapes.map((shape) => {
    const bytes = tableBytes(shape);
    return { ...shape, bytes, all: shared.take(bytes), tables: shared.take(terms * (count + 1) * bytes) };
  });
  return { shift: Math.log2(CELLS / count), sides };
}

/** Fills the tallies of all rows. The negatives of a last block that is short are left out, so that all others are full. */
export function fillAllBlocks(memory: ArrayBufferLike, { sides }: BinTables): void {
  for (const [side, { all, rows, block }] of sides.entries()) {
    const counts = new Uint8Array(memory, all, Math.ceil(rows / block));
    counts.fill(block, 0, Math.floor(rows / block));
    if (side === POSITIVES && rows % block > 0) counts[counts.length - 1] = rows % block;
  }
}
