import { JSON_OPTIONS } from '../api/options.js';
import { InputError, plural } from '../base/errors.js';
import { pick } from '../base/objects.js';
import { withModules } from '../language/custom-code.js';
import { CODE_OPTIONS } from '../language/options.js';
import { option } from '../options/option.js';
import {
  BOUND_OPTIONS,
  CERTIFICATE_OPTIONS,
  EPSILON_OPTIONS,
  HELD_OUT_OPTIONS,
  LONG_RUN_OPTIONS,
  MOVED_DATA_OPTIONS,
  RESOURCE_OPTIONS,
  RESULT_OPTIONS,
} from '../run/options.js';
import { planResume } from '../run/resume.js';
import { runPlan } from '../run/run.js';
import { command } from './command.js';
import { tell } from './emit.js';
import { display, runAndPrint } from './running.js';

export const resumeCommand = command({
  usage: 'resume <checkpoint> [data...] [options]',
  summary: 'Go on with a stopped search',
  example: 'optsynth resume search.checkpoint --time-limit 8h',
  argumentsBeforeData: 1,
  sections: {
    'Search:': { ...RESOURCE_OPTIONS, ...EPSILON_OPTIONS },
    'Proof:': { ...CERTIFICATE_OPTIONS, ...BOUND_OPTIONS },
    'What a checkpoint cannot hold:': {
      ...pick(MOVED_DATA_OPTIONS, ['labels', 'study', 'fps', 'axes']),
      ...CODE_OPTIONS,
    },
    'Held-out scores (default: as before):': HELD_OUT_OPTIONS,
    'Long runs:': {
      ...LONG_RUN_OPTIONS,
      checkpoint: option(LONG_RUN_OPTIONS.checkpoint, 'save to this file, and leave the old one as it is'),
    },
    'Output:': {
      ...RESULT_OPTIONS,
      out: option(RESULT_OPTIONS.out, 'write the result to this file (default: as before)'),
      ...JSON_OPTIONS,
    },
  },
  async run([file, ...data], options) {
    if (file === undefined) throw new InputError('Name a checkpoint. See --help.');
    const given = await withModules({ ...options, data: data.length > 0 ? data : undefined });
    const plan = await planResume(file, given, (message) => display.warn(message));
    tell(plan.dataset.notes);
    const { out } = plan.outputs;
    const { resumedAt, state } = plan;
    console.error(
      (resumedAt === undefined
        ? 'Starting again.'
        : `Resuming after ${resumedAt.toFixed(1)} s, with ${plural(state.openNodes, 'open node')}.`) +
        (out !== undefined && options.out === undefined ? ` The result goes to ${out}, as before.` : ''),
    );
    return runAndPrint((observers) => runPlan(plan, observers), options.json);
  },
});
