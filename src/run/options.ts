// The options that say how a search is run, and which files it writes.
import * as v from 'valibot';
import { isObject } from '../base/objects.js';
import type { ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { DATA_OPTIONS, MEMORY_OPTIONS, THREAD_OPTIONS, type DataOptions } from '../data/options.js';
import { CODE_OPTIONS, SPACE_OPTIONS } from '../language/options.js';
import { MOST_SHARDS } from '../language/shard.js';
import type { Shard } from '../language/space.js';
import { option, withoutFlag, type Checked, type Value } from '../options/option.js';
import {
  file,
  files,
  libraryValue,
  names,
  number,
  oneOf,
  seconds,
  valueOf,
  wholeNumber,
  yesOrNo,
} from '../options/values.js';
import { USE_OPTIONS } from '../result/answers.js';
import { ORDERS } from '../search/frontier.js';
import { ENGINES } from '../search/settings.js';
import type { Progress } from '../search/status.js';

const MOST_FOLDS = 1000;

/** Data that the caller holds, or the files to read it from. */
const dataOrFiles: Value<Dataset | ArrayData | string | string[], Dataset | ArrayData | string[]> = {
  ...files,
  check: (value, name) => (isObject(value) ? (value as Dataset | ArrayData) : files.check(value, name)),
};

const shard: Value<string, Shard> = valueOf(
  'text',
  `k/n, such as 3/16, with k from 1 to n and n at most ${MOST_SHARDS}`,
  v.pipe(
    v.string(),
    v.regex(/^\d+\/\d+$/),
    v.transform((text) => text.split('/').map(Number)),
    v.check(([index, count]) => index >= 1 && index <= count && count <= MOST_SHARDS),
    v.transform(([index, count]) => ({ index, count })),
  ),
);

/** These say what is held out. */
export const HOLDING_OPTIONS = {
  folds: option(wholeNumber(2, MOST_FOLDS), 'hold out each of this many parts in turn'),
  test: option(dataOrFiles, 'data to hold out, laid out as the training data is'),
  testLabels: option(files, 'its label files'),
  testStudy: option(file, 'a study to hold out'),
};

export const HELD_OUT_OPTIONS = {
  ...HOLDING_OPTIONS,
  predictions: option(file, 'write the held-out predictions to this file, as CSV'),
};

export const RESOURCE_OPTIONS = {
  timeLimit: option(seconds, 'stop after a time such as 90s, 10m or 8h'),
  ...MEMORY_OPTIONS,
  ...THREAD_OPTIONS,
};

export const EPSILON_OPTIONS = {
  epsilon: option(
    number('from 0 up', (x) => x >= 0),
    'stop once no program can be better by more than this (default: 0)',
  ),
};

export const ENGINE_OPTIONS = {
  engine: option(oneOf(ENGINES), "fast (default), or plain: the paper's algorithm on one thread"),
  order: option(oneOf(ORDERS), 'best-first (default) or breadth-first'),
};

export const BOUND_OPTIONS = {
  without: option(names, 'switch these bounds off; the optimum stays the same'),
  audit: option(yesOrNo, 'search a sample of what each bound drops again, with the plain interpreter'),
};

export const CERTIFICATE_OPTIONS = {
  certificate: option(file, 'write the reasons for the proof to this file, for optsynth verify'),
};

export const LONG_RUN_OPTIONS = {
  checkpoint: option(file, 'save the search to this file, at intervals and when it stops'),
  checkpointEvery: option(seconds, 'how often to save it (default: 60s)'),
  overwrite: option(yesOrNo, 'replace a checkpoint that exists'),
  shardDir: option(file, 'a folder through which shards trade their best programs'),
};

export const SHARD_OPTIONS = { shard: option(shard, 'search only one share of the space, as k/n') };

export const RESULT_OPTIONS = {
  out: option(file, 'write the result to this file'),
  log: option(file, 'write progress to this file, as JSON Lines'),
};

const OBSERVER_OPTIONS = {
  /** Stops the search. The promise then gives the best result so far. */
  signal: withoutFlag(libraryValue<AbortSignal>('an AbortSignal', (value) => isObject(value) && 'aborted' in value)),
  onProgress: withoutFlag(
    libraryValue<(progress: Progress) => void>('a function', (value) => typeof value === 'function'),
  ),
};

/** Those that may differ when a search is resumed. */
const RUN_OPTIONS = {
  ...HELD_OUT_OPTIONS,
  ...RESOURCE_OPTIONS,
  ...EPSILON_OPTIONS,
  ...BOUND_OPTIONS,
  ...CERTIFICATE_OPTIONS,
  ...LONG_RUN_OPTIONS,
  ...RESULT_OPTIONS,
  ...OBSERVER_OPTIONS,
};

export const AUTO_OPTIONS = {
  auto: option(
    yesOrNo,
    'find the best short rule and scorecard within --time-limit (default here: 2m), and choose by held-out score',
  ),
};

export const CURVE_OPTIONS = {
  learningCurve: option(yesOrNo, 'fit again on shares of the labels, to see whether more would help'),
};

export const FIT_OPTIONS = {
  ...AUTO_OPTIONS,
  ...CURVE_OPTIONS,
  ...SPACE_OPTIONS,
  ...SHARD_OPTIONS,
  ...ENGINE_OPTIONS,
  ...RUN_OPTIONS,
};

/** Where a checkpoint's data is now. */
export const MOVED_DATA_OPTIONS = {
  /** The same data. By default, it is read from the files that it came from. */
  data: withoutFlag(dataOrFiles),
  labels: option(DATA_OPTIONS.labels, 'the label files, if they have moved'),
  study: option(DATA_OPTIONS.study, 'the study, if it has moved'),
  fps: option(DATA_OPTIONS.fps, 'the frame rate, if it is asked for'),
  axes: option(DATA_OPTIONS.axes, "the order of an array's axes, if it is asked for"),
};

export const RESUME_OPTIONS = { ...MOVED_DATA_OPTIONS, ...CODE_OPTIONS, ...RUN_OPTIONS };

export const CHECK_OPTIONS = {
  certificate: option(file, 'check the reasons in this file (default: the search writes them first)'),
};

export const VERIFY_OPTIONS = {
  ...USE_OPTIONS,
  ...CHECK_OPTIONS,
  ...CODE_OPTIONS,
  ...RESOURCE_OPTIONS,
  ...OBSERVER_OPTIONS,
};

export type RunOptions = Checked<typeof RUN_OPTIONS & typeof ENGINE_OPTIONS> & Pick<DataOptions, 'pairByName'>;

export type AllFitOptions = Checked<typeof FIT_OPTIONS> & RunOptions;
