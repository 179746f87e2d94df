import { objectiveFor, score } from '../api/apply.js';
import { boutLines, scoreLines } from '../output/summary.js';
import { BOUT_FLAGS, prepare, PROGRAM_FLAGS } from './classify.js';
import { LABEL_FLAGS, OUT_FLAGS, POSE_FLAGS, TABLE_FLAGS, type Command } from './flags.js';

export const scoreCommand: Command = {
  usage: 'score <result.json> <data...> [options]',
  summary: 'Print the score, the counts and the bouts found on labelled data',
  example: 'optsynth score result.json test-tracks.csv',
  flags: {
    'Data (by default as in the result):': { ...LABEL_FLAGS, ...TABLE_FLAGS },
    "Pose tracks (the frame rate and scale are the new recording's own):": POSE_FLAGS,
    'Program:': { ...PROGRAM_FLAGS, objective: "as for fit (default: the result's, or f1)" },
    'Bouts:': BOUT_FLAGS,
    'Output:': OUT_FLAGS,
  },
  // Bouts are always scored, where frames have labels.
  tolerated: ['bouts'],
  async run(files, options) {
    const { classifier, parts, unit, data, emit } = await prepare(files, options, true);
    const found = score(classifier, data, parts);
    const lines = options.json
      ? [JSON.stringify(found, null, 2)]
      : [
          ...scoreLines(objectiveFor(classifier, parts).title, found.score, found.counts, unit),
          ...(found.bouts ? boutLines(found.bouts) : []),
        ];
    await emit(lines.map((line) => `${line}\n`));
    return 0;
  },
};
