import { isDeepStrictEqual } from 'node:util';
import { CONFIG_OPTIONS } from '../api/options.js';
import { InputError } from '../base/errors.js';
import { reusedChoices, storedChoices } from '../data/columns.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { readData } from '../data/load.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS, type DataOptions } from '../data/options.js';
import { withModules } from '../language/custom-code.js';
import { CODE_OPTIONS } from '../language/options.js';
import { reportOn } from '../present/report/index.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readWholeResult } from '../result/file.js';
import type { Result } from '../result/result.js';
import { command, dataFiles, OUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';

/** The training data has the frame rate and scale that the result stores. For any other recording, they must be given. */
async function dataFor({ columns, data, space }: Result, files: string[], options: DataOptions): Promise<Dataset> {
  const asTraining = { ...storedChoices(columns), ...options };
  const asNew = { ...reusedChoices(columns), ...options };
  if (isDeepStrictEqual(asTraining, asNew)) return readData(files, asNew);
  const tried = await readData(files, asTraining).catch(() => undefined);
  return tried && fingerprintOf(tried, space) === data.fingerprint ? tried : readData(files, asNew);
}

export const reportCommand = command({
  usage: 'report <result.json> <data...> --out report.html',
  summary: 'Write a page that shows the program, its proof, and where it is wrong',
  example: 'optsynth report result.json tracks.csv --out report.html',
  argumentsBeforeData: 1,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    'Pose tracks:': POSE_OPTIONS,
    'Program:': USE_OPTIONS,
    'What a result cannot hold:': CODE_OPTIONS,
    'Output:': { ...OUT_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run([file, ...files], options) {
    if (file === undefined) throw new InputError('Name a result file and then the data. See --help.');
    if (options.out === undefined && process.stdout.isTTY)
      throw new InputError('Name the page with --out report.html.');
    const result = answerIn(await readWholeResult(file), options);
    const data = await dataFor(result, dataFiles(files, options), options);
    const emit = emitterOf(options, [file, ...filesBehind(data)], 'HTML');
    tell(data.notes);
    await emit([await reportOn(result, data, await withModules(options))]);
    if (options.out !== undefined) tell([`Wrote ${options.out}. Open it in a browser.`]);
    return 0;
  },
});
