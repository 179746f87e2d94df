import { objectiveFor, score } from '../api/apply.js';
import { scoreLines } from '../output/summary.js';
import { prepare, PROGRAM_FLAGS } from './classify.js';
import { DATA_FLAGS, OUTPUT_FLAGS, type Command } from './flags.js';

export const scoreCommand: Command = {
  usage: 'score <result.json> <data...> [options]',
  summary: 'Print the score, precision, recall and counts on labelled data',
  example: 'optsynth score result.json test-tracks.csv',
  flags: {
    'Data (by default as in the result):': DATA_FLAGS,
    'Program:': { ...PROGRAM_FLAGS, objective: "as for fit (default: the result's, or f1)" },
    'Output:': { out: 'write to this file', ...OUTPUT_FLAGS },
  },
  async run(files, options) {
    const { classifier, parts, unit, data, emit } = await prepare(files, options, true);
    const found = score(classifier, data, parts);
    const text = options.json
      ? JSON.stringify(found, null, 2)
      : scoreLines(objectiveFor(classifier, parts).title, found.score, found.counts, unit).join('\n');
    emit(`${text}\n`);
    return 0;
  },
};
