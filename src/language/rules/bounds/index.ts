import { REDUNDANCY, type Bound } from '../../bound.js';
import { BINS } from './bins/index.js';
import { BLOCKS } from './blocks.js';
import { CELL_GRIDS } from './cells.js';
import { CORNERS } from './corners.js';
import { GAINS } from './gains.js';
import { PAIR_TABLES } from './pair-tables/index.js';

export const RULES_BOUNDS: readonly Bound[] = [REDUNDANCY, PAIR_TABLES, GAINS, BINS, BLOCKS, CELL_GRIDS, CORNERS];
