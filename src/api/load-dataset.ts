import type { ColumnChoices, Dataset } from '../data/dataset.js';
import { load } from '../data/load.js';
import { scaleOf } from '../data/pose/settings.js';
import { InputError, quote } from '../errors.js';
import { readText } from '../files.js';
import { listOf, oneOf } from '../language/limits.js';
import { memoryLimitOf } from '../memory.js';
import { DATA_OPTIONS, filesOf, flagOf, pick, textOption, withConfig, type Options } from './options.js';

export interface LoadOptions {
  /** The label column, or the behaviour in a file of events. */
  label?: string;
  /** Labels in files of their own. They are paired with the data files by their names, or else by their order. */
  labels?: string | string[];
  /** Refuse label files that cannot be paired by their names. */
  pairByName?: boolean;
  /** The class to find, if labels are names. */
  positive?: string;
  /** Whose bouts count, in a file of events. */
  subject?: string;
  /** Which observation of a BORIS file. */
  observation?: string;
  /** A table with a row for each recording, in place of the files. */
  study?: string;
  /** The column that names the trajectory. Without it, a file is one trajectory. */
  id?: string;
  /** The column that orders the frames. */
  time?: string;
  /** The column that names the groups that folds keep together. */
  group?: string;
  /** Default: every column of numbers that is not the label, id, time or group. */
  features?: string | string[];
  ignore?: string | string[];
  /** Names for the features of a .npy file, or a file that lists them. */
  featureNames?: string | string[];
  /** The decimal mark, where a file leaves it open. */
  decimal?: 'point' | 'comma';
  /** The worksheet of an .xlsx file. */
  sheet?: string;
  /** Frames a second. */
  fps?: number;
  /** Pose tracks: the length of one pixel, such as "0.5mm". */
  scale?: string | number;
  /** Pose tracks: points that are less likely than this are missing. */
  minLikelihood?: number;
  /** Pose tracks: the body part that is the nose. */
  nose?: string;
  /** Pose tracks: the body part that is the base of the tail. */
  tail?: string;
  /** Pose tracks: the animals to use, or with `like` those that stand for its animals. */
  animals?: string | string[];
  /** A result or a data set. Its columns and pose settings are the defaults, so a new recording gets the same features. */
  like?: { columns: object };
  /** Refuse data that would not fit. Bytes, or a text such as "4G". Default: 80% of the machine's or the job's. */
  memoryLimit?: number | string;
  /** A JSON file that holds any of these options. */
  config?: string;
}

/** What a new recording shares with an earlier one. The other choices are its own. */
const SHARED = ['id', 'time', 'label', 'positive', 'subject', 'features', 'featureNames', 'minLikelihood', 'pose'];
const NAMES = ['id', 'time', 'label', 'positive', 'subject', 'observation', 'group', 'sheet', 'nose', 'tail'];

/** The options that read a new recording as an earlier one was read. */
export const layoutLike = ({ columns }: { columns?: object }): Options => pick(columns ?? {}, SHARED);

async function featureNamesOf(options: Options): Promise<string[] | undefined> {
  const file = Array.isArray(options.featureNames) ? undefined : textOption(options, 'featureNames');
  const text = file && (await readText(file)).trim();
  const listed = text?.split(/[\r\n]/.test(text) ? /[\r\n]+/ : ',') ?? (options.featureNames as unknown[] | undefined);
  const names = listed?.map((name) => String(name).trim());
  const twice = names?.find((name, i) => names.indexOf(name) < i);
  if (twice !== undefined) throw new InputError(`--feature-names lists ${quote(twice)} twice.`);
  return names;
}

function numberOption(options: Options, key: string, range: string, fits: (x: number) => boolean): number | undefined {
  const value = options[key];
  if (value === undefined || (Number.isFinite(value) && fits(value as number))) return value as number | undefined;
  throw new InputError(`${flagOf(key)} takes a number ${range}, not ${quote(String(value))}.`);
}

function namesOf(options: Options, key: string): string[] | undefined {
  const value = options[key];
  if (value === undefined || (Array.isArray(value) && value.length === 0)) return value;
  return listOf(flagOf(key), value).map((name) => name.normalize());
}

async function choicesOf(options: Options): Promise<ColumnChoices> {
  const texts = { ...options, positive: options.positive?.toString() };
  const scale = options.scale?.toString();
  if (scale !== undefined) scaleOf(scale);
  return {
    ...Object.fromEntries(NAMES.map((key) => [key, textOption(texts, key)?.normalize()])),
    features: namesOf(options, 'features'),
    featureNames: await featureNamesOf(options),
    decimal: options.decimal === undefined ? undefined : oneOf('--decimal', options.decimal, ['point', 'comma']),
    fps: numberOption(options, 'fps', 'above 0', (x) => x > 0),
    scale,
    minLikelihood: numberOption(options, 'minLikelihood', 'from 0 to 1', (x) => x >= 0 && x <= 1),
    animals: namesOf(options, 'animals'),
    pose: options.pose as ColumnChoices['pose'],
  };
}

/** Reads data by those of the options that are about data. With `labelled` false, no labels are read. */
export async function readData(files: unknown, options: Options, labelled = true): Promise<Dataset> {
  const loading = {
    files: filesOf(files, 'The data'),
    labels: labelled ? filesOf(options.labels, '--labels') : [],
    study: textOption(options, 'study'),
    pairByName: options.pairByName === true,
    labelled,
    ignore: namesOf(options, 'ignore'),
    memoryLimit: memoryLimitOf(options.memoryLimit),
  };
  return load(loading, await choicesOf(options));
}

/** Reads tables, pose tracks or .npy arrays, or folders of them, into shared memory. With `study`, give no files. */
export async function loadDataset(files: string | string[], options: LoadOptions = {}): Promise<Dataset> {
  const given = await withConfig(options, [...DATA_OPTIONS, 'memoryLimit', 'like'], 'loadDataset');
  const { label, ...layout } = layoutLike(given.like ?? {});
  // A new recording need not have labels.
  return readData(files, {
    ...layout,
    ...(given.labels !== undefined || given.study !== undefined ? { label } : {}),
    ...given,
  });
}
