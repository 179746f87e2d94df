import { layoutLike, readData } from '../api/load-dataset.js';
import { filesBehind } from '../data/dataset.js';
import { accountOf } from '../data/remarks.js';
import { featureTable } from '../output/feature-table.js';
import { readResult } from '../output/result.js';
import { emitterOf, tell } from './emit.js';
import { dataFiles, FEATURE_FLAGS, LABEL_FLAGS, OUT_FLAGS, POSE_FLAGS, TABLE_FLAGS, type Command } from './flags.js';

export const featuresCommand: Command = {
  usage: 'features [result.json] <data...> [options]',
  summary: 'Write the table that a search will see, or that the program of a result needs',
  example: 'optsynth features tracks.csv --labels events.csv --label attack --fps 30 --out features.csv',
  flags: {
    'Data:': { ...LABEL_FLAGS, ...TABLE_FLAGS, ...FEATURE_FLAGS },
    'Pose tracks:': POSE_FLAGS,
    'Output:': { out: OUT_FLAGS.out, config: OUT_FLAGS.config },
  },
  async run(files, options) {
    const result = /\.json$/i.test(files[0] ?? '') ? await readResult(files[0]) : undefined;
    const labelled = !result || options.label !== undefined || options.labels !== undefined;
    const data = await readData(
      dataFiles(files.slice(result ? 1 : 0), options),
      { ...layoutLike(result ?? {}), ...options },
      labelled,
    );
    const emit = emitterOf(options, [...files, ...filesBehind(data)]);
    tell(accountOf(data));
    await emit(featureTable(data));
    return 0;
  },
};
