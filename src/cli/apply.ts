import { csvOf } from '../base/csv.js';
import { InputError } from '../base/errors.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { option } from '../options/option.js';
import { yesOrNo } from '../options/values.js';
import { Timing } from '../present/bouts.js';
import { scoreColumns } from '../present/grades.js';
import { BOUT_OPTIONS, SCORES_OPTIONS } from '../present/options.js';
import { boutsIn, checkHasBouts, predict } from '../present/predictions.js';
import { filledBoutLines, unitLine } from '../present/text/bouts.js';
import { predictionRows } from '../result/predictions.js';
import { prepare, PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { tell } from './emit.js';

export const LIST_BOUTS_OPTIONS = {
  bouts: option(yesOrNo, 'print the start, stop and duration of each run of true frames'),
};

export const applyCommand = command({
  usage: 'apply <result.json> <data...> [options]',
  summary: 'Print predictions, or bouts, as CSV',
  example: 'optsynth apply result.json new-tracks.csv --bouts --min-bout 5 > bouts.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    'Data (by default as in the result):': TABLE_OPTIONS,
    "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
    'Program:': PROGRAM_OPTIONS,
    'Bouts:': { ...LIST_BOUTS_OPTIONS, ...BOUT_OPTIONS },
    'Output:': { ...SCORES_OPTIONS, ...OUTPUT_OPTIONS },
  },
  // Labels are not read, but the options of a fit can be given again as they were.
  tolerated: LABEL_OPTIONS,
  async run(files, options) {
    const { runnable, data, emit } = await prepare(files, options, false, 'CSV');
    const print = <Row extends object>(header: (keyof Row & string)[], rows: Row[]): Promise<void> =>
      emit(options.json ? [`${JSON.stringify(rows)}\n`] : csvOf(header, rows));
    if (options.bouts) checkHasBouts(runnable);
    if (options.bouts && options.scores)
      throw new InputError('--scores are those of frames, so give it without --bouts.');
    const predicted = predict(runnable, data, options);
    const isByFrame = predicted.unit === 'frame';
    if (isByFrame) tell(filledBoutLines(predicted));
    if (options.bouts) {
      tell([unitLine(new Timing(data).unit)]);
      const behavior = runnable.list ? (['behavior'] as const) : [];
      await print(['trajectory', ...behavior, 'start', 'stop', 'duration'], boutsIn(predicted));
    } else {
      const frame = isByFrame ? (['frame'] as const) : [];
      const scores = scoreColumns(runnable, predicted, options);
      await print(
        ['trajectory', ...frame, ...(scores.keys() as Iterable<'margin'>), 'prediction'],
        predictionRows(predicted, scores),
      );
    }
    return 0;
  },
});
