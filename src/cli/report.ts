import { layoutLike, readData } from '../api/load-dataset.js';
import { MODULE_OPTIONS, pick, type Options } from '../api/options.js';
import { withModules } from '../api/parts.js';
import { report } from '../api/report.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { InputError } from '../errors.js';
import { readResult, type Result } from '../output/result.js';
import { emitterOf, tell } from './emit.js';
import { dataFiles, LABEL_FLAGS, OUT_FLAGS, POSE_FLAGS, TABLE_FLAGS, type Command } from './flags.js';
import { MODULE_FLAGS } from './running.js';

/** The training data has the frame rate and scale that the result stores. Any other recording has its own. */
async function dataFor(result: Result, files: string[], options: Options): Promise<Dataset> {
  const asTraining = await readData(files, { ...result.columns, ...options }).catch(() => undefined);
  if (asTraining && fingerprintOf(asTraining) === result.data?.fingerprint) return asTraining;
  return readData(files, { ...layoutLike(result), ...options });
}

export const reportCommand: Command = {
  usage: 'report <result.json> <data...> --out report.html',
  summary: 'Write a page that shows the program, its proof, and where it is wrong',
  example: 'optsynth report result.json tracks.csv --out report.html',
  flags: {
    'Data (by default as in the result):': { ...LABEL_FLAGS, ...TABLE_FLAGS },
    'Pose tracks:': POSE_FLAGS,
    'What a result cannot hold:': MODULE_FLAGS,
    'Output:': { out: OUT_FLAGS.out, config: OUT_FLAGS.config },
  },
  async run([file, ...files], options) {
    if (file === undefined) throw new InputError('Name a result file and then the data. See --help.');
    if (options.out === undefined && process.stdout.isTTY)
      throw new InputError('Name the page with --out report.html.');
    const result = await readResult(file);
    const data = await dataFor(result, dataFiles(files, options), options);
    const emit = emitterOf(options, [file, ...filesBehind(data)]);
    tell(data.notes);
    await emit([await report(result, data, await withModules(pick(options, MODULE_OPTIONS)))]);
    if (options.out !== undefined) tell([`Wrote ${options.out}. Open it in a browser.`]);
    return 0;
  },
};
