import { CONFIG_OPTIONS, JSON_OPTIONS } from '../api/options.js';
import { examplesText } from '../data/dataset.js';
import { readData } from '../data/load.js';
import { FEATURE_OPTIONS, GROUP_OPTIONS, LABEL_OPTIONS, POSE_OPTIONS, TABLE_OPTIONS } from '../data/options.js';
import { accountOf } from '../data/remarks.js';
import { withModules } from '../language/custom-code.js';
import { SPACE_OPTIONS, type SpaceOptions } from '../language/options.js';
import { negativesIn, positivesIn } from '../objective/objective.js';
import { fitData } from '../run/fit.js';
import {
  AUTO_OPTIONS,
  BOUND_OPTIONS,
  CERTIFICATE_OPTIONS,
  CURVE_OPTIONS,
  ENGINE_OPTIONS,
  EPSILON_OPTIONS,
  HELD_OUT_OPTIONS,
  LONG_RUN_OPTIONS,
  RESOURCE_OPTIONS,
  RESULT_OPTIONS,
  SHARD_OPTIONS,
} from '../run/options.js';
import { outputsOf } from '../run/outputs.js';
import type { Plan } from '../run/plan.js';
import { command, dataFiles, inputsOf } from './command.js';
import { tell } from './emit.js';
import { plainCommand } from './plain-command.js';
import { display, runAndPrint } from './running.js';

function introduce({ state, holding, rules }: Plan, options: SpaceOptions): void {
  const { language, limits, data } = state.problem;
  if (holding?.test) tell(accountOf(holding.test).map((line) => `Test data: ${line}`));
  if (language.unit === 'trajectory' && !rules)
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

export const fitCommand = command({
  usage: 'fit <data...> [options]',
  summary: 'Search for the best program, and prove it best',
  example: 'optsynth fit tracks.csv --id vessel --time t --label normal --auto --out result.json',
  argumentsBeforeData: 0,
  takesWholeConfig: true,
  sections: {
    'Labels:': LABEL_OPTIONS,
    'Data (tables, pose tracks, arrays, series, or a folder):': { ...TABLE_OPTIONS, ...FEATURE_OPTIONS },
    'Pose tracks:': POSE_OPTIONS,
    'Held-out scores:': { ...HELD_OUT_OPTIONS, ...GROUP_OPTIONS, ...CURVE_OPTIONS },
    'Programs:': { ...AUTO_OPTIONS, ...SPACE_OPTIONS },
    'Search:': { ...EPSILON_OPTIONS, ...RESOURCE_OPTIONS, ...ENGINE_OPTIONS },
    'Proof:': { ...CERTIFICATE_OPTIONS, ...BOUND_OPTIONS },
    'Long runs:': { ...LONG_RUN_OPTIONS, ...SHARD_OPTIONS },
    'Output:': { ...RESULT_OPTIONS, ...JSON_OPTIONS, ...CONFIG_OPTIONS },
  },
  async run(files, options) {
    const sources = dataFiles(files, options);
    const inputs = inputsOf(sources, options);
    // Files that cannot be written are refused before the data is read, which may take a while.
    outputsOf(options, inputs);
    const loaded = await withModules(options);
    const data = await readData(sources, { ...options, onRead: (share) => display.showReading(share) }).finally(() =>
      display.clear(),
    );
    tell(accountOf(data));
    // The clock of `performance` began with the process.
    const around = {
      began: 0,
      inputs,
      hasNamedFeatures: options.features !== undefined,
      warn: (message: string) => display.warn(message),
      onPlan: (plan: Plan) => introduce(plan, options),
    };
    return runAndPrint(
      (observers) => fitData(data, loaded, { ...around, ...observers }),
      options.json,
      (chosen) => plainCommand(sources, options, chosen),
    );
  },
});
