import { withModules } from '../api/parts.js';
import { planResume } from '../api/resume.js';
import { InputError, plural } from '../errors.js';
import { OUT_FLAGS, type Command } from './flags.js';
import {
  display,
  EPSILON_FLAG,
  HELD_OUT_FLAGS,
  LIMIT_FLAGS,
  LONG_RUN_FLAGS,
  MODULE_FLAGS,
  RESULT_FLAGS,
  runAndPrint,
} from './running.js';

export const resumeCommand: Command = {
  usage: 'resume <checkpoint> [data...] [options]',
  summary: 'Go on with a stopped search',
  example: 'optsynth resume search.checkpoint --time-limit 8h',
  flags: {
    'Search:': { ...LIMIT_FLAGS, ...EPSILON_FLAG },
    'What a checkpoint cannot hold:': {
      labels: 'the label files, if they have moved',
      study: 'the study, if it has moved',
      ...MODULE_FLAGS,
    },
    'Held-out scores (default: as before):': HELD_OUT_FLAGS,
    'Long runs:': { checkpoint: 'save to this file, and leave the old one as it is', ...LONG_RUN_FLAGS },
    'Output:': { ...RESULT_FLAGS, out: `${RESULT_FLAGS.out} (default: as before)`, json: OUT_FLAGS.json },
  },
  async run([file, ...data], options) {
    if (file === undefined) throw new InputError('Name a checkpoint. See --help.');
    const given = await withModules({ ...options, data: data.length > 0 ? data : undefined });
    const plan = await planResume(file, given, (message) => display.warn(message));
    const { out } = plan.outputs;
    console.error(
      `Resuming after ${plan.resumedAt!.toFixed(1)} s, with ${plural(plan.state.openNodes, 'open node')}.` +
        (out !== undefined && options.out === undefined ? ` The result goes to ${out}, as before.` : ''),
    );
    return runAndPrint(plan, options.json);
  },
};
