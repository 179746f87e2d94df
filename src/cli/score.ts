import { resolve } from 'node:path';
import { InputError, printable } from '../base/errors.js';
import { CODE_OPTIONS } from '../language/options.js';
import { option } from '../options/option.js';
import { file } from '../options/values.js';
import { objectiveFor } from '../present/classifier.js';
import { behavioursFound } from '../present/findings.js';
import { BOUT_OPTIONS } from '../present/options.js';
import { checkHasBouts, evaluate } from '../present/predictions.js';
import { durationCautions } from '../present/text/cautions.js';
import { evaluationLines } from '../present/text/scores.js';
import { LIST_BOUTS_OPTIONS } from './apply.js';
import { PROGRAM_OPTIONS } from './classify.js';
import { command, OUTPUT_OPTIONS } from './command.js';
import { emitterOf, tell } from './emit.js';
import { FORMAT_OPTIONS, writeEpisodes } from './episodes.js';
import { prepare, RECORDING_SECTIONS, tellOfFilledBouts } from './prepare.js';

export const scoreCommand = command({
  usage: 'score <result.json> <data...> [options]',
  summary: 'Print the score, the counts and the bouts found on labelled data',
  example: 'optsynth score result.json test-tracks.csv',
  argumentsBeforeData: 1,
  writesJsonByName: true,
  sections: {
    ...RECORDING_SECTIONS,
    'Program:': {
      ...PROGRAM_OPTIONS,
      objective: option(CODE_OPTIONS.objective, "as for fit (default: the result's, or f1)"),
    },
    'Bouts:': BOUT_OPTIONS,
    'Output:': {
      errors: option(file, 'write the false and the missed bouts to this file, longest first'),
      ...FORMAT_OPTIONS,
      ...OUTPUT_OPTIONS,
    },
  },
  // Bouts are always scored, where frames have labels.
  tolerated: LIST_BOUTS_OPTIONS,
  async run(files, options) {
    const { errors, out } = options;
    if (errors === undefined && options.format !== undefined)
      throw new InputError('--format is that of --errors, so give that too.');
    if (errors !== undefined && out !== undefined && resolve(out) === resolve(errors))
      throw new InputError('--out and --errors name the same file.');
    const { findings, code, inputs } = await prepare(files, options, true);
    const [{ classifier, runnable, predicted }] = findings;
    const emit = emitterOf(options, inputs, options.json ? 'JSON' : 'text');
    if (runnable.list && options.objective !== undefined && options.objective !== classifier.objective)
      throw new InputError('Several classes are scored by the mean of their F1. Leave out --objective.');
    const objective = objectiveFor(classifier, code);
    const found = evaluate(runnable, objective, predicted);
    const behaviours = behavioursFound(findings);
    tellOfFilledBouts(behaviours);
    if (errors !== undefined) {
      checkHasBouts(runnable);
      await writeEpisodes(behaviours, 'errors', { ...options, out: errors, json: false }, inputs);
    }
    const cautions = durationCautions(behaviours);
    if (options.json) tell(cautions);
    const lines = [...cautions, ...evaluationLines(found, objective.title, predicted.unit)].map(printable);
    await emit([`${options.json ? JSON.stringify(found, null, 2) : lines.join('\n')}\n`]);
    return 0;
  },
});
