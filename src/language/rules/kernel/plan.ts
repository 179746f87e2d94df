// Plans the memory of the rules kernel, and the work of filling it.
import { MEGABYTE } from '../../../base/memory.js';
import { negativesIn, positivesIn } from '../../../objective/objective.js';
import type { Switches } from '../../bound.js';
import { staged, type KernelPlan, type Lanes } from '../../kernel.js';
import { Allocator, compileKernels } from '../../machine.js';
import type { Space } from '../conditions.js';
import { layOutFamilies } from '../families/layout.js';
import { Terms } from '../terms.js';
import { givenCuts, Preparation, rowsToRank, stagesOf, type Prepared } from './preparation.js';
import { rowLoopsBytes } from './row-loops.js';
import { layOutShelf } from './shelf.js';
import { layOutTables, MAX_CONDITIONS, NEGATIVES, POSITIVES, RECORD_BYTES } from './tables.js';

/** WebAssembly has 4 GB in all, and the workers need some of it. */
const MOST_SHARED_BYTES = 3328 * MEGABYTE;
/** Families need few full tables. Those get at most this, and this share of the memory that is left under the limit. */
const MOST_BYTES_BESIDE_FAMILIES = 1024 * MEGABYTE;
const SHARE_BESIDE_FAMILIES = 0.25;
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
  const scratch = new Allocator();
  scratch.take(2 * (MAX_CONDITIONS + 2) * RECORD_BYTES + conditions * bothSides);

  const families = hasFamilies(space)
    ? layOutFamilies(shared, scratch, { rowCounts, terms, conditions }, room, switches)
    : undefined;
  const roomForShelf = Math.min(
    MOST_SHARED_BYTES - shared.next,
    families ? Math.min(MOST_BYTES_BESIDE_FAMILIES, SHARE_BESIDE_FAMILIES * room) : Infinity,
  );
  const prepared = {
    ...tables,
    terms,
    families,
    shelf: layOutShelf(shared, scratch, { terms, conditions, tableBytes: tables.tableBytes }, roomForShelf),
    loopScratch: scratch.take(rowLoopsBytes(rowsToRank(tables, families))),
    kernels: compileKernels('rules', lanes),
  };
  const isLarge = terms * space.data.starts.at(-1)! >= LEAST_VALUES_FOR_POOL;
  const filling = staged(stagesOf(prepared), isLarge, (_, workspace) => new Preparation(space, prepared, workspace));
  return { sharedBytes: shared.next, scratchBytes: scratch.next, prepared, ...filling };
}
