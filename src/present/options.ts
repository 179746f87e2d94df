// The options of what is done with a finished program.
import { option, type Checked } from '../options/option.js';
import { span } from '../options/span.js';
import { seconds, yesOrNo } from '../options/values.js';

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
