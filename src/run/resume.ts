import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../base/errors.js';
import { heldBefore, tooLarge } from '../base/memory.js';
import { defined, pick } from '../base/objects.js';
import { asDataset } from '../data/arrays.js';
import { storedChoices } from '../data/columns.js';
import type { Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { readData } from '../data/load.js';
import type { Checked } from '../options/option.js';
import { readResult } from '../result/file.js';
import type { Problem } from '../search/problem.js';
import { CheckpointFile } from './checkpoint/file.js';
import { locate, moduleDigests, type Head, type Paths } from './checkpoint/head.js';
import { HOLDING_OPTIONS, RESUME_OPTIONS, type RunOptions } from './options.js';
import { planFrom, type Plan } from './plan.js';
import { recordedProblem } from './problem.js';

type Options = Checked<typeof RESUME_OPTIONS>;

function located(file: string, paths: Paths): { files: string[]; labels: string[]; study?: string } {
  const locateAll = (key: keyof Paths): string[] => paths[key].map((path) => locate(file, path));
  return { files: locateAll('files'), labels: locateAll('labels'), study: locateAll('study').at(0) };
}

async function dataOf(file: string, head: Head, options: Options): Promise<Dataset> {
  const { data } = options;
  if (data !== undefined && !Array.isArray(data)) return asDataset(data);
  const { files, ...others } = located(file, head.data);
  if (data === undefined && files.length === 0 && others.study === undefined)
    throw new InputError(`${file} was made from arrays. Pass the same ones as "data".`);
  const layout = {
    ...storedChoices(head.columns),
    ...others,
    ...pick(options, ['labels', 'study', 'memoryLimit', 'threads']),
  };
  return readData(data ?? files, layout).catch((error: unknown) => {
    if (!(error instanceof InputError) || /--memory-limit/.test(error.message)) throw error;
    throw new InputError(
      `The data of ${file} has changed or moved. ${error.message} If it has moved, name it after the checkpoint.`,
    );
  });
}

/** What the first run held out, unless the options say anything about that. */
function earlierHeldOut(file: string, { test, folds }: Head, options: Options): RunOptions {
  if (Object.keys(HOLDING_OPTIONS).some((key) => key in options)) return {};
  const { files = [], labels = [], study } = test ? located(file, test) : {};
  return { folds: folds ?? undefined, testStudy: study, ...(files.length > 0 && { test: files, testLabels: labels }) };
}

/** The first run's `--out`, unless something else has been put there since. */
async function earlierOut(file: string, head: Head): Promise<string | undefined> {
  const out = head.out && locate(file, head.out);
  if (!out || !existsSync(dirname(out))) return undefined;
  if (!existsSync(out)) return out;
  const there = await readResult(out).catch(() => undefined);
  const isSameSearch =
    there?.data?.fingerprint === head.fingerprint &&
    there.objective === head.objective &&
    JSON.stringify(there.space) === JSON.stringify(head.space);
  return isSameSearch ? out : undefined;
}

function problemAsSaved(file: string, head: Head, dataset: Dataset, options: Options): Problem {
  const problem = recordedProblem(dataset, head, options, file);
  const modules = moduleDigests(problem);
  if (modules && head.modules && String(modules) !== String(head.modules))
    throw new InputError(`A module of your own has changed since ${file} was saved, so its bounds may no longer hold.`);
  return problem;
}

/** Reads a checkpoint and its data, and writes nothing. The modules that the options name must have been loaded. */
export async function planResume(file: string, options: Options, warn?: (message: string) => void): Promise<Plan> {
  const saved = new CheckpointFile(file);
  try {
    const head = saved.head as Head;
    const { engine, order, snapshot } = head;
    const dataset = await dataOf(file, head, options);
    const fingerprint = fingerprintOf(dataset, head.space);
    if (fingerprint !== head.fingerprint)
      throw new InputError(`The data has changed since ${file} was saved: ${dataset.source} has another fingerprint.`);

    const earlier = {
      epsilon: snapshot.epsilon,
      out: await earlierOut(file, head),
      ...earlierHeldOut(file, head, options),
    };
    const makeProblem = (): Problem => problemAsSaved(file, head, dataset, options);
    const start = { dataset, makeProblem, resumed: file, rules: head.rules, warn };
    const plan = await planFrom(start, { ...earlier, ...defined(options), engine, order });

    const { memoryLimit } = plan.state.settings;
    const needed = saved.bytes + heldBefore(saved.bytes, memoryLimit);
    if (needed > memoryLimit) throw tooLarge(`The frontier in ${file}`, needed, memoryLimit, 'begin again');
    plan.state.restore(snapshot, (view) => saved.read(view));
    return { ...plan, resumedAt: snapshot.seconds };
  } finally {
    saved.close();
  }
}
