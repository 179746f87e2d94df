// Decides which tables the families get, and where they lie. With less room there are fewer, and the result is the same.
import { MEGABYTE } from '../../../base/memory.js';
import { runs, type Switches } from '../../bound.js';
import type { Allocator } from '../../machine.js';
import { hardCount, layOutHard, type HardTables } from '../bounds/bins/hard-negatives.js';
import { rowSetsBytes } from '../bounds/bins/row-sets.js';
import { blockSetsBytes, blocksOf } from '../bounds/blocks.js';
import { PAIR_TABLES, triplesBytes } from '../bounds/pair-tables/index.js';
import { layOutPairs, pairTablesBytes, type PairLayout } from '../bounds/pair-tables/tables.js';
import { layOutBins, type BinTables } from '../cells/bins.js';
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
const SHARE_FOR_PAIRS = 0.8;
/** Finer bins leave less to the dearer bounds. That pays where each table is read very often, or is small. */
const MOST_BINS = 64;
const BINS_FOR_PAIRS = 16;
const MOST_BITSET_BYTES = 256 * MEGABYTE;

/** With more conditions, the bounds from blocks are too loose, and there are bitsets too. */
const MOST_CONDITIONS_FOR_BLOCKS = 3;

export interface FamilyTables {
  readonly cells: CellTables;
  readonly hard: HardTables;
  /** At least one of the two is present. */
  readonly blocks: BinTables | undefined;
  readonly bitsets: BinTables | undefined;
  readonly pairs: PairLayout | undefined;
  /** Where its parts begin among a worker's scratch bytes. */
  readonly scratch: Record<'boxes' | 'triples' | 'sets', number>;
}

export interface FamilyProblem {
  readonly rowCounts: readonly number[];
  readonly terms: number;
  readonly conditions: number;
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
  const left = (): number => end - shared.next;
  const hasManyRows = rowCounts[NEGATIVES] + rowCounts[POSITIVES] >= MANY_ROWS;
  const ofColumns = terms * (columnBytes(rowCounts[NEGATIVES]) + columnBytes(rowCounts[POSITIVES]));
  const hasColumns = (hasManyRows || isForced) && ofColumns <= SHARE_FOR_COLUMNS * left();
  const cells = layOutCells(shared, rowCounts, terms, hasColumns);
  const blocks = hasColumns
    ? layOutBins(shared, rowCounts.map(blocksOf), terms, conditions > 2 ? MOST_BINS : BINS_FOR_PAIRS, left() / 3)
    : undefined;
  const wantsPairs = hasColumns && conditions > 2 && runs(PAIR_TABLES, switches);
  const pairs =
    wantsPairs && pairTablesBytes(terms) <= SHARE_FOR_PAIRS * left()
      ? layOutPairs(shared, rowCounts, terms)
      : undefined;
  const hard = layOutHard(shared, rowCounts, terms, hardCount(rowCounts, isForced));
  const shapes = [hard.count, rowCounts[POSITIVES]].map((rows) => ({ rows, block: 1 }));
  const hasBitsets = !blocks || conditions > MOST_CONDITIONS_FOR_BLOCKS;
  const bitsets = hasBitsets
    ? layOutBins(shared, shapes, terms, MOST_BINS, Math.min(left(), MOST_BITSET_BYTES))
    : undefined;
  return {
    cells,
    hard,
    blocks,
    bitsets,
    pairs,
    scratch: {
      boxes: scratch.take(blocks ? boxSearchBytes(rowCounts[POSITIVES]) : 0),
      triples: scratch.take(pairs ? triplesBytes(terms) : 0),
      sets: scratch.take(bitsets ? rowSetsBytes(bitsets, conditions) : blockSetsBytes(blocks!)),
    },
  };
}
