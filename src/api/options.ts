// The options of each function of the library, put together from the layers that use them.
import { defined, isObject } from '../base/objects.js';
import { DATA_OPTIONS, MEMORY_OPTIONS, THREAD_OPTIONS } from '../data/options.js';
import { CODE_OPTIONS, SPACE_OPTIONS } from '../language/options.js';
import { readConfig } from '../options/config.js';
import {
  checkGiven,
  option,
  rejectUnknown,
  withoutFlag,
  type Checked,
  type Given,
  type Schema,
} from '../options/option.js';
import { file, files, libraryValue, wholeNumber, yesOrNo } from '../options/values.js';
import { BIN_OPTIONS, BOUT_OPTIONS, FIGURE_OPTIONS, SCORES_OPTIONS, STRETCH_OPTIONS } from '../present/options.js';
import { USE_OPTIONS } from '../result/answers.js';
import { AUTO_OPTIONS, FIT_OPTIONS, type RESUME_OPTIONS, type VERIFY_OPTIONS } from '../run/options.js';

export const CONFIG_OPTIONS = {
  config: option(file, 'a JSON file with any of these options; the command line wins'),
};

export const JSON_OPTIONS = { json: option(yesOrNo, 'print JSON') };

/** The data files, which the command line gives as its arguments. */
export const DATA_FILE_OPTIONS = { data: withoutFlag(files) };

/** All that a configuration file can hold: it describes one `optsynth fit`. */
export const CONFIGURATION = { ...DATA_FILE_OPTIONS, ...JSON_OPTIONS, ...DATA_OPTIONS, ...FIT_OPTIONS };

export const LOAD_OPTIONS = {
  ...DATA_OPTIONS,
  ...MEMORY_OPTIONS,
  ...THREAD_OPTIONS,
  /** Read tracks as a fit with `auto` does, with the full set of pose features. */
  ...AUTO_OPTIONS,
  /** A result or a data set. Its columns and pose settings are the defaults, so a new recording gets the same features. */
  like: withoutFlag(libraryValue<{ columns: object }>('a result or a data set', isObject)),
};

export const LAW_OPTIONS = {
  ...SPACE_OPTIONS,
  /** How many random cases each component and the objective get. Default: 1000. */
  samples: withoutFlag(wholeNumber(1, 1e9)),
  /** Default: 1. */
  seed: withoutFlag(wholeNumber(0, 2 ** 31)),
};

const PROGRAM_OPTIONS = { ...USE_OPTIONS, language: CODE_OPTIONS.language, predicates: CODE_OPTIONS.predicates };

export const SUGGEST_OPTIONS = { ...PROGRAM_OPTIONS, ...STRETCH_OPTIONS };

export const BOUTS_OPTIONS = { ...PROGRAM_OPTIONS, ...BOUT_OPTIONS };

export const PLOT_OPTIONS = { ...BOUTS_OPTIONS, ...FIGURE_OPTIONS };
export const APPLY_OPTIONS = { ...BOUTS_OPTIONS, ...SCORES_OPTIONS };

export const SCORE_OPTIONS = { ...BOUTS_OPTIONS, objective: CODE_OPTIONS.objective };

export const SUMMARY_OPTIONS = { ...BOUTS_OPTIONS, ...BIN_OPTIONS };

/** The options of `optsynth fit` that say how data is read, in camelCase. */
export interface LoadOptions extends Given<typeof LOAD_OPTIONS & typeof CONFIG_OPTIONS> {}

/** The other options of `optsynth fit`, in camelCase. */
export interface FitOptions extends Given<typeof FIT_OPTIONS & typeof CONFIG_OPTIONS> {}

export interface ResumeOptions extends Given<typeof RESUME_OPTIONS> {}

export interface VerifyOptions extends Given<typeof VERIFY_OPTIONS> {}

export interface LawOptions extends Given<typeof LAW_OPTIONS> {}

/** A result names any custom code, but never causes it to be loaded. Import that, and pass its default export here. */
export interface ApplyOptions extends Given<typeof APPLY_OPTIONS> {}

export interface ScoreOptions extends Given<typeof SCORE_OPTIONS> {}

export interface SummaryOptions extends Given<typeof SUMMARY_OPTIONS> {}

export interface SuggestOptions extends Given<typeof SUGGEST_OPTIONS> {}

export interface PlotOptions extends Given<typeof PLOT_OPTIONS> {}

/** Checks a function's options, after filling in from the `config` file those that are not given. */
export async function checkWithConfig<S extends Schema>(schema: S, given: object, where: string): Promise<Checked<S>> {
  rejectUnknown(given, [...Object.keys(schema), 'config'], where);
  const { config } = checkGiven(CONFIG_OPTIONS, given);
  const fromFile = config === undefined ? {} : await readConfig(config, CONFIGURATION);
  return checkGiven(schema, { ...fromFile, ...defined(given) });
}
