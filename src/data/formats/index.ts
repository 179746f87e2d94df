import { deepLabCut } from './deeplabcut.js';
import { events } from './events.js';
import type { Format } from './format.js';
import { npy } from './npy.js';
import { sleap } from './sleap.js';
import { study } from './study.js';
import { table } from './table.js';

/**
 * A file is read by the first format that recognises it. So binary formats stand before those that look at rows of
 * cells, and the plain table, which takes any rows, stands last.
 */
export const FORMATS: readonly Format[] = [npy, deepLabCut, sleap, study, events, table];
