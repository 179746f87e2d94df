import { Timing } from '../present/bouts.js';
import { STRETCH_OPTIONS } from '../present/options.js';
import { suggestionsOf } from '../present/suggestions.js';
import { unitLine } from '../present/text/bouts.js';
import { PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { emitTable, tell } from './emit.js';
import { prepare, RECORDING_SECTIONS } from './prepare.js';

export const suggestCommand = command({
  usage: 'suggest <result.json> <data...> [options]',
  summary: 'List the unlabelled stretches whose labels would teach most, as CSV',
  example: 'optsynth suggest result.json --study study.csv --count 10 --length 10s',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    ...RECORDING_SECTIONS,
    'Program:': PROGRAM_OPTIONS,
    'Stretches:': STRETCH_OPTIONS,
    'Output:': OUTPUT_OPTIONS,
  },
  async run(files, options) {
    const { findings, inputs } = await prepare(files, options, 'optional');
    const rows = suggestionsOf(findings[0], options);
    const { unit } = new Timing(findings[0].predicted.data);
    tell([
      rows.length > 0 ? unitLine(unit) : 'No unlabelled stretch of that length is left. Add recordings without labels.',
    ]);
    await emitTable({ header: ['trajectory', 'start', 'stop'], rows }, options, inputs);
    return 0;
  },
});
