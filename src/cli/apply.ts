import { apply, bouts } from '../api/apply.js';
import { Timing } from '../output/bouts.js';
import { csvOf } from '../output/csv.js';
import { BOUT_FLAGS, prepare, PROGRAM_FLAGS } from './classify.js';
import { tell } from './emit.js';
import { OUT_FLAGS, POSE_FLAGS, TABLE_FLAGS, type Command } from './flags.js';

export const applyCommand: Command = {
  usage: 'apply <result.json> <data...> [options]',
  summary: 'Print predictions, or bouts, as CSV',
  example: 'optsynth apply result.json new-tracks.csv --bouts --min-bout 5 > bouts.csv',
  flags: {
    'Data (by default as in the result):': TABLE_FLAGS,
    "Pose tracks (the frame rate and scale are the new recording's own):": POSE_FLAGS,
    'Program:': PROGRAM_FLAGS,
    'Bouts:': { bouts: 'print the start, stop and duration of each run of true frames', ...BOUT_FLAGS },
    'Output:': OUT_FLAGS,
  },
  // Labels are not read, but the options of a fit can be given again as they were.
  tolerated: ['label', 'labels', 'positive', 'subject', 'observation'],
  async run(files, options) {
    const { classifier, parts, data, unit, emit } = await prepare(files, options, false);
    if (options.bouts) {
      const found = bouts(classifier, data, parts);
      const { unit: time } = new Timing(data);
      tell([
        `Times are in ${time === 'time' ? 'the unit of the time column' : time}${time === 'frames' ? '; --fps gives seconds' : ''}.`,
      ]);
      await emit(
        options.json ? [`${JSON.stringify(found)}\n`] : csvOf(['trajectory', 'start', 'stop', 'duration'], found),
      );
    } else {
      const found = apply(classifier, data, parts);
      await emit(
        options.json
          ? [`${JSON.stringify(found)}\n`]
          : csvOf(['trajectory', ...(unit === 'frame' ? (['frame'] as const) : []), 'prediction'], found),
      );
    }
    return 0;
  },
};
