import { CONFIG_OPTIONS } from '../api/options.js';
import { reusedChoices } from '../data/columns.js';
import { filesBehind } from '../data/dataset.js';
import { readData } from '../data/load.js';
import { FEATURE_OPTIONS, LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { accountOf } from '../data/remarks.js';
import { parseClassifier } from '../present/classifier.js';
import { isBuiltIn } from '../present/export.js';
import { featureTable } from '../present/feature-table.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readResult } from '../result/file.js';
import { readsSeconds } from '../terms/term.js';
import { command, dataFiles, OUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';

export const featuresCommand = command({
  usage: 'features [result.json] <data...> [options]',
  summary: 'Write the table that a search will see, or that the program of a result needs',
  example: 'optsynth features tracks.csv --labels events.csv --label attack --fps 30 --out features.csv',
  argumentsBeforeData: 0,
  sections: {
    'Data:': { ...LABEL_OPTIONS, ...TABLE_OPTIONS, ...FEATURE_OPTIONS },
    'Pose tracks:': POSE_OPTIONS,
    'With a result:': USE_OPTIONS,
    'Output:': { ...OUT_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run(files, options) {
    const result = /\.json$/i.test(files[0] ?? '') ? answerIn(await readResult(files[0]), options) : undefined;
    const labelled = !result || options.label !== undefined || options.labels !== undefined;
    const sources = dataFiles(result ? files.slice(1) : files, options);
    const data = await readData(sources, { ...reusedChoices(result?.columns), ...options }, labelled);
    const emit = emitterOf(options, [...files, ...filesBehind(data)], 'CSV');
    // Exported code reads this table, and checks nothing itself.
    if (result && isBuiltIn(result)) parseClassifier(result, {}).checkData(data);
    tell(accountOf(data));
    await emit(
      featureTable(
        data,
        [result, result?.alternative].some((answer) => readsSeconds({ ...answer?.space, sketch: answer?.program })),
      ),
    );
    return 0;
  },
});
