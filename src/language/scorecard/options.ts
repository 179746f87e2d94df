import { InputError } from '../../base/errors.js';
import { checkGiven, option, type Checked } from '../../options/option.js';
import { wholeNumber } from '../../options/values.js';
import { checkPartsOrWindows, PARTS_OPTIONS, width, WINDOW_OPTIONS } from '../../terms/options.js';
import type { Limits } from '../space.js';
import { clamp } from '../tokens.js';

const MOST_LINES = 100;

export const SCORECARD_OPTIONS = {
  maxLines: option(wholeNumber(1, MOST_LINES), 'scorecard: the most lines (default: 12)'),
  smooth: option(width, 'scorecard: average the total over this window, such as 4s, or 1 for none (default: chosen)'),
  ...WINDOW_OPTIONS,
  ...PARTS_OPTIONS,
};

export type ScorecardLimits = Checked<typeof SCORECARD_OPTIONS> & { maxLines: number };

export const SCORECARD_DEFAULTS: ScorecardLimits = {
  maxLines: 12,
  smooth: undefined,
  windows: [],
  causal: false,
  statistics: undefined,
  parts: undefined,
};

export function checkScorecardLimits(given: Record<string, unknown>): ScorecardLimits {
  const limits = checkGiven(SCORECARD_OPTIONS, given) as ScorecardLimits;
  checkPartsOrWindows(limits);
  if (limits.parts !== undefined && (limits.smooth ?? 1) !== 1)
    throw new InputError('A card for whole trajectories has one total for each, so it takes no --smooth.');
  return limits;
}

/** With many classes, --auto allows so many lines for each, up to a limit. */
const LINES_FOR_EACH_CLASS = 3;
const MOST_LINES_OF_AUTO = 48;

export const limitsOfAuto = (classCount: number, isInTime: boolean): Limits => ({
  maxLines: clamp(LINES_FOR_EACH_CLASS * classCount, { lo: SCORECARD_DEFAULTS.maxLines, hi: MOST_LINES_OF_AUTO }),
  ...(!isInTime && { smooth: 1 }),
});
