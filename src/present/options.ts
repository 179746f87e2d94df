// The options of what is done with a finished program.
import { option, type Checked } from '../options/option.js';
import { span } from '../options/span.js';
import { name, oneOf, seconds, wholeNumber, yesOrNo } from '../options/values.js';

export const BOUT_OPTIONS = {
  maxGap: option(span, 'join bouts that are at most this far apart: frames, or seconds as 0.5s'),
  minBout: option(span, 'then drop bouts that are shorter than this'),
};

export const SCORES_OPTIONS = {
  scores: option(yesOrNo, 'add the margin of each prediction, and for a scorecard its probability'),
};

export const BIN_OPTIONS = {
  bin: option(seconds, 'a row for each stretch of this length, such as 60s or 5m'),
};

export type BoutOptions = Checked<typeof BOUT_OPTIONS>;

export const STRETCH_OPTIONS = {
  count: option(wholeNumber(1, 100_000), 'how many stretches to list (default: 10)'),
  length: option(span, 'the length of each: seconds as 10s, or frames (default: 10s)'),
};

export type StretchOptions = Checked<typeof STRETCH_OPTIONS>;

export const FIGURE_OPTIONS = {
  figure: option(
    oneOf(['ethogram', 'groups', 'agreement', 'program']),
    'ethogram (default), groups, agreement or program',
  ),
  by: option(name, "the study's column whose groups are compared, such as treatment"),
};

export type FigureOptions = Checked<typeof FIGURE_OPTIONS>;
