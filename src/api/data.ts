import { reusedChoices } from '../data/columns.js';
import type { Dataset } from '../data/dataset.js';
import { readData } from '../data/load.js';
import { checkValue } from '../options/option.js';
import { files as fileList } from '../options/values.js';
import { checkColumns } from '../result/schema.js';
import { checkWithConfig, LOAD_OPTIONS, type LoadOptions } from './options.js';

/** Reads tables, pose tracks or .npy arrays, or folders of them, into shared memory. With `study`, give no files. */
export async function loadDataset(files: string | string[], options: LoadOptions = {}): Promise<Dataset> {
  const { like, ...given } = await checkWithConfig(LOAD_OPTIONS, options, 'loadDataset');
  checkColumns(like?.columns);
  const { label, ...layout } = reusedChoices(like?.columns);
  // A new recording need not have labels, so the earlier label is looked for only if label files are named.
  const hasLabelFiles = given.labels !== undefined || given.study !== undefined;
  const paths = checkValue(fileList, files ?? [], 'loadDataset');
  return readData(paths, { ...layout, ...(hasLabelFiles && { label }), ...given });
}
