import { summaryHeader, summaryRows } from '../present/bout-table.js';
import { Timing } from '../present/bouts.js';
import { durationsByRecording } from '../present/durations.js';
import type { Behaviour } from '../present/findings.js';
import { BIN_OPTIONS, BOUT_OPTIONS } from '../present/options.js';
import { agreementLines, linesForEach, unitLine } from '../present/text/bouts.js';
import { durationCautions } from '../present/text/cautions.js';
import { EACH_ANIMAL_OPTIONS, PROGRAM_OPTIONS, SEVERAL_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { emitTable, tell } from './emit.js';
import { behavioursToTime, prepare, RECORDING_SECTIONS } from './prepare.js';

export const summaryCommand = command({
  usage: 'summary <result.json> <data...> [options]',
  summary: 'Print the bouts, duration and latency of each recording, as CSV',
  example: 'optsynth summary result.json --study study.csv --bin 60s --out summary.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    ...RECORDING_SECTIONS,
    'Program:': { ...PROGRAM_OPTIONS, ...SEVERAL_OPTIONS, ...EACH_ANIMAL_OPTIONS },
    'Bouts:': { ...BIN_OPTIONS, ...BOUT_OPTIONS },
    'Output:': OUTPUT_OPTIONS,
  },
  async run(files, options) {
    const { findings, inputs } = await prepare(files, options, 'optional');
    const behaviours = behavioursToTime(findings);
    const rows = summaryRows(behaviours, options.bin);
    const { unit } = new Timing(behaviours[0].data);
    const agreement = ({ predictions, data }: Behaviour): string[] =>
      data.labels ? agreementLines(durationsByRecording(predictions, data), unit) : [];
    tell([...durationCautions(behaviours), unitLine(unit), ...linesForEach(behaviours, agreement)]);
    await emitTable({ header: summaryHeader(rows, behaviours), rows }, options, inputs);
    return 0;
  },
});
