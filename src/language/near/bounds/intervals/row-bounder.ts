import { tallyOf, type Tally } from '../../../../objective/tally.js';
import { Allocator } from '../../../machine.js';
import type { Sketch } from '../../sketch.js';
import { roundingOf, type Bounded, type Bounder, type Cutoff, type Orthant, type Scope } from './bounder.js';
import { padded, type Columns, type Layout } from '../../kernel/columns.js';
import type { NearMachine } from '../../kernel/exports.js';

/** Rows are copied only when that leaves at most this share of them. */
const WORTH_COPYING = 0.6;
const NO_LIMIT = 2 ** 31 - 1;

/** Columns that hold the positives, padding, then the negatives. The last column holds the rows' frames. */
interface Rows extends Scope {
  readonly columns: readonly number[];
  readonly positives: number;
  readonly negatives: number;
  /** Where the arena's free bytes begin. */
  readonly free: number;
}

/** Bounds `map` of a polynomial without indicators, through `../../assembly/rows.ts`. */
export class RowBounder implements Bounder<Rows> {
  readonly ways = 2;
  private readonly terms: number;
  private readonly counts: number;
  private termCount = 0;
  private rounding = 0;

  constructor(
    private readonly machine: NearMachine,
    private readonly layout: Layout,
    private readonly columns: Columns,
    private readonly labels: Uint8Array,
  ) {
    this.terms = machine.scratch + layout.scratch.program;
    this.counts = machine.scratch + layout.scratch.counts;
  }

  load(sketch: Sketch): Rows | undefined {
    const { byLabel, frames, positives, negatives, scratch } = this.layout;
    const columns = this.columns.of(byLabel, sketch.monomials);
    if (!columns) return undefined;
    this.termCount = columns.length;
    this.rounding = roundingOf(sketch);
    columns.push(frames);
    return { tp: 0, fp: 0, columns, positives, negatives, free: this.machine.scratch + scratch.arena };
  }

  private write(box: Orthant, rows: Rows): void {
    const { u32, f32 } = this.machine;
    for (let i = 0, at = this.terms / 4; i < this.termCount; i++, at += 3) {
      const inner = box[2 * i];
      const outer = box[2 * i + 1];
      u32[at] = rows.columns[i];
      f32[at + 1] = (inner + outer) / 2;
      f32[at + 2] = Math.abs(outer - inner) / 2 + this.rounding * Math.abs(outer);
    }
  }

  bound(boxes: readonly Orthant[], rows: Rows, dive: Cutoff): Bounded[] {
    const { kernels, i32 } = this.machine;
    const { positives, negatives } = rows;
    const counts = this.counts / 4;
    const middle = 4 * padded(positives);
    const bounded: Bounded[] = [];
    for (const box of boxes) {
      this.write(box, rows);
      kernels.countRows(this.terms, this.termCount, 0, 4 * positives, NO_LIMIT, this.counts);
      const tp = rows.tp + positives - i32[counts + 1];
      const undecidedPositives = positives - i32[counts] - i32[counts + 1];
      if (!dive.wants(tp, rows.fp)) continue;
      kernels.countRows(
        this.terms,
        this.termCount,
        middle,
        middle + 4 * negatives,
        dive.fpLimit(tp) - rows.fp,
        this.counts,
      );
      const fp = rows.fp + i32[counts];
      if (!dive.wants(tp, fp)) continue;
      bounded.push({ box, tp, fp, undecidedPositives, undecidedNegatives: negatives - i32[counts] - i32[counts + 1] });
    }
    return bounded;
  }

  /** Copies the undecided rows of the last columns to `targets`, with the negatives from row `gap` on. */
  private gather(box: Orthant, rows: Rows, targets: readonly number[], gap: number): void {
    const { kernels, u32 } = this.machine;
    const moves = this.terms + 12 * this.termCount;
    const skipped = rows.columns.length - targets.length;
    for (let i = 0; i < targets.length; i++) {
      u32[moves / 4 + 2 * i] = rows.columns[skipped + i];
      u32[moves / 4 + 2 * i + 1] = targets[i];
    }
    this.write(box, rows);
    const middle = 4 * padded(rows.positives);
    kernels.gatherRows(this.terms, this.termCount, 0, 4 * rows.positives, moves, targets.length, 0);
    kernels.gatherRows(this.terms, this.termCount, middle, middle + 4 * rows.negatives, moves, targets.length, 4 * gap);
  }

  narrow({ box, tp, fp, undecidedPositives: positives, undecidedNegatives: negatives }: Bounded, rows: Rows): Rows {
    if (positives + negatives > WORTH_COPYING * (rows.positives + rows.negatives)) return rows;
    const gap = padded(positives);
    const end = gap + padded(negatives);
    const arena = new Allocator(rows.free);
    const columns = rows.columns.map(() => arena.take(4 * end));
    if (arena.next > this.machine.scratch + this.layout.scratch.end) return rows;
    this.gather(box, rows, columns, gap);
    // NaN in one column is enough to keep a row from being counted.
    const { f32 } = this.machine;
    for (let row = positives; row < gap; row++) f32[columns[0] / 4 + row] = NaN;
    for (let row = gap + negatives; row < end; row++) f32[columns[0] / 4 + row] = NaN;
    return { tp: tp - positives, fp, columns, positives, negatives, free: arena.next };
  }

  tally({ box, tp, fp, undecidedPositives, undecidedNegatives }: Bounded, rows: Rows): Tally {
    const target = this.machine.scratch + this.layout.scratch.frames;
    this.gather(box, rows, [target], undecidedPositives);
    const frames = this.machine.i32.slice(target / 4, target / 4 + undecidedPositives + undecidedNegatives);
    return tallyOf(tp - undecidedPositives, fp, frames.sort(), this.labels);
  }
}
