// Rules out all clauses of two or three conditions that have a given term and no earlier one. For each set of terms, one pass
// over the rows counts them in a grid of bins. That gives the counts at every corner, for every choice of signs.
import { NEGATIVE, POSITIVE } from '../corners.js';
import type { Claim } from '../part.js';
import type { RuleCounters } from './counters.js';
import { ExactClause } from './exact.js';
import type { ClauseTables, Literal } from './tables.js';
/** Counts the rows at each place of a grid. `lines` has their places on all axes but the last. */
function countRows(grid: Int32Array, lines: Int32Array, bins: Uint8Array): void {
  grid.fill(0);
  let row = 0;
  // This loop is most of the check. It is twice as fast if it finds four places before it counts at any.
  for (; row + 4 <= lines.length; row += 4) {
    const first = lines[row] + bins[row];
    const second = lines[row + 1] + bins[row + 1];
    const third = lines[row + 2] + bins[row + 2];
    const fourth = lines[row + 3] + bins[row + 3];
    grid[first]++;
    grid[second]++;
    grid[third]++;
    grid[fourth]++;
  }
  for (; row < lines.length; row++) grid[lines[row] + bins[row]]++;
}

/** Adds the counts up along each axis, from its end. */
function accumulate(grid: Int32Array, places: number): void {
  for (let start = 0; start < grid.length; start += places) {
    let sum = 0;
    for (let at = start + places - 1; at >= start; at--) {
      sum += grid[at];
      grid[at] = sum;
    }
  }
  for (let stride = places; stride < grid.length; stride *= places) {
    for (let start = 0; start < grid.length; start += stride * places)
      for (let at = start + stride * (places - 1) - 1; at >= start; at--) grid[at] += grid[at + stride];
  }
}

export class Grids {
  private readonly exact: ExactClause;
  /** Each axis of a grid has this many places: the bins, and the end. */
  private readonly places: number;
  /** For each side, the rows that lie at or beyond each place, on all axes. */
  private readonly grids: Int32Array[];
  /** For each side, the place of each row on all axes but the last. */
  private readonly lines: Int32Array[];
  /** The clause in hand, and for each of its conditions the bins from `from` to `to`. */
  private readonly literals: Literal[] = [];
  private readonly from: number[] = [];
  private readonly to: number[] = [];

  constructor(
    private readonly claim: Claim,
    private readonly tables: ClauseTables,
    counters: RuleCounters,
  ) {
    this.exact = new ExactClause(claim, tables, counters);
    this.places = tables.shared.bitsetsOfTerm;
    this.grids = tables.rows.map(() => new Int32Array(this.places ** claim.size));
    this.lines = tables.rows.map((rows) => new Int32Array(rows));
  }

  /** Whether no clause beats the claim whose first terms are these. A term may stand twice, once with each sign. */
  areRuledOut(terms: readonly number[]): boolean {
    const { claim, tables } = this;
    if (terms.length === claim.size) {
      for (const side of [NEGATIVE, POSITIVE]) {
        countRows(this.grids[side], this.lines[side], tables.binsOf(side, terms.at(-1)!));
        accumulate(this.grids[side], this.places);
      }
      return this.rulesOutSigns(terms, 0, -1);
    }
    if (terms.length === claim.size - 1) for (const side of [NEGATIVE, POSITIVE]) this.placeRows(side, terms);
    for (let next = terms.at(-1)!; next < tables.shared.cuts.length; next++)
      if (!this.areRuledOut([...terms, next])) return false;
    return true;
  }

  private placeRows(side: number, terms: readonly number[]): void {
    const lines = this.lines[side].fill(0);
    for (const term of terms) {
      const bins = this.tables.binsOf(side, term);
      for (let row = 0; row < lines.length; row++) lines[row] = (lines[row] + bins[row]) * this.places;
    }
  }

  /** Gives each term from `axis` on both signs. The numbers of the literals rise, so each set of them comes once. */
  private rulesOutSigns(terms: readonly number[], axis: number, previous: number): boolean {
    if (axis === terms.length) return this.rulesOut(this.count(POSITIVE), this.count(NEGATIVE));
    for (let number = Math.max(previous + 1, 2 * terms[axis]); number <= 2 * terms[axis] + 1; number++) {
      this.literals[axis] = this.tables.literals[number];
      this.from[axis] = 0;
      this.to[axis] = this.literals[axis].bins.length - 1;
      if (!this.rulesOutSigns(terms, axis + 1, number)) return false;
    }
    return true;
  }

  /** The positives that pass the loosest corner of the box in hand, or the negatives that pass its strictest. */
  private count(side: number, axis = 0, outer = 0): number {
    if (axis === this.claim.size) return this.grids[side][outer];
    const { sign, bins, passingAll } = this.literals[axis];
    const first = side === POSITIVE ? this.from[axis] : passingAll[this.to[axis]];
    const start = outer * this.places;
    if (sign > 0) return this.count(side, axis + 1, start + first);
    return this.count(side, axis + 1, start) - this.count(side, axis + 1, start + bins.length - first);
  }

  /** Halves the box in hand, which has these counts, down to single bins. */
  private rulesOut(tp: number, fp: number): boolean {
    const { literals, from, to } = this;
    if (!this.claim.mayBeBeaten(tp, fp)) return true;
    let axis = 0;
    for (let other = 1; other < from.length; other++) if (to[other] - from[other] > to[axis] - from[axis]) axis = other;
    const first = from[axis];
    const last = to[axis];
    if (first === last)
      return this.exact.rulesOut(literals.map((literal, i) => ({ literal, from: from[i], to: to[i] })));
    to[axis] = (first + last) >> 1;
    const isLooserRuledOut = this.rulesOut(tp, this.count(NEGATIVE));
    from[axis] = to[axis] + 1;
    to[axis] = last;
    const areBothRuledOut = isLooserRuledOut && this.rulesOut(this.count(POSITIVE), fp);
    from[axis] = first;
    return areBothRuledOut;
  }
}
