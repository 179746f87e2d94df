// Neighbouring frames are alike, so in most blocks of them a condition passes nearly all rows or nearly none. In each
// block, a rule has at most the positives of its strictest condition. It loses at most the negatives that its conditions
// lose, added up. Summed over the blocks, that is close to its true counts, and takes a byte for each block.
import type { Bound } from '../../bound.js';
import type { BinSide, BinTables, SideShape } from '../cells/bins.js';
import type { Literal } from '../families/literals.js';
import { NEGATIVES, POSITIVES } from '../kernel/tables.js';
import type { Ranged, RowSet } from './bins/row-sets.js';

export const BLOCKS: Bound = {
  name: 'blocks',
  appliesTo: 'rules of one clause with two or three conditions, from 16,384 labelled examples on',
  leastShare: 1 / 8,
};

/** The functions in `assembly/blocks.ts`, where they are described. */
export interface BlockKernels {
  countBlocks(set: number, bytes: number, isPositive: number, ...talliesAndFlips: number[]): number;
  narrowBlocks(outer: number, bytes: number, isPositive: number, tally: number, flip: number, set: number): void;
  weighBlocks(set: number, bytes: number, tally: number, flip: number): number;
}

/** Longer blocks make the bound much looser, as they near the length of a bout. */
const BLOCK_ROWS = [63, 31, 15, 7, 3];
/** A side has at least this many blocks for each row of a block. */
const BLOCKS_FOR_EACH_ROW = 24;

export function blocksOf(rows: number): SideShape {
  return { rows, block: BLOCK_ROWS.find((block) => rows >= BLOCKS_FOR_EACH_ROW * block ** 2) ?? BLOCK_ROWS.at(-1)! };
}

export const blockSetsBytes = ({ sides }: BinTables): number => sides[NEGATIVES].bytes + sides[POSITIVES].bytes;

/** A worker's set of each side, in its scratch bytes. */
export function blockSets(
  Kind: typeof BlockSet,
  kernels: BlockKernels,
  { sides }: BinTables,
  memory: ArrayBufferLike,
  scratch: number,
): RowSet[] {
  const addresses = [scratch, scratch + sides[NEGATIVES].bytes];
  return sides.map(
    (shape, side) => new Kind(kernels, shape, side, new Uint8Array(memory, addresses[side], shape.bytes)),
  );
}

/** Has a bound on its rows in each block. */
export class BlockSet implements RowSet {
  size = 0;

  constructor(
    protected readonly kernels: BlockKernels,
    protected readonly shape: BinSide,
    protected readonly side: number,
    protected readonly set: Uint8Array,
  ) {}

  protected tallyOf({ literal, from, to }: Ranged): number {
    return literal.tables[this.side][this.side === POSITIVES ? from : to];
  }

  private flipOf({ flip }: Literal): number {
    return (this.side === POSITIVES ? flip : ~flip) & this.shape.block;
  }

  protected narrow(range: Ranged): void {
    const { byteOffset, length } = this.set;
    this.kernels.narrowBlocks(
      byteOffset,
      length,
      this.side,
      this.tallyOf(range),
      this.flipOf(range.literal),
      byteOffset,
    );
  }

  /** The tally of all rows stands for the conditions that are not needed. */
  private count(tally: number, flip: number): number {
    const { all, block, bytes } = this.shape;
    const ofAll = this.side === POSITIVES ? 0 : block;
    return this.kernels.countBlocks(this.set.byteOffset, bytes, this.side, tally, flip, all, ofAll, all, ofAll);
  }

  select(chosen: readonly Ranged[]): void {
    const { set, shape } = this;
    set.set(new Uint8Array(set.buffer, shape.all, shape.bytes));
    for (const range of chosen) this.narrow(range);
    this.size = this.count(shape.all, this.side === POSITIVES ? 0 : shape.block);
  }

  passing(literal: Literal, bin: number): number {
    return this.count(literal.tables[this.side][bin], this.flipOf(literal));
  }
}

/** For proposals, and no bound: it takes conditions to be independent within a block. */
export class LikelySet extends BlockSet {
  protected override narrow(range: Ranged): void {
    const { set } = this;
    const { block } = this.shape;
    const tally = new Uint8Array(set.buffer, this.tallyOf(range), set.length);
    const flip = range.literal.flip & block;
    for (let i = 0; i < set.length; i++) set[i] = (set[i] * (tally[i] ^ flip)) / block + 0.5;
  }

  override passing(literal: Literal, bin: number): number {
    const { block, bytes } = this.shape;
    const weight = this.kernels.weighBlocks(
      this.set.byteOffset,
      bytes,
      literal.tables[this.side][bin],
      literal.flip & block,
    );
    return Math.round(weight / block);
  }
}
