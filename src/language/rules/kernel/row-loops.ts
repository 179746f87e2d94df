// Runs the loops of `assembly/preparing.ts`. The data lies outside the kernel's memory, so it is copied in, a chunk at a time.
import { evenMeans } from '../../../terms/sliding.js';
import type { Workspace } from '../../kernel.js';
import { Allocator, Machine, type Compiled } from '../../machine.js';
import type { BinSide } from '../bounds/bins/tables.js';
import { bitsetBytes } from './tables.js';

interface Kernels {
  evenMeans(values: number, width: number, count: number, means: number): void;
  rankValues(values: number, count: number, limits: number, ranks: number): void;
  arrange(ranks: number, count: number, places: number, arranged: number): void;
  markRanks(ranks: number, rank: number, flip: number, all: number, bytes: number, bitset: number): void;
  writeCells(ranks: number, count: number, cellOfRank: number, all: number, bytes: number, column: number): void;
}

/** How many values a chunk has, and how many more the kernel may touch. */
const CHUNK = 8192;
const SLACK = 16;
const RANKS = 128;

type Layout = Record<'values' | 'means' | 'limits' | 'cellOfRank' | 'ranks' | 'arranged', number>;

/** `rows` is the most that will be ranked at once. */
function layOut(scratch: Allocator, rows: number): Layout {
  return {
    values: scratch.take(8 * (CHUNK + SLACK)),
    means: scratch.take(8 * (CHUNK + SLACK)),
    limits: scratch.take(8 * RANKS),
    cellOfRank: scratch.take(RANKS),
    ranks: scratch.take(8 * bitsetBytes(rows)),
    arranged: scratch.take(8 * bitsetBytes(rows)),
  };
}

export function rowLoopsBytes(rows: number): number {
  const scratch = new Allocator();
  layOut(scratch, rows);
  return scratch.next;
}

export class RowLoops {
  private readonly kernels: Kernels;
  private readonly at: Layout;
  private readonly f64: Float64Array;
  private readonly u8: Uint8Array;
  /** Where the ranks stand in the order of the bitsets. */
  private ranksForBitsets = 0;

  constructor(compiled: Compiled, workspace: Workspace, rows: number) {
    this.kernels = new Machine<Kernels>(compiled, workspace).kernels;
    this.at = layOut(new Allocator(workspace.scratch), rows);
    this.f64 = new Float64Array(workspace.memory.buffer);
    this.u8 = new Uint8Array(workspace.memory.buffer);
  }

  readonly evenMeans = (values: Float64Array, from: number, width: number, means: Float64Array): void => {
    const { f64, at } = this;
    if (width > CHUNK / 2) return evenMeans(values, from, width, means);
    for (let done = 0; done < means.length; done += CHUNK / 2) {
      const count = Math.min(CHUNK / 2, means.length - done);
      f64.set(values.subarray(from + done, from + done + count + width - 1), at.values / 8);
      this.kernels.evenMeans(at.values, width, count, at.means);
      means.set(f64.subarray(at.means / 8, at.means / 8 + count), done);
    }
  };

  /**
   * For each value, how many of the limits are not above it. They are in rising order, and fewer than 128. The ranks are
   * kept until the next call, and the other methods read them.
   */
  rank(values: Float64Array, limits: readonly number[]): Uint8Array {
    const { f64, at } = this;
    f64.fill(NaN, at.limits / 8, at.limits / 8 + RANKS);
    f64.set(limits, at.limits / 8);
    for (let done = 0; done < values.length; done += CHUNK) {
      const chunk = values.subarray(done, done + CHUNK);
      f64.set(chunk, at.values / 8);
      this.kernels.rankValues(at.values, chunk.length, at.limits, at.ranks + done);
    }
    this.ranksForBitsets = at.ranks;
    return this.u8.subarray(at.ranks, at.ranks + values.length);
  }

  /** From now on, each row stands in a bitset at its place in this list, which lies in the kernel's memory. */
  arrange(places: Int32Array): void {
    this.kernels.arrange(this.at.ranks, places.length, places.byteOffset, this.at.arranged);
    this.ranksForBitsets = this.at.arranged;
  }

  /** With `sign` 1 it marks the rows that are not below one of the limits, and with −1 those that are. */
  writeBitset({ all, bytes }: BinSide, limit: number, sign: number, address: number): void {
    this.kernels.markRanks(this.ranksForBitsets, limit, sign > 0 ? 0 : -1, all, bytes, address);
  }

  writeColumn({ rows, all, bytes }: BinSide, cellOfRank: readonly number[], address: number): void {
    this.u8.set(cellOfRank, this.at.cellOfRank);
    this.kernels.writeCells(this.at.ranks, rows, this.at.cellOfRank, all, bytes, address);
  }
}
