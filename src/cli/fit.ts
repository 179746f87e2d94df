import { resolve } from 'node:path';
import { planFit, runFit, type Plan } from '../api/fit.js';
import { loadDataset } from '../api/load-dataset.js';
import { DATA_OPTIONS, pick, textOption, type Options } from '../api/options.js';
import { withModules } from '../api/parts.js';
import { settingsOf } from '../api/plan.js';
import { frameCount, trajectoryCount } from '../data/dataset.js';
import { InputError, plural } from '../errors.js';
import { checkWritable, writeWhole } from '../files.js';
import { OBJECTIVE_USAGES } from '../objective/built-in.js';
import { positivesIn } from '../objective/objective.js';
import { resultText } from '../output/result.js';
import { examplesText, summaryOf } from '../output/summary.js';
import { DATA_FLAGS, dataFiles, inputsOf, OUTPUT_FLAGS, type Command } from './flags.js';
import { ProgressDisplay } from './progress.js';

const INTERRUPTED = 130;

function introduce({ dataset: data, problem }: Plan, options: Options): void {
  const { language, data: training } = problem;
  const positives = examplesText(positivesIn(training.labels), language.unit);
  console.error(
    `Read ${examplesText(trajectoryCount(data), 'trajectory')}, ${examplesText(frameCount(data), 'frame')} and ` +
      `${plural(data.columns.features!.length, 'feature')}. Positive: ${positives}.`,
  );
  for (const note of data.notes) console.error(note);
  if (options.language !== undefined) return;
  const labels = language.unit === 'frame' ? 'Labels vary within trajectories' : 'Each trajectory has one label';
  const reason = options.sketch === undefined ? labels : `The sketch is written in ${language.title}`;
  console.error(`${reason}, so the language is ${language.name}. Choose another with --language.`);
}

async function run(files: string[], options: Options): Promise<number> {
  const sources = dataFiles(files, options);
  settingsOf(options);
  const [out, log] = [textOption(options, 'out'), textOption(options, 'log')];
  for (const file of [out, log]) if (file !== undefined) checkWritable(file, inputsOf(sources, options));
  if (out !== undefined && log !== undefined && resolve(out) === resolve(log))
    throw new InputError('--out and --log name the same file.');
  const loaded = await withModules(options);
  const plan = planFit(await loadDataset(sources, pick(options, DATA_OPTIONS)), loaded);
  introduce(plan, options);

  const display = new ProgressDisplay(process.stderr);
  const stopper = new AbortController();
  // With `once`, a second Ctrl-C meets no handler and ends the process at once.
  const interrupt = (): void => stopper.abort();
  process.once('SIGINT', interrupt);
  const result = await runFit(plan, {
    log,
    signal: stopper.signal,
    onProgress: (progress) => display.show(progress),
  }).finally(() => {
    process.off('SIGINT', interrupt);
    display.close();
  });
  // Printed first, so that a write that fails loses nothing.
  process.stdout.write(options.json ? resultText(result) : summaryOf(result, plan.problem));
  if (out !== undefined) writeWhole(out, resultText(result));
  return stopper.signal.aborted ? INTERRUPTED : 0;
}

export const fitCommand: Command = {
  usage: 'fit <data...> [options]',
  summary: 'Search for the best program, and prove it best',
  example: 'optsynth fit tracks.csv --id vessel --time t --label normal --out result.json',
  flags: {
    'Data:': {
      ...DATA_FLAGS,
      features: 'the columns to use, as a,b (default: all columns of numbers)',
      ignore: 'columns to leave out, as a,b',
    },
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
      epsilon: 'stop once no program can be better by more than this (default: 0)',
      timeLimit: 'stop after a time such as 90s, 10m or 8h',
      threads: 'the number of workers (default: the cores available)',
      engine: "fast (default), or plain: the paper's algorithm on one thread",
      order: 'best-first (default) or breadth-first',
    },
    'Output:': {
      out: 'write the result to this file',
      log: 'write progress to this file, as JSON Lines',
      ...OUTPUT_FLAGS,
    },
  },
  run,
};
