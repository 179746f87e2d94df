import { POSITIVES, type Tables } from './tables.js';

/**
 * Reads the filled tables of one term, for a condition with one sign. A level is a cut, counted from the loosest: from
 * the lowest for `>=`, and from the highest for `<=`.
 */
export class SortedTerm {
  readonly levels: number;
  private readonly counts: Int32Array[];
  private readonly orders: Int32Array[];

  constructor(
    memory: ArrayBufferLike,
    { byTerm, sides }: Tables,
    term: number,
    private readonly sign: number,
  ) {
    const { cuts, sorted } = byTerm[term];
    this.levels = new Float64Array(memory, cuts, 1)[0];
    this.counts = sorted.map(({ counts }) => new Int32Array(memory, counts, 2 * this.levels + 1));
    this.orders = sorted.map(({ order }, side) => new Int32Array(memory, order, sides[side].rows));
  }

  /** How many rows of a side pass at a level. */
  passing(side: number, level: number): number {
    const counts = this.counts[side];
    return this.sign > 0 ? this.orders[side].length - counts[2 * level + 1] : counts[2 * (this.levels - level)];
  }

  positivesLost(level: number): number {
    return this.orders[POSITIVES].length - this.passing(POSITIVES, level);
  }

  /** The rows that are among the `to` that pass most easily, and not among the `from` that do. */
  rowsBetween(side: number, from: number, to: number): Int32Array {
    const order = this.orders[side];
    return this.sign > 0 ? order.subarray(order.length - to, order.length - from) : order.subarray(from, to);
  }
}
