import type { BinTables } from '../../cells/bins.js';
import type { Literal } from '../../families/literals.js';
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';

/** The functions in `assembly/row-sets.ts`, where they are described. */
export interface RowSetKernels {
  listWords(all: number, bytes: number, bitset: number, flip: number, set: number): number;
  narrow(outer: number, bitset: number, flip: number, set: number): number;
  countWithin(set: number, bitset: number, flip: number, limit: number): number;
}

/** A literal whose threshold lies in the bins from the loosest, `from`, to the strictest, `to`. */
export interface Ranged {
  readonly literal: Literal;
  readonly from: number;
  readonly to: number;
}

export const NO_LIMIT = 2 ** 31 - 1;

/** A set has 16 bytes for each word of a bitset, and a few entries more. */
const setBytes = (bitsetBytes: number): number => 2 * bitsetBytes + 128;

export function rowSetsBytes({ sides }: BinTables, conditions: number): number {
  return conditions * (setBytes(sides[NEGATIVES].bytes) + setBytes(sides[POSITIVES].bytes));
}

/** The rows of one side that pass some literals: at least the positives that may, or at most the negatives that surely do. */
export interface RowSet {
  /** How many rows it has. */
  readonly size: number;
  select(chosen: readonly Ranged[]): void;
  /** How many of its rows also pass a literal in this bin, or any number above `limit` if more do. */
  passing(literal: Literal, bin: number, limit?: number): number;
}

/** It keeps a set for each prefix of the literals, because the search changes the later ones more often. */
export class BitSet implements RowSet {
  size = 0;
  private set = 0;
  private readonly bytes: number;
  private readonly all: number;
  /** The bitsets that the stored sets were made from, each with its flip added, and the sets' sizes. */
  private readonly made: number[] = [];
  private readonly sizes: number[] = [];

  constructor(
    private readonly kernels: RowSetKernels,
    bins: BinTables,
    private readonly side: number,
    private readonly scratch: number,
  ) {
    this.bytes = bins.sides[side].bytes;
    this.all = bins.sides[side].all;
  }

  /** The two sets of a worker, in its scratch bytes. */
  static bothSides(kernels: RowSetKernels, bins: BinTables, conditions: number, scratch: number): RowSet[] {
    const afterNegatives = scratch + conditions * setBytes(bins.sides[NEGATIVES].bytes);
    return [new BitSet(kernels, bins, NEGATIVES, scratch), new BitSet(kernels, bins, POSITIVES, afterNegatives)];
  }

  private extend(depth: number, bitset: number, flip: number): void {
    const { kernels, made, bytes } = this;
    const outer = this.set;
    this.set = this.scratch + depth * setBytes(bytes);
    if (made[depth] !== bitset + flip) {
      made[depth] = bitset + flip;
      made[depth + 1] = NaN;
      this.sizes[depth] =
        depth === 0
          ? kernels.listWords(this.all, bytes, bitset, flip, this.set)
          : kernels.narrow(outer, bitset, flip, this.set);
    }
    this.size = this.sizes[depth];
  }

  select(chosen: readonly Ranged[]): void {
    if (chosen.length === 0) this.extend(0, this.all, 0);
    for (let depth = 0; depth < chosen.length; depth++) {
      const { literal, from, to } = chosen[depth];
      this.extend(depth, literal.tables[this.side][this.side === POSITIVES ? from : to], literal.flip);
    }
  }

  passing(literal: Literal, bin: number, limit = NO_LIMIT): number {
    return this.kernels.countWithin(this.set, literal.tables[this.side][bin], literal.flip, limit);
  }
}
