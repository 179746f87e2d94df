import { csvOf } from '../base/csv.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { durationsByRecording, summaryHeader, summaryRows } from '../present/bout-table.js';
import { Timing } from '../present/bouts.js';
import { behaviourName } from '../present/classifier.js';
import { BIN_OPTIONS, BOUT_OPTIONS } from '../present/options.js';
import { checkHasBouts, predict } from '../present/predictions.js';
import { agreementLines, filledBoutLines, linesForEach, unitLine } from '../present/text/bouts.js';
import { prepare, PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { tell } from './emit.js';

export const summaryCommand = command({
  usage: 'summary <result.json> <data...> [options]',
  summary: 'Print the bouts, duration and latency of each recording, as CSV',
  example: 'optsynth summary result.json --study study.csv --bin 60s --out summary.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    "Pose tracks (give the new recording's frame rate and scale):": POSE_OPTIONS,
    'Program:': PROGRAM_OPTIONS,
    'Bouts:': { ...BIN_OPTIONS, ...BOUT_OPTIONS },
    'Output:': OUTPUT_OPTIONS,
  },
  async run(files, options) {
    const { classifier, runnable, data, emit } = await prepare(files, options, 'optional', 'CSV');
    checkHasBouts(runnable);
    const predicted = predict(runnable, data, options);
    const rows = summaryRows(predicted, behaviourName(classifier, data), options.bin);
    const { unit } = new Timing(data);
    tell([unitLine(unit), ...filledBoutLines(predicted)]);
    if (data.labels)
      tell(linesForEach(predicted, (each) => agreementLines(durationsByRecording(each.predictions, each.data), unit)));
    await emit(options.json ? [`${JSON.stringify(rows)}\n`] : csvOf(summaryHeader(rows), rows));
    return 0;
  },
});
