import { resolve } from 'node:path';
import { csvOf } from '../base/csv.js';
import { InputError, printable } from '../base/errors.js';
import { filesBehind } from '../data/dataset.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { CODE_OPTIONS } from '../language/options.js';
import { option } from '../options/option.js';
import { file } from '../options/values.js';
import { objectiveFor } from '../present/classifier.js';
import { BOUT_OPTIONS } from '../present/options.js';
import { checkHasBouts, errorsIn, evaluate, predict } from '../present/predictions.js';
import { filledBoutLines } from '../present/text/bouts.js';
import { evaluationLines } from '../present/text/scores.js';
import { LIST_BOUTS_OPTIONS } from './apply.js';
import { prepare, PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';

export const scoreCommand = command({
  usage: 'score <result.json> <data...> [options]',
  summary: 'Print the score, the counts and the bouts found on labelled data',
  example: 'optsynth score result.json test-tracks.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
    'Program:': {
      ...PROGRAM_OPTIONS,
      objective: option(CODE_OPTIONS.objective, "as for fit (default: the result's, or f1)"),
    },
    'Bouts:': BOUT_OPTIONS,
    'Output:': {
      errors: option(file, 'write the false and the missed bouts to this file, longest first'),
      ...OUTPUT_OPTIONS,
    },
  },
  // Bouts are always scored, where frames have labels.
  tolerated: LIST_BOUTS_OPTIONS,
  async run(files, options) {
    const { classifier, runnable, code, data, emit } = await prepare(files, options, true, 'text');
    if (runnable.list && options.objective !== undefined && options.objective !== classifier.objective)
      throw new InputError('Several classes are scored by the mean of their F1. Leave out --objective.');
    const objective = objectiveFor(classifier, code);
    const predicted = predict(runnable, data, options);
    const found = evaluate(runnable, objective, predicted);
    if (predicted.unit === 'frame') tell(filledBoutLines(predicted));
    const { errors, out } = options;
    if (errors !== undefined) {
      checkHasBouts(runnable);
      if (out !== undefined && resolve(out) === resolve(errors))
        throw new InputError('--out and --errors name the same file.');
      const emitErrors = emitterOf({ ...options, out: errors }, [...files, ...filesBehind(data)], 'CSV');
      const behavior = runnable.list ? (['behavior'] as const) : [];
      await emitErrors(csvOf(['trajectory', ...behavior, 'kind', 'start', 'stop', 'duration'], errorsIn(predicted)));
    }
    const lines = evaluationLines(found, objective.title, predicted.unit).map(printable);
    await emit([`${options.json ? JSON.stringify(found, null, 2) : lines.join('\n')}\n`]);
    return 0;
  },
});
