// Runs `assembly/box-search.ts` and `assembly/grids.ts` on a box of up to three conditions.
import type { FamilyDive } from '../../families.js';
import type { Workspace } from '../../kernel.js';
import { Allocator } from '../../machine.js';
import { NEGATIVES, POSITIVES } from '../kernel/tables.js';
import { binsAt, type BinTables } from './bins.js';
import { CELLS } from './edges.js';
import { signIn, termIn, type Cells, type Span } from './tables.js';

export interface BoxKernels {
  narrowByBlocks(box: number, limits: number, sides: number, mostHalvings: number): number;
  narrowByGrids(box: number, limits: number, ...rowsAndScratch: number[]): number;
  tabulate(box: number, side: number, rows: number, scratch: number): number;
}

export const MOST_AXES = 3;
export const STRATA = 4;
/** A grid over one, two or three conditions has at most this many steps on each axis. */
const MOST_STEPS = [128, 64, 32];
const GRID_BYTES = 4096 + 4 * 33 * 33 * 36;

// The words of an axis, as `assembly/axes.ts` has them.
const PASSING = 2;
const FLIP = 3;
const LOOSE = 4;
const STRICT = 5;
const SHIFT = 6;

const BELOW = 7;
const AXIS_WORDS = 8;

function layOut(
  scratch: Allocator,
  positives: number,
): Record<'box' | 'sides' | 'zeros' | 'limits', number> & { grids: number[] } {
  return {
    box: scratch.take(4 * AXIS_WORDS * MOST_AXES),
    sides: scratch.take(32),
    zeros: scratch.take(2 * (CELLS + 1)),
    limits: scratch.take(4 * (positives + 1)),
    grids: [NEGATIVES, POSITIVES].map(() => scratch.take(GRID_BYTES)),
  };
}

export function boxSearchBytes(positives: number): number {
  const scratch = new Allocator();
  layOut(scratch, positives);
  return scratch.next;
}

/** A grid over this box takes steps of 2^shift cells along the span. */
export function shiftOf({ loose, strict }: Span, conditions: number): number {
  return Math.max(0, Math.ceil(Math.log2((strict - loose) / MOST_STEPS[conditions - 1])));
}

export class BoxSearch {
  private readonly words: Uint32Array;
  private readonly limits: Int32Array;
  private readonly at: ReturnType<typeof layOut>;
  private target = NaN;

  constructor(
    private readonly kernels: BoxKernels,
    private readonly cells: Cells,
    private readonly blocks: BinTables,
    { memory, scratch }: Pick<Workspace, 'memory' | 'scratch'>,
  ) {
    const positives = blocks.sides[POSITIVES];
    this.at = layOut(new Allocator(scratch), positives.rows);
    this.words = new Uint32Array(memory.buffer, this.at.box, AXIS_WORDS * MOST_AXES);
    this.limits = new Int32Array(memory.buffer, this.at.limits, positives.rows + 1);
    new Uint32Array(memory.buffer, this.at.sides, 8).set(
      blocks.sides.flatMap(({ all, bytes, block }) => [all, bytes, block, 0]),
    );
  }

  private aim(dive: FamilyDive): void {
    if (dive.target === this.target) return;
    this.target = dive.target;
    this.limits.set(dive.fpLimits());
  }

  private writeAxis(axis: number, direction: number, loose: number, strict: number, shift: number): void {
    const { words } = this;
    const at = AXIS_WORDS * axis;
    words[at + PASSING] = this.cells.passingEdgesAt(direction);
    words[at + FLIP] = signIn(direction) > 0 ? 0 : -1;
    words[at + LOOSE] = loose;
    words[at + STRICT] = strict;
    words[at + SHIFT] = shift;
    words[at + BELOW] = this.cells.countsAt(termIn(direction));
  }

  /** An axis that the box does not need has one step, in which every row surely passes. */
  private writeFreeAxis(axis: number, direction: number, shift: number): void {
    this.writeAxis(axis, direction, 0, 1, shift);
    this.words[AXIS_WORDS * axis + PASSING] = this.at.zeros;
  }

  private writeGrid(box: readonly Span[], shifts: readonly number[]): void {
    for (let axis = 0; axis < MOST_AXES; axis++) {
      const { direction, loose, strict } = box[axis] ?? box[0];
      if (axis < box.length) this.writeAxis(axis, direction, loose, strict, shifts[axis]);
      else this.writeFreeAxis(axis, direction, Math.log2(CELLS));
      for (const side of [NEGATIVES, POSITIVES])
        this.words[AXIS_WORDS * axis + side] = this.cells.columnAt(side, termIn(direction));
    }
  }

  private narrowed(box: readonly Span[]): Span[] {
    return box.map(({ direction, loose, strict }, axis) => ({
      direction,
      loose: Math.max(loose, this.words[AXIS_WORDS * axis + LOOSE]),
      strict: Math.min(strict, this.words[AXIS_WORDS * axis + STRICT]),
    }));
  }

  /** A box that holds all that is wanted of this one, by the counts of all rows. */
  byGrids(box: readonly Span[], dive: FamilyDive): Span[] | undefined {
    const { at, cells } = this;
    this.aim(dive);
    this.writeGrid(
      box,
      box.map((span) => shiftOf(span, box.length)),
    );
    return this.kernels.narrowByGrids(at.box, at.limits, ...cells.tables.rows, ...at.grids)
      ? this.narrowed(box)
      : undefined;
  }

  /** The same by the blocks. It halves boxes only so often. */
  byBlocks(box: readonly Span[], dive: FamilyDive, mostHalvings: number): Span[] | undefined {
    const { at, blocks, words } = this;
    this.aim(dive);
    for (let axis = 0; axis < MOST_AXES; axis++) {
      const { direction, loose, strict } = box[axis] ?? box[0];
      if (axis < box.length)
        this.writeAxis(axis, direction, (loose >> blocks.shift) << blocks.shift, strict, blocks.shift);
      else this.writeFreeAxis(axis, direction, blocks.shift);
      words[AXIS_WORDS * axis + NEGATIVES] = binsAt(blocks, NEGATIVES, termIn(direction));
      words[AXIS_WORDS * axis + POSITIVES] = binsAt(blocks, POSITIVES, termIn(direction));
    }
    return this.kernels.narrowByBlocks(at.box, at.limits, at.sides, mostHalvings) ? this.narrowed(box) : undefined;
  }

  /**
   * Counts the rows of a side that pass each two edges of two directions, where edges are multiples of 2^shift. `strata` is
   * the address of a column of numbers below 4. The grid has four counts for each two edges, from the strictest edges on:
   * those of the strata from 3, 2, 1 and 0 on.
   */
  pairGrid(directions: readonly number[], side: number, shift: number, strata: number): Int32Array {
    const { at, cells, words } = this;
    this.writeGrid(
      directions.map((direction) => ({ direction, loose: 0, strict: CELLS })),
      [shift, shift],
    );
    this.writeAxis(2, 0, 0, STRATA - 1, 0);
    words[2 * AXIS_WORDS + side] = strata;
    const end = 4 + (this.kernels.tabulate(at.box, side, cells.tables.rows[side], at.grids[side]) >>> 0);
    const length = STRATA * ((CELLS >> shift) + 1) ** 2;
    return new Int32Array(words.buffer, end - 4 * length, length);
  }
}
