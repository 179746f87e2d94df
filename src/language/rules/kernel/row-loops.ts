// Runs the loops of `assembly/preparing.ts`. The data lies outside the kernel's memory, so it is copied in, a chunk at a time.
import { evenWindows, type EvenWindows } from '../../../terms/sliding.js';
import type { Workspace } from '../../kernel.js';
import { Allocator, Machine, type Compiled } from '../../machine.js';
import { binCount, binsAt, type BinTables } from '../cells/bins.js';
import { CELLS } from '../cells/edges.js';
import { columnBytes } from '../cells/tables.js';

interface Kernels {
  evenMeans(values: number, width: number, count: number, means: number): void;
  evenDeviations(values: number, width: number, count: number, deviations: number): void;
  listSlots(limits: number, count: number, slots: number): void;
  rankValues(values: number, count: number, limits: number, slots: number, ranks: number): void;
  arrange(ranks: number, count: number, rows: number, arranged: number): void;
  markRanks(ranks: number, rank: number, bytes: number, bitset: number): void;
  tallyBlocks(
    column: number,
    rows: number,
    block: number,
    shift: number,
    bytes: number,
    tallies: number,
    counts: number,
  ): void;
}

/** How many values a chunk has, and how many more the kernel may touch. */
const CHUNK = 4096;
const SLACK = 16;
const SLOTS = 8192;

type Layout = Record<'values' | 'slid' | 'limits' | 'slots' | 'counts' | 'ranks' | 'arranged', number>;

/** `rows` is the most that will be ranked at once. */
function layOut(scratch: Allocator, rows: number): Layout {
  return {
    values: scratch.take(8 * (2 * CHUNK + SLACK)),
    slid: scratch.take(8 * (CHUNK + SLACK)),
    limits: scratch.take(8 * CELLS),
    slots: scratch.take(SLOTS),
    counts: scratch.take(CELLS),
    ranks: scratch.take(columnBytes(rows)),
    arranged: scratch.take(columnBytes(rows)),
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

  constructor(compiled: Compiled, workspace: Workspace, rows: number) {
    this.kernels = new Machine<Kernels>(compiled, workspace).kernels;
    this.at = layOut(new Allocator(workspace.scratch), rows);
    this.f64 = new Float64Array(workspace.memory.buffer);
    this.u8 = new Uint8Array(workspace.memory.buffer);
  }

  readonly evenWindows: EvenWindows = (statistic, values, from, width, slid) => {
    const { f64, at, kernels } = this;
    if (width > CHUNK) return evenWindows(statistic, values, from, width, slid);
    for (let done = 0; done < slid.length; done += CHUNK) {
      const count = Math.min(CHUNK, slid.length - done);
      f64.set(values.subarray(from + done, from + done + count + width - 1), at.values / 8);
      if (statistic === 'mean') kernels.evenMeans(at.values, width, count, at.slid);
      else kernels.evenDeviations(at.values, width, count, at.slid);
      slid.set(f64.subarray(at.slid / 8, at.slid / 8 + count), done);
    }
  };

  /**
   * For each value, how many of the limits are not above it. They are in rising order, and fewer than 256. Without an
   * address, the ranks are kept until the next call.
   */
  rank(values: Float64Array, limits: ArrayLike<number>, address = this.at.ranks): Uint8Array {
    const { f64, at } = this;
    f64.fill(NaN, at.limits / 8, at.limits / 8 + CELLS);
    f64.set(limits, at.limits / 8);
    this.kernels.listSlots(at.limits, limits.length, at.slots);
    for (let done = 0; done < values.length; done += CHUNK) {
      const chunk = values.subarray(done, done + CHUNK);
      f64.set(chunk, at.values / 8);
      this.kernels.rankValues(at.values, chunk.length, at.limits, at.slots, address + done);
    }
    return this.u8.subarray(address, address + values.length);
  }

  /** The ranks of these rows, in their order. Both arrays lie in the kernel's memory. */
  arranged(ranks: Uint8Array, rows: Int32Array): Uint8Array {
    const { arranged } = this.at;
    this.kernels.arrange(ranks.byteOffset, rows.length, rows.byteOffset, arranged);
    return this.u8.subarray(arranged, arranged + rows.length);
  }

  /** Fills a term's bitsets or tallies on one side. No row reaches the last edge, so its entries stay 0. */
  writeBins(column: Uint8Array, bins: BinTables, side: number, term: number): void {
    const { kernels } = this;
    const { block, bytes } = bins.sides[side];
    const first = binsAt(bins, side, term);
    if (block > 1)
      return kernels.tallyBlocks(column.byteOffset, column.length, block, bins.shift, bytes, first, this.at.counts);
    // The bits after the last row mean nothing.
    for (let bin = 0; bin < binCount(bins); bin++)
      kernels.markRanks(column.byteOffset, bin << bins.shift, bytes, first + bin * bytes);
  }
}
