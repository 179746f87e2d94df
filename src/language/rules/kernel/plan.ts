// Plans the memory of the rules kernel, and the work of filling it.
import { negativesIn, positivesIn } from '../../../objective/objective.js';
import { runs, type Switches } from '../../bound.js';
import type { KernelPlan, Lanes, Workspace } from '../../kernel.js';
import { Allocator, compileKernels } from '../../machine.js';
import { layOutHard } from '../bounds/bins/hard-negatives.js';
import { rowSetsBytes } from '../bounds/bins/row-sets.js';
import { layOutBins } from '../bounds/bins/tables.js';
import { gridScratchBytes, layOutGrids } from '../bounds/pair-tables/cells.js';
import { PAIR_TABLES, tablesPay } from '../bounds/pair-tables/index.js';
import type { Space } from '../conditions.js';
import { Terms } from '../terms.js';
import { givenCuts, Preparation, rowsToRank, stagesOf, type FamilyTables, type Prepared } from './preparation.js';
import { rowLoopsBytes } from './row-loops.js';
import { layOutTables, MAX_CONDITIONS, NEGATIVES, POSITIVES, RECORD_BYTES } from './tables.js';

/** Tables of fewer values than this are filled on the main thread, in the time that the workers take to start. */
const LEAST_VALUES_FOR_POOL = 4e6;

/** The bounds on families hold for a single clause. With "or", another clause could win lost positives back. */
const hasFamilies = ({ template, options }: Space): boolean =>
  !template && options.maxClauses === 1 && options.maxConditions > 1;

export function planRules(space: Space, lanes: Lanes, room = Infinity, switches: Switches = {}): KernelPlan<Prepared> {
  const { labels } = space.data;
  const terms = new Terms(space).all.length;
  const rowCounts = [negativesIn(labels), positivesIn(labels)];
  const shared = new Allocator();
  const tables = layOutTables(shared, rowCounts, terms, rowCounts[POSITIVES] + givenCuts(space).length + 2);
  const conditions = Math.min(MAX_CONDITIONS, space.options.maxClauses * space.options.maxConditions);
  const bothSides = tables.sides[NEGATIVES].bytes + tables.sides[POSITIVES].bytes;
  let scratchBytes = 2 * (MAX_CONDITIONS + 2) * RECORD_BYTES + conditions * bothSides;

  let families: FamilyTables | undefined;
  if (hasFamilies(space)) {
    const bins = layOutBins(shared, rowCounts, terms, room - shared.next, switches.isForced);
    const hard = layOutHard(shared, rowCounts, terms, bins.sides[NEGATIVES].rows);
    const hasGrids = runs(PAIR_TABLES, switches, tablesPay(bins));
    const grids = hasGrids ? layOutGrids(shared, bins, terms, space.options.maxConditions > 2, room) : undefined;
    families = { hard, bins, grids, scratch: scratchBytes };
    scratchBytes += (grids ? gridScratchBytes(bins) : 0) + rowSetsBytes(bins, conditions);
  }
  const prepared = { ...tables, families, loopScratch: scratchBytes, kernels: compileKernels('rules', lanes) };
  scratchBytes += rowLoopsBytes(rowsToRank(tables, families));
  const stages = stagesOf(prepared);

  function* fill(_: ArrayBufferLike, workspace?: Workspace): Iterable<void> {
    const preparation = new Preparation(space, prepared, workspace!);
    for (const [stage, pieces] of stages.entries()) {
      for (let piece = 0; piece < pieces; piece++) yield preparation.run(stage, piece);
    }
  }

  const plan = { sharedBytes: shared.next, scratchBytes, prepared, fill };
  return terms * space.data.starts.at(-1)! < LEAST_VALUES_FOR_POOL ? plan : { ...plan, stages };
}
