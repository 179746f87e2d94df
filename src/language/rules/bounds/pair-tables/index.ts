// On many frames, rules of two and three conditions are bounded from tables of counts. A box of cells has at most the
// positives of its loosest corner, and at least the hard negatives of its strictest. One pass over the rows serves every
// sign and threshold of its terms. Most triples need no pass at all, as inclusion and exclusion over the tables of their
// three pairs bound both counts.
import type { Bound } from '../../../bound.js';
import type { FamilyDive } from '../../../families.js';
import type { Workspace } from '../../../kernel.js';
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';
import { directionOf, type BinTables } from '../bins/tables.js';
import { Axis } from './axis.js';
import { columnAt, EDGES, LAST_EDGE, pairCount, PLANE, type GridTables } from './cells.js';

export const PAIR_TABLES: Bound = {
  name: 'pair-tables',
  appliesTo: 'rules of one clause with two or three conditions, from 16,384 positives and hard negatives on',
};

/** With fewer rows, a pass over a bitset is so short that tables do not pay. */
export const tablesPay = ({ sides }: BinTables): boolean => sides[NEGATIVES].rows + sides[POSITIVES].rows >= 16_384;

/** The functions in `assembly/grids.ts` and `assembly/box-search.ts`, where they are described. */
export interface GridKernels {
  tabulate(
    first: number,
    second: number,
    third: number,
    bitsetBytes: number,
    rows: number,
    planes: number,
    table: number,
  ): void;
  setAxis(axis: number, above: number, points: number): void;
  searchBoxes(source: number, ...tablesAndEdges: number[]): number;
  foundEdge(axis: number, isStrict: boolean): number;
}

// Where `searchBoxes` takes its counts from.
const OF_PAIR = 0;
const OF_TRIPLE = 1;
const FROM_PAIRS = 2;

/** A term with a sign, and the levels of its threshold. */
export interface Span {
  readonly direction: number;
  readonly levels: [loose: number, strict: number];
}

/** The ways to give signs to terms that are in order. The same term and sign twice would be one condition. */
export function signingsOf<T>(terms: readonly number[], byDirection: readonly T[]): T[][] {
  const signings: T[][] = [];
  for (let signs = 0; signs < 1 << terms.length; signs++) {
    const signing: T[] = [];
    let previous = -1;
    for (let i = 0; i < terms.length; i++) {
      const direction = 2 * terms[i] + ((signs >> i) & 1);
      if (direction > previous) signing.push(byDirection[direction]);
      previous = direction;
    }
    if (signing.length === terms.length) signings.push(signing);
  }
  return signings;
}

export class Grids {
  private readonly i32: Int32Array;
  private readonly axes: Axis[];
  /** The words at which this worker's own tables begin, and its limit on false positives for each number of true ones. */
  private readonly ownPair: number;
  private readonly ownTriple: number;
  private readonly limits: number;
  private target = NaN;

  constructor(
    private readonly kernels: GridKernels,
    private readonly bins: BinTables,
    private readonly tables: GridTables,
    { memory, scratch }: Workspace,
  ) {
    const { terms, edges } = tables;
    this.i32 = new Int32Array(memory.buffer);
    this.ownPair = scratch / 4;
    this.ownTriple = this.ownPair + 2 * PLANE;
    this.limits = this.ownTriple + 2 * EDGES * PLANE;
    this.axes = Array.from({ length: terms }, (_, term) => {
      const ownEdges = new Int32Array(memory.buffer, edges + 4 * EDGES * term, EDGES);
      const positives = this.positivesBelowEdges(term);
      return [1, -1].map((sign) => new Axis(directionOf(term, sign), ownEdges, positives));
    }).flat();
  }

  cover(size: number): boolean {
    return size === 2 || (size === 3 && this.tables.pairs !== undefined);
  }

  private tabulate(side: number, terms: readonly number[], table: number): void {
    const { rows, bytes } = this.bins.sides[side];
    const columns = terms.map((term) => columnAt(this.tables, this.bins, side, term));
    const planes = terms.length > 2 ? EDGES : 1;
    this.kernels.tabulate(columns[0], columns.at(-2)!, columns.at(-1)!, bytes, rows, planes, 4 * table);
  }

  private positivesBelowEdges(term: number): Int32Array {
    this.tabulate(POSITIVES, [term, term], this.ownPair);
    return this.i32.slice(this.ownPair + LAST_EDGE * EDGES, this.ownPair + PLANE);
  }

  /** The word at which the table of two terms begins, the earlier term first. The first worker to need it fills it. */
  private pairTable(first: number, second: number): number {
    const { i32, ownPair } = this;
    const { pairs } = this.tables;
    const number = pairCount(second) + first;
    const shared = pairs ? pairs.tables / 4 + 2 * PLANE * number : ownPair;
    if (pairs && Atomics.load(i32, pairs.filled / 4 + number) === 1) return shared;
    for (const side of [NEGATIVES, POSITIVES]) this.tabulate(side, [first, second], ownPair + side * PLANE);
    if (!pairs) return ownPair;
    // Two workers may do this at once. They write the same bytes, so a reader never sees a wrong one.
    i32.copyWithin(shared, ownPair, ownPair + 2 * PLANE);
    Atomics.store(i32, pairs.filled / 4 + number, 1);
    return shared;
  }

  /** Tells the kernel which counts are wanted. */
  private aim(dive: FamilyDive): void {
    if (dive.target === this.target) return;
    this.target = dive.target;
    const negatives = this.bins.sides[NEGATIVES].rows;
    let limit = -1;
    for (let tp = 0; tp <= this.bins.sides[POSITIVES].rows; tp++) {
      while (limit < negatives && dive.score(tp, limit + 1) >= dive.target) limit++;
      this.i32[this.limits + tp] = limit;
    }
    for (const axis of this.axes) axis.require(dive.tpNeeded(0));
  }

  /** Whether any cell is wanted. The tables are given by the words at which they begin. */
  private finds(axes: readonly Axis[], source: number, ab: number, ac: number, bc: number): boolean {
    const { kernels } = this;
    const first = axes.length > 2 ? axes[0] : undefined;
    const second = axes[axes.length - 2];
    const third = axes[axes.length - 1];
    kernels.setAxis(0, first?.above ?? 0, first?.points ?? 0);
    kernels.setAxis(1, second.above, second.points);
    kernels.setAxis(2, third.above, third.points);
    const strictest = first?.strictest ?? 1;
    return (
      kernels.searchBoxes(
        source,
        4 * ab,
        4 * ac,
        4 * bc,
        4 * this.limits,
        strictest,
        second.strictest,
        third.strictest,
      ) === 1
    );
  }

  /** The box that holds the wanted cells of a table, if there are any. */
  private wantedBox(axes: readonly Axis[], source: number, table: number): Span[][] {
    if (!this.finds(axes, source, 0, 0, table)) return [];
    const spanOf = (axis: Axis, i: number): Span => {
      const place = 3 - axes.length + i;
      const levels = axis.levelsBetween(this.kernels.foundEdge(place, false), this.kernels.foundEdge(place, true));
      return { direction: axis.direction, levels };
    };
    return [axes.map(spanOf)];
  }

  /** Boxes that hold every wanted rule over these two or three terms, which are in order. */
  openBoxes(terms: readonly number[], dive: FamilyDive): Span[][] {
    this.aim(dive);
    const signings = signingsOf(terms, this.axes);
    dive.count(signings.length);
    const ab = this.pairTable(terms[0], terms[1]);
    if (terms.length === 2) return signings.flatMap((axes) => this.wantedBox(axes, OF_PAIR, ab));

    const ac = this.pairTable(terms[0], terms[2]);
    const bc = this.pairTable(terms[1], terms[2]);
    const left = signings.filter((axes) => this.finds(axes, FROM_PAIRS, ab, ac, bc));
    if (left.length === 0) return [];
    for (const side of [NEGATIVES, POSITIVES]) this.tabulate(side, terms, this.ownTriple + side * EDGES * PLANE);
    return left.flatMap((axes) => this.wantedBox(axes, OF_TRIPLE, this.ownTriple));
  }
}
