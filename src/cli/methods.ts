import { InputError } from '../base/errors.js';
import { withModules } from '../language/custom-code.js';
import { CODE_OPTIONS } from '../language/options.js';
import { methodsOf } from '../present/text/methods.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readWholeResult } from '../result/file.js';
import { command, OUT_OPTIONS } from './command.js';
import { emitterOf } from './emit.js';

export const methodsCommand = command({
  usage: 'methods <result.json> [options]',
  summary: 'Write a paragraph for a paper: data, search, proof, scores and citation',
  example: 'optsynth methods result.json',
  argumentsBeforeData: 1,
  sections: { 'Program:': USE_OPTIONS, 'What a result cannot hold:': CODE_OPTIONS, 'Output:': OUT_OPTIONS },
  async run(files, options) {
    if (files.length !== 1) throw new InputError('Name one result file, and no data. See --help.');
    const result = answerIn(await readWholeResult(files[0]), options);
    await emitterOf(options, files, 'text')([methodsOf(result, await withModules(options))]);
    return 0;
  },
});
