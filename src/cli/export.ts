import { extname } from 'node:path';
import { InputError } from '../base/errors.js';
import type { DialectName } from '../language/code/script.js';
import { languageNames } from '../language/index.js';
import { option, type Checked } from '../options/option.js';
import { text } from '../options/values.js';
import { ESTIMATOR_OPTIONS, forEstimator } from '../present/estimator.js';
import { dialectName, sourceCodeOf } from '../present/export.js';
import { CHOICE_OPTIONS, classifierOf } from './classify.js';
import { command, OUT_OPTIONS } from './command.js';
import { emitterOf } from './emit.js';

const DIALECT_OF_ENDING: Partial<Record<string, DialectName>> = { '.py': 'python', '.ts': 'typescript' };

export const exportCommand = command({
  usage: 'export <result.json> --to python|typescript',
  summary: 'Write the program as a small function that needs no library',
  example: 'optsynth export result.json --to python --out rule.py',
  argumentsBeforeData: 1,
  sections: {
    'Program:': { language: option(text, `with --program: ${languageNames()}`), ...CHOICE_OPTIONS },
    'Output:': { to: option(dialectName, 'python or typescript (default: by the ending of --out)'), ...OUT_OPTIONS },
  },
  tolerated: ESTIMATOR_OPTIONS,
  async run(files, options) {
    const { classifier, rest } = await classifierOf(files, options, options.language);
    if (rest.length > 0) throw new InputError(`optsynth export reads no data, so leave out ${rest[0]}.`);
    if ((options as Checked<typeof ESTIMATOR_OPTIONS>).estimator) {
      await emitterOf(options, files, 'JSON')([JSON.stringify(forEstimator(classifier))]);
      return 0;
    }
    const to = options.to ?? DIALECT_OF_ENDING[extname(options.out ?? '')];
    if (to === undefined) throw new InputError('Give --to python or --to typescript.');
    const emit = emitterOf(options, files, to === 'python' ? 'Python' : 'TypeScript');
    await emit([sourceCodeOf(classifier, to)]);
    return 0;
  },
});
