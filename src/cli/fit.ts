import { planFit } from '../api/fit.js';
import { readData } from '../api/load-dataset.js';
import type { Options } from '../api/options.js';
import { withModules } from '../api/parts.js';
import { settingsOf } from '../api/plan.js';
import { outputsOf, type Plan } from '../api/run.js';
import { accountOf } from '../data/remarks.js';
import { OBJECTIVE_USAGES } from '../objective/built-in.js';
import { negativesIn, positivesIn } from '../objective/objective.js';
import { examplesText } from '../output/summary.js';
import { tell } from './emit.js';
import {
  dataFiles,
  FEATURE_FLAGS,
  inputsOf,
  LABEL_FLAGS,
  OUT_FLAGS,
  POSE_FLAGS,
  TABLE_FLAGS,
  type Command,
} from './flags.js';
import {
  display,
  EPSILON_FLAG,
  HELD_OUT_FLAGS,
  LIMIT_FLAGS,
  LONG_RUN_FLAGS,
  RESULT_FLAGS,
  runAndPrint,
} from './running.js';

function introduce({ state, holding }: Plan, options: Options): void {
  const { language, limits, data } = state.problem;
  if (holding?.test) tell(accountOf(holding.test).map((line) => `Test data: ${line}`));
  if (language.unit === 'trajectory')
    tell([
      `Positive: ${examplesText(positivesIn(data.labels), 'trajectory')}. Negative: ${negativesIn(data.labels).toLocaleString('en-US')}.`,
    ]);
  if (options.language !== undefined) return;
  const labels = language.unit === 'frame' ? 'Labels vary within trajectories' : 'Each trajectory has one label';
  const reason = options.sketch === undefined ? labels : `The sketch is written in ${language.title}`;
  tell([
    `${reason}, so the language is ${language.name}: programs ${language.describe(limits).replace(/,$/, '')}. Choose another with --language.`,
  ]);
}

async function run(files: string[], options: Options): Promise<number> {
  const sources = dataFiles(files, options);
  const inputs = inputsOf(sources, options);
  // Wrong options are refused before the data is read, which may take a while.
  settingsOf(options);
  outputsOf(options, inputs);
  const loaded = await withModules(options);
  const data = await readData(sources, options);
  tell(accountOf(data));
  const plan = await planFit(data, loaded, inputs, (message) => display.warn(message));
  introduce(plan, options);
  return runAndPrint(plan, options.json);
}

export const fitCommand: Command = {
  usage: 'fit <data...> [options]',
  summary: 'Search for the best program, and prove it best',
  example: 'optsynth fit tracks.csv --id vessel --time t --label normal --out result.json',
  flags: {
    'Labels:': LABEL_FLAGS,
    'Data (tables, pose tracks, .npy, or a folder):': { ...TABLE_FLAGS, ...FEATURE_FLAGS },
    'Pose tracks:': POSE_FLAGS,
    'Held-out scores:': { ...HELD_OUT_FLAGS, group: 'the column of what folds must keep together, such as the animal' },
    'Programs:': {
      language:
        'near or rules (a label for each frame), quivr (for each trajectory), or your own ./file.js; by default, chosen by the labels',
      sketch: 'search only the completions of a partial program, with the holes ??, ??[a, b] and ...',
      maxSize: 'NEAR and your own: the largest size (default: 4)',
      maxPredicates: 'Quivr: the most predicates (default: 3)',
      maxConstants: 'Quivr: the most predicates with a constant (default: 2)',
      predicates: 'Quivr: any of always,sometime,mean,change,duration,./file.js (default: always,duration)',
      match: 'Quivr: anywhere (default) or whole',
      maxClauses: 'rules: the most clauses, joined by "or" (default: 1)',
      maxConditions: 'rules: the most conditions in a clause, joined by "and" (default: 2)',
      windows: 'rules: odd numbers of frames for mean, min and max, as 5,15,31 (default: none)',
      causal: 'rules: windows end at their frame, and never see the future',
      set: 'an option of your own language, as name=value; may be repeated',
      objective: `${OBJECTIVE_USAGES.join(', ')} or ./file.js (default: f1)`,
    },
    'Search:': {
      ...EPSILON_FLAG,
      ...LIMIT_FLAGS,
      engine: "fast (default), or plain: the paper's algorithm on one thread",
      order: 'best-first (default) or breadth-first',
    },
    'Long runs:': {
      checkpoint: 'save the search to this file, at intervals and when it stops',
      checkpointEvery: LONG_RUN_FLAGS.checkpointEvery,
      overwrite: LONG_RUN_FLAGS.overwrite,
      shard: 'search only one share of the space, as k/n',
      shardDir: LONG_RUN_FLAGS.shardDir,
    },
    'Output:': { ...OUT_FLAGS, ...RESULT_FLAGS },
  },
  run,
};
