import { exportProgram } from '../api/export.js';
import { InputError } from '../errors.js';
import { classifierOf, PROGRAM_FLAGS } from './classify.js';
import { emitterOf } from './emit.js';
import { OUT_FLAGS, type Command } from './flags.js';

const { program, match, size } = PROGRAM_FLAGS;

export const exportCommand: Command = {
  usage: 'export <result.json> --to python|typescript',
  summary: 'Write the program as a small function that needs no library',
  example: 'optsynth export result.json --to python --out rule.py',
  flags: {
    'Program:': { size, language: 'with --program: near, quivr or rules', program, match },
    'Output:': { to: 'python or typescript (default: by the ending of --out)', out: OUT_FLAGS.out },
  },
  async run(files, options) {
    const { classifier, rest } = await classifierOf(files, options);
    if (rest.length > 0) throw new InputError(`optsynth export reads no data, so leave out ${rest[0]}.`);
    const out = String(options.out);
    const to = options.to ?? (out.endsWith('.py') ? 'python' : out.endsWith('.ts') ? 'typescript' : undefined);
    if (to === undefined) throw new InputError('Give --to python or --to typescript.');
    await emitterOf(options, files)([exportProgram(classifier, to as 'python')]);
    return 0;
  },
};
