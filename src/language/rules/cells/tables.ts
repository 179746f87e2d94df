// Where the cells of all terms lie in the shared memory, and which thresholds they stand for.
//
// A *direction* is a term with a sign. Its cells and edges are numbered from the loosest, so with `<=` from the highest
// value down. A row passes an edge if its cell is not below it.
import { firstWhere } from '../../../base/bisect.js';
import { nextDown } from '../../../domain/float.js';
import type { Allocator } from '../../machine.js';
import type { Bounds } from '../../tokens.js';
import { bitsetBytes, POSITIVES } from '../kernel/tables.js';
import { CELLS, passingEdges } from './edges.js';

export const directionOf = (term: number, sign: number): number => 2 * term + (sign > 0 ? 0 : 1);
export const termIn = (direction: number): number => direction >> 1;
export const signIn = (direction: number): number => (direction % 2 === 0 ? 1 : -1);

/** The thresholds of a direction that lie in the cells between two of its edges. */
export interface Span {
  readonly direction: number;
  readonly loose: number;
  readonly strict: number;
}

export interface CellTables {
  readonly terms: number;
  /** The numbers of negatives and of positives. */
  readonly rows: readonly number[];
  /** The address of each term's edges. */
  readonly edges: number;
  /** The address of each direction's `passingEdges`. */
  readonly passing: number;
  /** The address of the number of positives below each edge of each term. */
  readonly below: number;
  /** For each side, the address of the terms' columns, if there is room for them. A column has the cell of each row. */
  readonly columns?: readonly number[];
}

const EDGES = CELLS + 1;

export const columnBytes = (rows: number): number => 8 * bitsetBytes(rows);

export function layOutCells(
  shared: Allocator,
  rows: readonly number[],
  terms: number,
  hasColumns: boolean,
): CellTables {
  return {
    terms,
    rows,
    edges: shared.take(8 * EDGES * terms),
    passing: shared.take(2 * EDGES * 2 * terms),
    below: shared.take(4 * EDGES * terms),
    columns: hasColumns ? rows.map((count) => shared.take(terms * columnBytes(count))) : undefined,
  };
}

/** Reads and writes the tables. */
export class Cells {
  private readonly edges: Float64Array;
  private readonly passing: Uint16Array;
  private readonly below: Int32Array;

  constructor(
    readonly tables: CellTables,
    memory: ArrayBufferLike,
  ) {
    this.edges = new Float64Array(memory, tables.edges, EDGES * tables.terms);
    this.passing = new Uint16Array(memory, tables.passing, EDGES * 2 * tables.terms);
    this.below = new Int32Array(memory, tables.below, EDGES * tables.terms);
  }

  writeEdges(term: number, edges: Float64Array): void {
    this.edges.set(edges, EDGES * term);
    for (const sign of [1, -1]) this.passing.set(passingEdges(edges, sign), EDGES * directionOf(term, sign));
  }

  /** `column` has the cell of each positive, counted from the lowest value. */
  writeCounts(term: number, column: Uint8Array): void {
    const below = new Int32Array(EDGES);
    for (let row = 0; row < column.length; row++) below[column[row] + 1]++;
    for (let edge = 1; edge < EDGES; edge++) below[edge] += below[edge - 1];
    this.below.set(below, EDGES * term);
  }

  columnAt(side: number, term: number): number {
    const { columns, rows } = this.tables;
    return columns![side] + term * columnBytes(rows[side]);
  }

  countsAt(term: number): number {
    return this.tables.below + 4 * EDGES * term;
  }

  passingEdgesAt(direction: number): number {
    return this.tables.passing + 2 * EDGES * direction;
  }

  /** The loosest edge whose rows pass every threshold below `strict`. */
  passingEdge(direction: number, strict: number): number {
    return this.passing[EDGES * direction + strict];
  }

  /** How many positives pass an edge. */
  positivesAt(direction: number, edge: number): number {
    const start = EDGES * termIn(direction);
    const { below } = this;
    return signIn(direction) > 0 ? this.tables.rows[POSITIVES] - below[start + edge] : below[start + CELLS - edge];
  }

  /** The first edge that fewer than this many positives pass, or else the last. */
  strictestFor(direction: number, positives: number): number {
    return firstWhere(CELLS, (edge) => this.positivesAt(direction, edge) < positives);
  }

  /** Undefined if the span holds no threshold, as its two edges are equal. */
  thresholdsIn({ direction, loose, strict }: Span): Bounds | undefined {
    const start = EDGES * termIn(direction);
    const [lower, upper] = signIn(direction) > 0 ? [loose, strict] : [CELLS - strict, CELLS - loose];
    const lo = this.edges[start + lower];
    const above = this.edges[start + upper];
    if (lo >= above) return undefined;
    return { lo, hi: above === Infinity ? above : nextDown(above) };
  }

  /** The cell of a direction that holds a threshold. */
  cellOf(direction: number, threshold: number): number {
    const start = EDGES * termIn(direction);
    const cell = firstWhere(CELLS - 1, (i) => this.edges[start + i + 1] > threshold);
    return signIn(direction) > 0 ? cell : CELLS - 1 - cell;
  }
}
