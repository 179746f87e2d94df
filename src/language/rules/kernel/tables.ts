// Where the tables of the rules kernel lie in the shared memory.
import { Allocator, type Compiled } from '../../machine.js';

/** A rule with more conditions than this is far beyond any search's reach. It would go without the kernel. */
export const MAX_CONDITIONS = 32;
export const RECORD_BYTES = 32;
export const NEGATIVES = 0;
export const POSITIVES = 1;
const BLOCK_BYTES = 64;
/** The stored bitsets of all terms take this many bytes together, unless that would leave a term fewer than four. */
const SNAPSHOT_BYTES = 128 * 2 ** 20;

/** The frames of one label. A row is a frame's place among them, and a bitset has a bit for each row. */
export interface Side {
  readonly rows: number;
  readonly bytes: number;
  /** A snapshot comes every 2^shift rows. */
  readonly shift: number;
  /** The address of the bitset of all rows. */
  readonly all: number;
}

/** Addresses of what is known of one term on one side. */
export interface Sorted {
  /** The rows by rising value, as far as the cuts tell them apart. */
  readonly order: number;
  /** For cut i, entries 2i + 1 and 2i + 2 are the numbers of rows below it and up to it. */
  readonly counts: number;
  /** The bitsets of the first 0, 2^shift, 2·2^shift, … rows of `order`. */
  readonly snapshots: number;
}

/**
 * A threshold that is made stricter up to the next value of a positive frame loses no positive. So the only ones worth
 * trying, the cuts, are those values, one beyond each end of the data, and the ends that the user's sketch gives.
 */
export interface Table {
  /** The address of the number of cuts, as a float64, and then of the cuts in rising order. */
  readonly cuts: number;
  /** The negatives, then the positives. */
  readonly sorted: readonly Sorted[];
}

export interface Tables {
  readonly kernels: Compiled;
  readonly sides: readonly Side[];
  /** The bytes of one term's table, and where its parts lie in them. */
  readonly tableBytes: number;
  readonly parts: Table;
}

export const bitsetBytes = (rows: number): number => BLOCK_BYTES * Math.ceil(rows / 8 / BLOCK_BYTES);

/** `rowCounts` has the numbers of negatives and of positives. */
export function layOutTables(
  shared: Allocator,
  rowCounts: readonly number[],
  terms: number,
  mostCuts: number,
): Omit<Tables, 'kernels'> {
  const allRows = rowCounts[NEGATIVES] + rowCounts[POSITIVES];
  const snapshots = Math.max(4, Math.min(256, (8 * SNAPSHOT_BYTES) / (terms * allRows)));
  const sides = rowCounts.map((rows): Side => {
    const bytes = bitsetBytes(rows);
    return { rows, bytes, shift: Math.max(3, Math.ceil(Math.log2(rows / snapshots))), all: shared.take(bytes) };
  });
  const table = new Allocator();
  const parts = {
    cuts: table.take(8 * (1 + mostCuts)),
    sorted: sides.map(({ rows, bytes, shift }) => ({
      order: table.take(4 * rows),
      counts: table.take(4 * (2 * mostCuts + 1)),
      snapshots: table.take(((rows >> shift) + 1) * bytes),
    })),
  };
  return { sides, tableBytes: table.next, parts };
}

export function tableAt({ parts }: Tables, address: number): Table {
  return {
    cuts: address + parts.cuts,
    sorted: parts.sorted.map(({ order, counts, snapshots }) => ({
      order: address + order,
      counts: address + counts,
      snapshots: address + snapshots,
    })),
  };
}

export const cutCountOf = (memory: Float64Array, table: Table): number => memory[table.cuts / 8];

/** A level is a cut, counted from the loosest. */
export function thresholdAt(memory: Float64Array, table: Table, sign: number, level: number): number {
  return memory[table.cuts / 8 + (sign > 0 ? 1 + level : cutCountOf(memory, table) - level)];
}
