// Decides which tables the families get, and where they lie. With less room there are fewer, and the result is the same.
import { MEGABYTE } from '../../../base/memory.js';
import { runs, type Switches } from '../../bound.js';
import type { Allocator } from '../../machine.js';
import { layOutHard, type HardTables } from '../bounds/bins/hard-negatives.js';
import { rowSetsBytes } from '../bounds/bins/row-sets.js';
import { layOutBins, type BinTables } from '../bounds/bins/tables.js';
import { PAIR_TABLES, triplesBytes } from '../bounds/pair-tables/index.js';
import { layOutPairs, pairTablesBytes, type PairLayout } from '../bounds/pair-tables/tables.js';
import { boxSearchBytes } from '../cells/box-search.js';
import { columnBytes, layOutCells, type CellTables } from '../cells/tables.js';
import { NEGATIVES, POSITIVES } from '../kernel/tables.js';

/** With fewer examples, a pass over a bitset is so short that columns and the tables of pairs do not pay. */
const MANY_ROWS = 16_384;
/** WebAssembly has 4 GB in all. The full tables and the workers need some of it. */
const MOST_BYTES = 3072 * MEGABYTE;
/** The shares of the memory that is left under the limit which the tables may take in all, and of that the columns and the pairs. */
const SHARE_OF_ROOM = 0.5;
const SHARE_FOR_COLUMNS = 0.7;
const SHARE_FOR_PAIRS = 0.5;

export interface FamilyTables {
  readonly cells: CellTables;
  readonly bins: BinTables;
  readonly hard: HardTables;
  readonly pairs: PairLayout | undefined;
  /** Whether rules of two conditions are gone through pair by pair. */
  readonly walksPairs: boolean;
  /** Where its parts begin among a worker's scratch bytes. */
  readonly scratch: Record<'boxes' | 'triples' | 'sets', number>;
}

export interface FamilyProblem {
  readonly rowCounts: readonly number[];
  readonly terms: number;
  readonly conditions: number;
}

/** More bins leave less to the dearer bounds. They pay where a pass is short, or where each bitset is read very often. */
function binsFor(hasManyRows: boolean, conditions: number): number {
  if (!hasManyRows) return 64;
  return conditions > 2 ? 32 : 16;
}

export function layOutFamilies(
  shared: Allocator,
  scratch: Allocator,
  { rowCounts, terms, conditions }: FamilyProblem,
  room: number,
  switches: Switches,
): FamilyTables {
  const { isForced = false } = switches;
  const end = shared.next + Math.min(MOST_BYTES, SHARE_OF_ROOM * room);
  const hasManyRows = rowCounts[NEGATIVES] + rowCounts[POSITIVES] >= MANY_ROWS;
  const ofColumns = terms * (columnBytes(rowCounts[NEGATIVES]) + columnBytes(rowCounts[POSITIVES]));
  const hasColumns = (hasManyRows || isForced) && ofColumns <= SHARE_FOR_COLUMNS * (end - shared.next);
  const cells = layOutCells(shared, rowCounts, terms, hasColumns);
  const wantsPairs = hasColumns && conditions > 2 && runs(PAIR_TABLES, switches);
  const hasPairs = wantsPairs && pairTablesBytes(terms) <= SHARE_FOR_PAIRS * (end - shared.next);
  const pairs = hasPairs ? layOutPairs(shared, terms) : undefined;
  const wishes = { bins: binsFor(hasManyRows, conditions), conditions, room: end - shared.next, isForced };
  const bins = layOutBins(shared, rowCounts, terms, wishes);
  return {
    cells,
    bins,
    hard: layOutHard(shared, rowCounts, terms, bins.sides[NEGATIVES].rows),
    pairs,
    walksPairs: hasManyRows || isForced,
    scratch: {
      boxes: scratch.take(boxSearchBytes(rowCounts[POSITIVES])),
      triples: scratch.take(triplesBytes(terms)),
      sets: scratch.take(rowSetsBytes(bins, conditions)),
    },
  };
}
