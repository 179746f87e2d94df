import { option, type Checked } from '../../options/option.js';
import { wholeNumber } from '../../options/values.js';
import { MAX_SIZE } from '../language.js';
import { MIN_SERIES } from './sketch.js';

export const NEAR_OPTIONS = {
  maxSize: option(wholeNumber(MIN_SERIES, MAX_SIZE), 'NEAR and custom languages: the largest size (default: 4)'),
};

export type NearLimits = Required<Checked<typeof NEAR_OPTIONS>> & { sketch?: string };

export const NEAR_DEFAULTS: NearLimits = { maxSize: 4 };
