import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { CheckpointFile } from '../checkpoint/file.js';
import { locate, type Head, type Paths } from '../checkpoint/head.js';
import { asDataset, type ArrayData } from '../data/arrays.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { InputError } from '../errors.js';
import { checkProblem, QUICK_SAMPLES } from '../laws/index.js';
import { heldBefore, tooLarge } from '../memory.js';
import { readResult, type Result } from '../output/result.js';
import { SearchState } from '../search/state.js';
import type { FitOptions } from './fit.js';
import { holdingOf, testDataOf } from './held-out.js';
import { readData } from './load-dataset.js';
import {
  filesOf,
  HELD_OUT_OPTIONS,
  MODULE_OPTIONS,
  pick,
  rejectUnknown,
  RUN_OPTIONS,
  type Options,
} from './options.js';
import { withModules } from './parts.js';
import { settingsOf } from './plan.js';
import { problemAgain } from './recorded.js';
import { modulesOf, outputsOf, runPlan, type Plan } from './run.js';

export interface ResumeOptions
  extends
    Pick<FitOptions, 'language' | 'predicates' | 'objective' | 'epsilon' | 'timeLimit' | 'memoryLimit' | 'threads'>,
    Pick<FitOptions, 'test' | 'testLabels' | 'testStudy' | 'folds'>,
    Pick<
      FitOptions,
      'out' | 'log' | 'checkpoint' | 'checkpointEvery' | 'overwrite' | 'shardDir' | 'signal' | 'onProgress'
    > {
  /** The same data. Default: the files that it was read from. */
  data?: Dataset | ArrayData | string | string[];
  /** The label files, if they have moved. */
  labels?: string | string[];
  /** The study, if it has moved. */
  study?: string;
}

function located(file: string, paths: Paths): { files: string[]; labels: string[]; study?: string } {
  const [files, labels, [study]] = [paths.files, paths.labels, paths.study].map((all) =>
    all.map((path) => locate(file, path)),
  );
  return { files, labels, study };
}

async function dataOf(file: string, head: Head, options: Options): Promise<Dataset> {
  const { data } = options;
  if (typeof data === 'object' && data !== null && !Array.isArray(data)) return asDataset(data as Dataset);
  const { files, ...others } = located(file, head.data);
  if (data === undefined && files.length === 0 && others.study === undefined)
    throw new InputError(`${file} was made from arrays. Pass the same ones as "data".`);
  const layout = { ...head.columns, ...others, ...pick(options, ['labels', 'study', 'memoryLimit']) };
  return readData(data ?? files, layout).catch((error: unknown) => {
    if (!(error instanceof InputError) || /--memory-limit/.test(error.message)) throw error;
    throw new InputError(
      `The data of ${file} has changed or moved. ${error.message} If it has moved, name it after the checkpoint.`,
    );
  });
}

/** What the first run held out, unless the options say anything of it. */
function heldOutOptions(file: string, { test, folds }: Head, options: Options): Options {
  if (Object.keys(pick(options, HELD_OUT_OPTIONS)).length > 0) return options;
  const { files = [], labels = [], study } = test ? located(file, test) : {};
  return { folds: folds ?? undefined, testStudy: study, ...(files.length > 0 && { test: files, testLabels: labels }) };
}

/** The first run's `--out`, unless something else has been put there since. */
async function earlierOut(file: string, head: Head): Promise<string | undefined> {
  const out = head.out && locate(file, head.out);
  if (!out || !existsSync(dirname(out))) return undefined;
  const there = existsSync(out) ? await readResult(out).catch(() => undefined) : undefined;
  const same =
    there?.data?.fingerprint === head.fingerprint && JSON.stringify(there.space) === JSON.stringify(head.space);
  return (same && there.objective === head.objective) || !existsSync(out) ? out : undefined;
}

/** Reads a checkpoint and its data, and touches nothing. The modules that the options name must have been loaded. */
export async function planResume(file: string, options: Options, warn?: (message: string) => void): Promise<Plan> {
  const saved = new CheckpointFile(file);
  try {
    const head = saved.head as Head;
    const dataset = await dataOf(file, head, options);
    const fingerprint = fingerprintOf(dataset);
    if (fingerprint !== head.fingerprint)
      throw new InputError(`The data has changed since ${file} was saved: ${dataset.source} has another fingerprint.`);
    const held = heldOutOptions(file, head, options);
    const test = await testDataOf(dataset, held);
    const inputs = [...filesBehind(dataset), ...(test ? filesBehind(test) : [])];
    const outputs = outputsOf({ out: await earlierOut(file, head), ...pick(options, RUN_OPTIONS) }, inputs, file);

    const began = performance.now();
    const problem = problemAgain(dataset, head, options, file);
    const modules = modulesOf(problem);
    if (modules && head.modules && String(modules) !== String(head.modules))
      throw new InputError(
        `A module of your own has changed since ${file} was saved, so its bounds may no longer hold.`,
      );
    const { engine, order, snapshot } = head;
    const settings = settingsOf({ epsilon: snapshot.epsilon, ...pick(options, RUN_OPTIONS), engine, order }, problem);
    const needed = saved.bytes + heldBefore(saved.bytes, settings.memoryLimit);
    if (needed > settings.memoryLimit)
      throw tooLarge(`The frontier in ${file}`, needed, settings.memoryLimit, 'begin again');
    checkProblem(problem, QUICK_SAMPLES, 1);
    const state = new SearchState(problem, settings, began, warn);
    state.restore(snapshot, (view) => saved.read(view));
    return {
      dataset,
      fingerprint,
      state,
      outputs,
      holding: holdingOf(dataset, problem, test, held.folds),
      controls: { began, timeLimit: settings.timeLimit },
      resumedAt: snapshot.seconds,
    };
  } finally {
    saved.close();
  }
}

/** Goes on with the search in a checkpoint, and keeps saving to it. */
export async function resume(checkpoint: string, options: ResumeOptions = {}): Promise<Result> {
  rejectUnknown(
    options,
    [...MODULE_OPTIONS, ...RUN_OPTIONS, ...HELD_OUT_OPTIONS, 'data', 'labels', 'study', 'signal', 'onProgress'],
    'resume',
  );
  const [file] = filesOf([checkpoint], 'The checkpoint');
  return (await runPlan(await planResume(file, await withModules({ ...options })), options)).result;
}
