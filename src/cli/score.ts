import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { CODE_OPTIONS } from '../language/options.js';
import { option } from '../options/option.js';
import { objectiveFor } from '../present/classifier.js';
import { BOUT_OPTIONS } from '../present/options.js';
import { evaluate } from '../present/predictions.js';
import { boutLines, scoreLines } from '../present/summary.js';
import { LIST_BOUTS_OPTIONS } from './apply.js';
import { prepare, PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';

export const scoreCommand = command({
  usage: 'score <result.json> <data...> [options]',
  summary: 'Print the score, the counts and the bouts found on labelled data',
  example: 'optsynth score result.json test-tracks.csv',
  argumentsBeforeData: 1,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
    'Program:': {
      ...PROGRAM_OPTIONS,
      objective: option(CODE_OPTIONS.objective, "as for fit (default: the result's, or f1)"),
    },
    'Bouts:': BOUT_OPTIONS,
    'Output:': OUTPUT_OPTIONS,
  },
  // Bouts are always scored, where frames have labels.
  tolerated: LIST_BOUTS_OPTIONS,
  async run(files, options) {
    const { classifier, runnable, code, data, emit } = await prepare(files, options, true);
    const objective = objectiveFor(classifier, code);
    const found = evaluate(runnable, objective, data, options);
    const lines = [
      ...scoreLines(objective.title, found.score, found.counts, runnable.language.unit),
      ...(found.bouts ? boutLines(found.bouts) : []),
    ];
    await emit([`${options.json ? JSON.stringify(found, null, 2) : lines.join('\n')}\n`]);
    return 0;
  },
});
