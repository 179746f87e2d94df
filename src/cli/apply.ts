import { apply } from '../api/apply.js';
import { csvOf } from '../output/csv.js';
import { prepare, PROGRAM_FLAGS } from './classify.js';
import { DATA_FLAGS, OUTPUT_FLAGS, type Command } from './flags.js';

export const applyCommand: Command = {
  usage: 'apply <result.json> <data...> [options]',
  summary: 'Print predictions as CSV',
  example: 'optsynth apply result.json new-tracks.csv > predictions.csv',
  flags: {
    "Data (by default as in the result; labels aren't read):": DATA_FLAGS,
    'Program:': PROGRAM_FLAGS,
    'Output:': { out: 'write to this file', ...OUTPUT_FLAGS },
  },
  async run(files, options) {
    const { classifier, parts, data, emit } = await prepare(files, options, false);
    const predictions = apply(classifier, data, parts);
    emit(options.json ? `${JSON.stringify(predictions)}\n` : csvOf(predictions));
    return 0;
  },
};
