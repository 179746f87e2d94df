import { readData } from '../api/load-dataset.js';
import { pick } from '../api/options.js';
import { verify, type Verification } from '../api/verify.js';
import { InputError, plural } from '../errors.js';
import { readResult } from '../output/result.js';
import { printable } from '../output/summary.js';
import { dataFiles, LABEL_FLAGS, OUT_FLAGS, TABLE_FLAGS, type Command } from './flags.js';
import { display, LIMIT_FLAGS, MODULE_FLAGS } from './running.js';
import { stoppably } from './signals.js';

function textOf({ confirmed, checks, better, stats }: Verification): string {
  const refuted = checks.some(({ outcome }) => outcome === 'refuted');
  return [
    ...checks.map(({ claim, outcome, detail }) => `${`${claim}:`.padEnd(7)}${outcome}. ${printable(detail)}`),
    ...(better ? ['', 'A better program:', '', `    ${printable(better.program)}`] : []),
    '',
    `${confirmed ? 'Verified' : refuted ? 'The result is wrong, or is not for this data' : 'Not verified'}. ` +
      `Searched ${plural(stats.nodes, 'node')} in ${stats.seconds.toFixed(2)} s.`,
  ].join('\n');
}

export const verifyCommand: Command = {
  usage: 'verify <result.json> <data...> [options]',
  summary: 'Check a result with the plain interpreter and its bounds alone',
  example: 'optsynth verify result.json tracks.csv --time-limit 1h',
  flags: {
    'Data (by default as in the result):': { ...LABEL_FLAGS, ...TABLE_FLAGS },
    'What a result cannot hold:': MODULE_FLAGS,
    'Search:': LIMIT_FLAGS,
    'Output:': { json: OUT_FLAGS.json, config: OUT_FLAGS.config },
  },
  async run([file, ...files], options) {
    if (file === undefined) throw new InputError('Name a result file and then the data. See --help.');
    const result = await readResult(file);
    const data = await readData(dataFiles(files, options), { ...result.columns, ...options });
    return stoppably(async (signal) => {
      const found = await verify(result, data, {
        ...pick(options, Object.keys({ ...MODULE_FLAGS, ...LIMIT_FLAGS })),
        signal,
        onProgress: (progress) => display.show({ ...progress, program: undefined }),
      }).finally(() => display.close());
      console.log(options.json ? JSON.stringify(found, null, 2) : textOf(found));
      return found.confirmed ? 0 : 1;
    });
  },
};
