// Fills the shared memory of the rules kernel.
//
// Where rules are searched as families, only the cells and bins are filled beforehand. They rule out most terms. The full
// tables of the others are filled when a sketch first needs them.
import { Excerpt, thinned } from '../../../terms/excerpt.js';
import { summaryValues } from '../../../terms/term.js';
import type { Workspace } from '../../kernel.js';
import { STUMPS } from '../bounds/bins/boosting.js';
import { HardNegatives } from '../bounds/bins/hard-negatives.js';
import { fillStrata } from '../bounds/pair-tables/strata.js';
import { fillAllBlocks } from '../cells/bins.js';
import { CELLS, edgesAmong } from '../cells/edges.js';
import { Cells } from '../cells/tables.js';
import { endsIn, FLAG_BOUNDS, type Space, type Term } from '../conditions.js';
import type { FamilyTables } from '../families/layout.js';
import { Terms } from '../terms.js';
import { fillAll, fillTable, type Rows } from './fill.js';
import { RowLoops } from './row-loops.js';
import { Shelf, type ShelfLayout } from './shelf.js';
import { NEGATIVES, POSITIVES, type Tables } from './tables.js';

export interface Prepared extends Tables {
  readonly terms: number;
  readonly shelf: ShelfLayout;
  /** Present if rules are searched as families. */
  readonly families: FamilyTables | undefined;
  /** Where the scratch bytes of the loops over rows begin, among a worker's. */
  readonly loopScratch: number;
}

/** The stages in which the tables are filled. The first three choose the hard negatives. */
const MEASURING = 0;
const WEIGHING = 1;
const CHOOSING = 2;
const CUTTING = 3;
const STRATIFYING = 4;
const SHELVING = 5;

/** The edges of a term's cells are chosen on this many positives. */
const POSITIVES_FOR_EDGES = 4096;

/** The cuts that every term gets. */
export const givenCuts = ({ template }: Space): number[] => [
  FLAG_BOUNDS.lo,
  ...(template ? endsIn(template.root) : []),
];

export function rowsToRank({ sides }: Pick<Tables, 'sides'>, families: FamilyTables | undefined): number {
  return families ? Math.max(sides[NEGATIVES].rows, sides[POSITIVES].rows) : 0;
}

/** How many independent pieces each stage has. */
export function stagesOf({ families, terms, shelf }: Prepared): number[] {
  const ofHard = families?.bitsets ? [terms, STUMPS, 1] : [0, 0, 0];
  return [...ofHard, families ? terms : 0, families?.pairs ? 1 : 0, families ? 0 : Math.max(1, shelf.slots)];
}

function framesWith(label: number, labels: Uint8Array, count: number): Int32Array {
  const frames = new Int32Array(count);
  let row = 0;
  for (let frame = 0; frame < labels.length; frame++) {
    if (labels[frame] !== label) continue;
    frames[row] = frame;
    row++;
  }
  return frames;
}

export class Preparation {
  readonly shelf: Shelf;
  private readonly hard: HardNegatives | undefined;
  private readonly terms: readonly Term[];
  private readonly rows: Rows;
  private readonly memory: ArrayBufferLike;
  private readonly loops: RowLoops;
  /** For each side, its examples, and room for a term's values on them. */
  private sides: { excerpt: Excerpt; values: Float64Array }[] | undefined;

  constructor(
    private readonly space: Space,
    private readonly prepared: Prepared,
    workspace: Workspace,
  ) {
    const { sides, families } = prepared;
    const { memory, scratch } = workspace;
    const frames = sides.map(({ rows }, label) => framesWith(label, space.data.labels, rows));
    this.terms = new Terms(space).all;
    this.rows = { sides, frames, given: givenCuts(space) };
    this.memory = memory.buffer;
    this.loops = new RowLoops(
      prepared.kernels,
      { ...workspace, scratch: scratch + prepared.loopScratch },
      rowsToRank(prepared, families),
    );
    this.hard = families && new HardNegatives(space, this.terms, frames, families.hard, memory.buffer, this.loops);
    this.shelf = new Shelf(prepared.shelf, prepared, prepared.terms, workspace, (t, table) => {
      const term = this.terms[t];
      const values = summaryValues(term, term.feature.values, space.data, this.loops.evenWindows);
      fillTable(this.memory, table, values, this.rows);
    });
  }

  run(stage: number, piece: number): void {
    const { hard, memory } = this;
    const { families, terms } = this.prepared;
    if (piece === 0 && (stage === CUTTING || stage === SHELVING)) this.fillAllRows();
    if (stage === MEASURING) hard!.measure(piece);
    else if (stage === WEIGHING) hard!.weigh(piece);
    else if (stage === CHOOSING) hard!.choose();
    else if (stage === CUTTING) this.fillCoarse(piece);
    else if (stage === STRATIFYING) fillStrata(families!.blocks!, terms, memory, families!.pairs!.strata[NEGATIVES]);
    else this.shelf.tableOf(piece);
  }

  /** The examples of the hard negatives. Without bitsets, only a certificate needs them, and they are chosen now. */
  hardNegatives(): number[] {
    const { families, terms } = this.prepared;
    for (const [stage, pieces] of (families!.bitsets ? [] : [terms, STUMPS, 1]).entries())
      for (let piece = 0; piece < pieces; piece++) this.run(stage, piece);
    return this.hard!.examples();
  }

  private fillAllRows(): void {
    const { sides, families } = this.prepared;
    for (const { all, rows } of [...sides, ...(families?.bitsets?.sides ?? [])]) fillAll(this.memory, all, rows);
    if (families?.blocks) fillAllBlocks(this.memory, families.blocks);
  }

  /** For each side, the values of a term. They are kept until the next call. */
  private valuesOf(term: Term): Float64Array[] {
    this.sides ??= this.rows.frames.map((examples) => ({
      excerpt: new Excerpt(this.space.data, examples, this.loops.evenWindows),
      values: new Float64Array(examples.length),
    }));
    return this.sides.map(({ excerpt, values }) => excerpt.valuesOf(term, term.feature.values, values));
  }

  private fillCoarse(t: number): void {
    const { loops } = this;
    const { blocks, bitsets, cells: tables } = this.prepared.families!;
    const cells = new Cells(tables, this.memory);
    const values = this.valuesOf(this.terms[t]);
    const edges = edgesAmong(thinned(values[POSITIVES], POSITIVES_FOR_EDGES).sort());
    cells.writeEdges(t, edges);
    for (const side of [NEGATIVES, POSITIVES]) {
      const column = loops.rank(values[side], edges.subarray(1, CELLS), tables.columns && cells.columnAt(side, t));
      if (side === POSITIVES) cells.writeCounts(t, column);
      if (blocks) loops.writeBins(column, blocks, side, t);
      if (bitsets)
        loops.writeBins(side === NEGATIVES ? loops.arranged(column, this.hard!.rows) : column, bitsets, side, t);
    }
  }
}
