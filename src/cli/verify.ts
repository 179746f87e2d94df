import { CONFIG_OPTIONS, JSON_OPTIONS } from '../api/options.js';
import { InputError, plural, printable } from '../base/errors.js';
import { storedChoices } from '../data/columns.js';
import { readData } from '../data/load.js';
import { LABEL_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { withModules } from '../language/custom-code.js';
import { CODE_OPTIONS } from '../language/options.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readWholeResult } from '../result/file.js';
import { CHECK_OPTIONS, RESOURCE_OPTIONS } from '../run/options.js';
import { verifyResult, type Verification } from '../run/verify/index.js';
import { command, dataFiles } from './command.js';
import { tell } from './emit.js';
import { display } from './running.js';
import { stoppably } from './signals.js';

function textOf({ confirmed, checks, better, stats }: Verification): string {
  const refuted = checks.some(({ outcome }) => outcome === 'refuted');
  const doubt = refuted ? 'The result is wrong, or is not for this data' : 'Not verified';
  return [
    ...checks.map(({ claim, outcome, detail }) => `${`${claim}:`.padEnd(7)}${outcome}. ${printable(detail)}`),
    ...(better ? ['', 'A better program:', '', `    ${printable(better.program)}`] : []),
    '',
    `${confirmed ? 'Verified' : doubt}. ` +
      `Checked ${plural(stats.nodes, 'reason')} in ${stats.seconds.toFixed(2)} s.`,
  ].join('\n');
}

export const verifyCommand = command({
  usage: 'verify <result.json> <data...> [options]',
  summary: 'Check a result and its proof, with a checker that does not trust the search',
  example: 'optsynth verify result.json tracks.csv --certificate proof.jsonl',
  argumentsBeforeData: 1,
  sections: {
    'Data (by default as in the result):': { ...LABEL_OPTIONS, ...TABLE_OPTIONS },
    'Program:': USE_OPTIONS,
    'What a result cannot hold:': CODE_OPTIONS,
    'Check:': { ...CHECK_OPTIONS, ...RESOURCE_OPTIONS },
    'Output:': { ...JSON_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run([file, ...files], options) {
    if (file === undefined) throw new InputError('Name a result file and then the data. See --help.');
    const result = answerIn(await readWholeResult(file), options);
    const data = await readData(dataFiles(files, options), { ...storedChoices(result.columns), ...options });
    tell(data.notes);
    const loaded = await withModules(options);
    return stoppably(async (signal) => {
      const found = await verifyResult(result, data, {
        ...loaded,
        signal,
        onProgress: (progress) => display.show({ ...progress, program: undefined }),
      }).finally(() => display.close());
      console.log(options.json ? JSON.stringify(found, null, 2) : textOf(found));
      return found.confirmed ? 0 : 1;
    });
  },
});
