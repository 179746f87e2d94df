import { InputError } from '../base/errors.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { option } from '../options/option.js';
import { yesOrNo } from '../options/values.js';
import { Timing } from '../present/bouts.js';
import { ESTIMATOR_OPTIONS } from '../present/estimator.js';
import { behavioursFound, predictionTable } from '../present/findings.js';
import { BOUT_OPTIONS, SCORES_OPTIONS } from '../present/options.js';
import { unitLine } from '../present/text/bouts.js';
import { EACH_ANIMAL_OPTIONS, PROGRAM_OPTIONS, SEVERAL_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { emitTable, tell } from './emit.js';
import { FORMAT_OPTIONS, formatOf, writeEpisodes } from './episodes.js';
import { behavioursToTime, prepare, tellOfFilledBouts } from './prepare.js';

export const LIST_BOUTS_OPTIONS = {
  bouts: option(yesOrNo, 'print the start, stop and duration of each run of true frames'),
};

export const applyCommand = command({
  usage: 'apply <result.json> <data...> [options]',
  summary: 'Print predictions as CSV, or bouts as CSV, subtitles or a BORIS project',
  example: 'optsynth apply result.json new-tracks.csv --bouts --min-bout 5 > bouts.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    'Data (by default as in the result):': TABLE_OPTIONS,
    "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
    'Program:': { ...PROGRAM_OPTIONS, ...SEVERAL_OPTIONS, ...EACH_ANIMAL_OPTIONS },
    'Bouts:': { ...LIST_BOUTS_OPTIONS, ...BOUT_OPTIONS },
    'Output:': { ...SCORES_OPTIONS, ...FORMAT_OPTIONS, ...OUTPUT_OPTIONS },
  },
  // Labels are not read, but the options of a fit can be given again as they were.
  tolerated: { ...LABEL_OPTIONS, ...ESTIMATOR_OPTIONS },
  async run(files, options) {
    if (options.bouts && options.scores)
      throw new InputError('--scores are those of frames, so give it without --bouts.');
    if (!options.bouts && formatOf(options) !== 'csv')
      throw new InputError('Subtitles and BORIS projects hold bouts, so give --bouts.');
    const { findings, inputs } = await prepare(files, options, false);
    if (options.bouts) {
      const behaviours = behavioursToTime(findings);
      tell([unitLine(new Timing(behaviours[0].data).unit)]);
      await writeEpisodes(behaviours, 'bouts', options, inputs);
    } else {
      tellOfFilledBouts(behavioursFound(findings));
      await emitTable(predictionTable(findings, options), options, inputs);
    }
    return 0;
  },
});
