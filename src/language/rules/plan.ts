// Plans the memory of the rules kernel, and the work of filling it.
import { negativesIn, positivesIn } from '../../objective/objective.js';
import { summaryValues } from '../../terms/term.js';
import type { BuiltInPlan } from '../families.js';
import type { Lanes } from '../kernel.js';
import { Allocator, compileKernels } from '../machine.js';
import { endsIn, FLAG_BOUNDS, type Space, type Term } from './conditions.js';
import { fillBins, layOutBins, type BinTables } from './families/bins.js';
import { chooseHardNegatives } from './families/hard-negatives.js';
import { rowSetsBytes } from './families/row-sets.js';
import { fillAll, fillTable, type Rows } from './fill.js';
import { fillCells, gridScratchBytes, layOutGrids, type GridTables } from './grids/cells.js';
import { layOutTables, MAX_CONDITIONS, NEGATIVES, POSITIVES, RECORD_BYTES, type Tables } from './tables.js';
import { Terms } from './terms.js';

/** Tables of fewer values than this are filled on the main thread, in the time that the workers take to start. */
const LEAST_VALUES_FOR_POOL = 4e6;

export interface Prepared extends Tables {
  /** Present if rules are searched as families. */
  readonly bins?: BinTables;
  readonly grids?: GridTables;
  /** Where the scratch bytes of the families begin, among a worker's. */
  readonly familyScratch: number;
}

const givenCuts = ({ template }: Space): number[] => [FLAG_BOUNDS.lo, ...(template ? endsIn(template.root) : [])];

/** The bounds on families hold for a single clause. With "or", another clause could win lost positives back. */
const hasFamilies = ({ template, options }: Space): boolean =>
  !template && options.maxClauses === 1 && options.maxConditions > 1;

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

/** Fills the shared bytes in stages, each of which is a number of independent pieces. */
export class Preparation {
  readonly stages: readonly { pieces: number; run(piece: number): void }[];

  constructor(space: Space, prepared: Prepared, memory: ArrayBufferLike) {
    const { data } = space;
    const { sides, byTerm, bins, grids } = prepared;
    const terms: readonly Term[] = new Terms(space).all;
    const frames = sides.map(({ rows }, label) => framesWith(label, data.labels, rows));
    const rows: Rows = { sides, frames, given: givenCuts(space) };
    const sortTerm = (t: number): void => {
      if (t === 0) for (const side of sides) fillAll(memory, side.all, side.rows);
      fillTable(memory, byTerm[t], summaryValues(terms[t], terms[t].feature.values, data), rows);
    };
    const coarsen = (t: number): void => {
      fillBins(memory, prepared, bins!, t);
      if (grids) fillCells(memory, prepared, bins!, grids, t);
    };
    const sorting = { pieces: terms.length, run: sortTerm };
    this.stages = bins
      ? [
          sorting,
          { pieces: 1, run: () => chooseHardNegatives(memory, prepared, bins, terms) },
          { pieces: terms.length, run: coarsen },
        ]
      : [sorting];
  }
}

export function planRules(space: Space, lanes: Lanes, room = Infinity): BuiltInPlan<Prepared> {
  const { labels } = space.data;
  const terms = new Terms(space).all.length;
  const rowCounts = [negativesIn(labels), positivesIn(labels)];
  const shared = new Allocator();
  const tables = layOutTables(shared, rowCounts, terms, rowCounts[POSITIVES] + givenCuts(space).length + 2);
  const bins = hasFamilies(space) ? layOutBins(shared, rowCounts, terms, room - shared.next) : undefined;
  const grids = bins && layOutGrids(shared, bins, terms, space.options.maxConditions > 2, room);

  const conditions = Math.min(MAX_CONDITIONS, space.options.maxClauses * space.options.maxConditions);
  const bothSides = tables.sides[NEGATIVES].bytes + tables.sides[POSITIVES].bytes;
  const familyScratch = 2 * (MAX_CONDITIONS + 2) * RECORD_BYTES + (conditions + 1) * bothSides;
  const scratchBytes =
    familyScratch + (grids ? gridScratchBytes(bins) : 0) + (bins ? rowSetsBytes(bins, conditions) : 0);
  const prepared = { ...tables, bins, grids, familyScratch, kernels: compileKernels('rules', lanes) };

  function* fill(memory: ArrayBufferLike): Iterable<void> {
    for (const { pieces, run } of new Preparation(space, prepared, memory).stages) {
      for (let piece = 0; piece < pieces; piece++) yield run(piece);
    }
  }

  const plan = { sharedBytes: shared.next, scratchBytes, prepared, fill };
  if (terms * space.data.starts.at(-1)! < LEAST_VALUES_FOR_POOL) return plan;
  return { ...plan, stages: bins ? [terms, 1, terms] : [terms] };
}
