import { checkAll, checkGiven, option, type Checked } from '../../options/option.js';
import { wholeNumber } from '../../options/values.js';
import { WINDOW_OPTIONS } from '../../terms/options.js';
import { MAX_SIZE } from '../space.js';
import { MIN_SERIES } from './sketch.js';

const SIZE_OPTIONS = {
  maxSize: option(wholeNumber(MIN_SERIES, MAX_SIZE), 'NEAR and custom languages: the largest size (default: 4)'),
};

export const NEAR_OPTIONS = { ...SIZE_OPTIONS, ...WINDOW_OPTIONS };

export type NearLimits = Checked<typeof NEAR_OPTIONS> & { maxSize: number; sketch?: string };

export const NEAR_DEFAULTS: NearLimits = { maxSize: 4, windows: undefined, statistics: undefined, causal: undefined };

/** The options for windows are stored only if they are given. */
export function checkNearLimits(limits: Record<string, unknown>): NearLimits {
  return { ...checkAll(SIZE_OPTIONS, limits), ...checkGiven(WINDOW_OPTIONS, limits) };
}
