// Fills the shared memory of the rules kernel.
//
// Where rules are searched as families, only the coarse tables are filled beforehand, and they need a term's values at few
// of the frames. Most terms are ruled out by them. The full tables of the others are filled when a sketch first needs them.
import { firstWhere } from '../../../base/bisect.js';
import { Excerpt } from '../../../terms/excerpt.js';
import { summaryValues } from '../../../terms/term.js';
import { cutsAtPositives } from '../../../thresholds/cuts.js';
import type { Workspace } from '../../kernel.js';
import { STUMPS } from '../bounds/bins/boosting.js';
import { CoarseTerm } from '../bounds/bins/coarse-term.js';
import { HardNegatives, type HardTables } from '../bounds/bins/hard-negatives.js';
import { cutIntoBins, type BinTables } from '../bounds/bins/tables.js';
import { columnAt, cutIntoCells, type GridTables } from '../bounds/pair-tables/cells.js';
import { endsIn, FLAG_BOUNDS, type Space, type Term } from '../conditions.js';
import { Terms } from '../terms.js';
import { fillAll, fillTable, type Rows } from './fill.js';
import { RowLoops } from './row-loops.js';
import { NEGATIVES, POSITIVES, type Tables } from './tables.js';

export interface FamilyTables {
  readonly hard: HardTables;
  readonly bins: BinTables;
  readonly grids: GridTables | undefined;
  /** Where the scratch bytes of the families begin, among a worker's. */
  readonly scratch: number;
}

export interface Prepared extends Tables {
  /** Present if rules are searched as families. */
  readonly families: FamilyTables | undefined;
  /** Where the scratch bytes of the loops over rows begin, among a worker's. */
  readonly loopScratch: number;
}

/** The stages in which the coarse tables are filled. */
const MEASURING = 0;
const WEIGHING = 1;
const CHOOSING = 2;

/** The cuts that every term gets. */
export const givenCuts = ({ template }: Space): number[] => [
  FLAG_BOUNDS.lo,
  ...(template ? endsIn(template.root) : []),
];

export function rowsToRank({ sides }: Pick<Tables, 'sides'>, families: FamilyTables | undefined): number {
  return families ? Math.max(sides[NEGATIVES].rows, sides[POSITIVES].rows) : 0;
}

/** How many independent pieces each stage has. */
export function stagesOf({ families, byTerm }: Prepared): number[] {
  return families ? [byTerm.length, STUMPS, 1, byTerm.length] : [byTerm.length];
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
  private readonly terms: readonly Term[];
  private readonly rows: Rows;
  private readonly memory: ArrayBufferLike;
  private readonly loops: RowLoops;
  private readonly hard: HardNegatives | undefined;
  /** The hard negatives and the positives. */
  private excerpts: Excerpt[] | undefined;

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
  }

  run(stage: number, piece: number): void {
    const { hard, memory } = this;
    const { sides, families } = this.prepared;
    if (stage === 0 && piece === 0) {
      for (const { all, rows } of [...sides, ...(families?.bins.sides ?? [])]) fillAll(memory, all, rows);
    }
    if (!hard) this.fillTerm(piece);
    else if (stage === MEASURING) hard.measure(piece);
    else if (stage === WEIGHING) hard.weigh(piece);
    else if (stage === CHOOSING) hard.choose();
    else this.fillCoarse(piece, hard);
  }

  private allValuesOf(term: Term): Float64Array {
    return summaryValues(term, term.feature.values, this.space.data, this.loops.evenMeans);
  }

  /** Fills the full tables of a term. */
  fillTerm(t: number): void {
    fillTable(this.memory, this.prepared.byTerm[t], this.allValuesOf(this.terms[t]), this.rows);
  }

  private coarseTermOf(term: Term, hard: HardNegatives): CoarseTerm {
    const { frames, given } = this.rows;
    this.excerpts ??= [hard.examples, frames[POSITIVES]].map(
      (examples) => new Excerpt(this.space.data, examples, this.loops.evenMeans),
    );
    const sides = this.excerpts.map((excerpt) => excerpt.valuesOf(term, term.feature.values));
    const positives = sides[POSITIVES].toSorted();
    // A level must mean the same here as in the full tables. Only the two cuts beyond the data depend on other frames, and
    // where they lie does not matter, unless all values are negative. Then the upper one could fall on the cut of flags.
    const range = positives[positives.length - 1] >= 0 ? positives : this.allValuesOf(term);
    return new CoarseTerm(cutsAtPositives(range, positives, given), sides, positives);
  }

  /** The rows of a side are ranked once, among all the edges that its bins and cells have. */
  private fillCoarse(t: number, hard: HardNegatives): void {
    const { memory, loops } = this;
    const { bins, grids } = this.prepared.families!;
    const term = this.coarseTermOf(this.terms[t], hard);
    const allBitsets = [1, -1].flatMap((sign) => cutIntoBins(memory, bins, t, term, sign));
    const cellEdges = grids ? cutIntoCells(memory, grids, t, term).slice(0, -1) : [];
    for (const side of [NEGATIVES, POSITIVES]) {
      const bitsets = allBitsets.filter((bitset) => bitset.side === side);
      const edges = [...cellEdges, ...bitsets.map(({ edge }) => edge)].sort((a, b) => a - b);
      loops.rank(
        term.sides[side],
        edges.map((edge) => term.limitAt(edge)),
      );
      if (side === NEGATIVES) loops.arrange(hard.places);
      for (const { edge, sign, address } of bitsets)
        loops.writeBitset(bins.sides[side], edges.indexOf(edge), sign, address);
      if (!grids) continue;
      const cellOfRank = [0, ...edges.map((edge) => firstWhere(cellEdges.length, (i) => cellEdges[i] > edge))];
      loops.writeColumn(bins.sides[side], cellOfRank, columnAt(grids, bins, side, t));
    }
  }
}
