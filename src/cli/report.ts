import { isDeepStrictEqual } from 'node:util';
import { CONFIG_OPTIONS } from '../api/options.js';
import { InputError } from '../base/errors.js';
import { reusedChoices, storedChoices } from '../data/columns.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { readEach } from '../data/load.js';
import { LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS, type DataOptions } from '../data/options.js';
import { withModules } from '../language/custom-code.js';
import { CODE_OPTIONS } from '../language/options.js';
import { BOUT_OPTIONS } from '../present/options.js';
import { reportOn } from '../present/report/index.js';
import { isTrainingData } from '../present/report/training.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readWholeResult } from '../result/file.js';
import type { Result } from '../result/result.js';
import { SEVERAL_OPTIONS } from './classify.js';
import { command, dataFiles, OUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';
import { checkSeveral, labelsWanted } from './prepare.js';

/** The training data has the frame rate and scale that a result stores. For any other recording, they must be given. */
async function dataFor(results: readonly Result[], files: string[], options: DataOptions): Promise<Dataset[]> {
  const [asTraining, asNew] = [storedChoices, reusedChoices].map((choicesIn) =>
    results.map((result) => ({
      options: { ...choicesIn(result.columns), ...options },
      labelled: labelsWanted(result, options),
    })),
  );
  if (isDeepStrictEqual(asTraining, asNew)) return readEach(files, asNew);
  const tried = await readEach(files, asTraining).catch(() => undefined);
  const isTraining = tried?.some((data, k) => isTrainingData(results[k], data));
  return isTraining ? tried! : readEach(files, asNew);
}

export const reportCommand = command({
  usage: 'report <result.json> <data...> --out report.html',
  summary: 'Write a page that shows whether the program holds, what it says, and where it is wrong',
  example: 'optsynth report result.json tracks.csv --out report.html',
  argumentsBeforeData: 1,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    'Pose tracks:': POSE_OPTIONS,
    'Program:': { ...USE_OPTIONS, ...SEVERAL_OPTIONS },
    'Bouts:': BOUT_OPTIONS,
    'What a result cannot hold:': CODE_OPTIONS,
    'Output:': { ...OUT_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run([file, ...files], options) {
    if (file === undefined) throw new InputError('Name a result file and then the data. See --help.');
    if (options.out === undefined && process.stdout.isTTY)
      throw new InputError('Name the page with --out report.html.');
    const named = [file, ...(options.result ?? [])];
    const results: Result[] = [];
    for (const each of named) results.push(answerIn(await readWholeResult(each), options));
    checkSeveral(results, options);
    const datasets = await dataFor(results, dataFiles(files, options), options);
    const emit = emitterOf(options, [...named, ...filesBehind(datasets[0])], 'HTML');
    tell([...new Set(datasets.flatMap(({ notes }) => notes))]);
    await emit([await reportOn(results, datasets, { ...options, ...(await withModules(options)) })]);
    if (options.out !== undefined) tell([`Wrote ${options.out}. Open it in a browser.`]);
    return 0;
  },
});
