import type { Dataset } from '../data/dataset.js';
import { load } from '../data/load.js';
import { listOf } from '../language/limits.js';
import { memoryLimitOf } from '../memory.js';
import { DATA_OPTIONS, filesOf, textOption, withConfig } from './options.js';

export interface LoadOptions {
  /** The label column. */
  label?: string;
  /** Labels in files of their own, one for each data file. */
  labels?: string | string[];
  /** The column that names the trajectory. Without it, a file is one trajectory. */
  id?: string;
  /** The column that orders the frames. */
  time?: string;
  /** Default: every column of numbers that is not the label, id or time. */
  features?: string | string[];
  ignore?: string | string[];
  /** Names for the features of a .npy file, or a file that lists them. */
  featureNames?: string | string[];
  /** Refuse data that would not fit. Bytes, or a text such as "4G". Default: 80% of the machine's or the job's. */
  memoryLimit?: number | string;
  /** A JSON file that holds any of these options. */
  config?: string;
}

/** Reads delimited tables or .npy arrays into shared memory. */
export async function loadDataset(files: string | string[], options: LoadOptions = {}): Promise<Dataset> {
  const given = await withConfig(options, [...DATA_OPTIONS, 'memoryLimit'], 'loadDataset');
  const list = (key: string): string[] | undefined => {
    const value = given[key];
    return value === undefined || (Array.isArray(value) && value.length === 0) ? value : listOf(`--${key}`, value);
  };
  return load(filesOf(files, 'The data'), {
    memoryLimit: memoryLimitOf(given.memoryLimit),
    id: textOption(given, 'id'),
    time: textOption(given, 'time'),
    label: textOption(given, 'label'),
    labels: given.labels === undefined ? undefined : filesOf(given.labels, '--labels'),
    features: list('features'),
    ignore: list('ignore'),
    featureNames: Array.isArray(given.featureNames)
      ? given.featureNames.map(String)
      : textOption(given, 'featureNames'),
  });
}
