import { REDUNDANCY, type Bound } from '../../bound.js';
import { AUTOMATA } from './automata/index.js';
import { CAPS } from './caps.js';
import { CORNERS } from './corners.js';

export const QUIVR_BOUNDS: readonly Bound[] = [REDUNDANCY, AUTOMATA, CAPS, CORNERS];
