import { REDUNDANCY, type Bound } from '../../bound.js';
import { ALTERNATION } from './alternation.js';
import { AVERAGES } from './averages/index.js';
import { HISTORIES } from './histories.js';
import { INTERVALS } from './intervals/index.js';
import { LINES } from './lines/index.js';
import { PATHS } from './paths.js';
import { POSITIONS } from './positions.js';
import { STAIRCASES } from './staircases.js';
import { SUMS } from './sums.js';

export const NEAR_BOUNDS: readonly Bound[] = [
  REDUNDANCY,
  POSITIONS,
  SUMS,
  STAIRCASES,
  LINES,
  ALTERNATION,
  AVERAGES,
  HISTORIES,
  INTERVALS,
  PATHS,
];
