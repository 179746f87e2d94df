import { copyFileSync, existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileError, InputError } from '../base/errors.js';
import { heldBefore, tooLarge } from '../base/memory.js';
import { defined, pick } from '../base/objects.js';
import { asDataset } from '../data/arrays.js';
import { storedChoices } from '../data/columns.js';
import { findFeature, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { readData } from '../data/load.js';
import type { Checked } from '../options/option.js';
import { readResult } from '../result/file.js';
import type { Result } from '../result/result.js';
import type { Quest } from '../search/problem.js';
import { CheckpointFile } from './checkpoint/file.js';
import { digestOfFiles, locate, type Head, type Paths } from './checkpoint/head.js';
import { migratedNodes } from './checkpoint/migrate.js';
import { HOLDING_OPTIONS, type RESUME_OPTIONS, type RunOptions } from './options.js';
import { planFrom, type Plan } from './plan.js';
import { recordedQuest } from './problem.js';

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
    ...pick(options, ['labels', 'study', 'fps', 'axes', 'memoryLimit', 'threads']),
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
  // What --auto has written may be of another space, or even of another language, than the search that it went on to.
  const isOfSearch = (answer: Result | undefined): boolean =>
    answer?.data?.fingerprint === head.fingerprint &&
    answer.objective === head.objective &&
    (answer.auto && head.auto ? true : JSON.stringify(answer.space) === JSON.stringify(head.space));
  return [there, there?.alternative].some(isOfSearch) ? out : undefined;
}

/** Whether the fingerprint differs only because this version reads the same files in another way. */
function isReadDifferently(head: Head, dataset: Dataset, { data }: Options): boolean {
  if (head.digestOfFiles === undefined) return true;
  const isReadAsSaved = data === undefined || Array.isArray(data);
  return isReadAsSaved && head.digestOfFiles !== null && head.digestOfFiles === digestOfFiles(dataset);
}

/** The best program so far for each class, or for the only one. */
function seedsOf({ rules = [], snapshot, columns }: Head, { state, dataset }: Plan): Plan['seeds'] {
  const { language, limits } = state.problem;
  const classes = columns.classes as readonly string[] | undefined;
  const searched = classes?.[classes.indexOf(rules.at(-1)?.class as string) + 1];
  const found = [...rules, ...snapshot.incumbents.slice(-1).map((best) => ({ ...best, class: searched }))];
  const isOfData = ({ program }: { program: string }): boolean =>
    language.parse(program, limits).features.every(({ column, value }) => findFeature(dataset, { column, value }));
  return new Map(found.filter(isOfData).map(({ class: name, program, size }) => [name, { text: program, size }]));
}

/** No bound of the checkpoint holds on other values, so only its programs are kept. The next save replaces it, so it is copied. */
function startingAgain(file: string, head: Head, plan: Plan): Plan {
  const copy = `${file}.before`;
  try {
    if (plan.outputs.checkpoint === file && !existsSync(copy)) copyFileSync(file, copy);
  } catch (error) {
    throw fileError('write', copy, error);
  }
  plan.state.warn(
    `The data of ${file} reads differently now than when it was saved. Its best program is kept, and the search starts again.` +
      (plan.outputs.checkpoint === file ? ` The checkpoint as it was is in ${copy}.` : ''),
  );
  return { ...plan, seeds: seedsOf(head, plan) };
}

/** Reads a checkpoint and its data, and leaves both as they are. The modules that the options name must have been loaded. */
export async function planResume(file: string, options: Options, warn?: (message: string) => void): Promise<Plan> {
  const saved = new CheckpointFile(file);
  try {
    const head = saved.head as Head;
    const { engine, order, snapshot } = head;
    const dataset = await dataOf(file, head, options);
    const isSame = fingerprintOf(dataset, head.space) === head.fingerprint;
    if (!isSame && !isReadDifferently(head, dataset, options))
      throw new InputError(`The data has changed since ${file} was saved: ${dataset.source} has another fingerprint.`);

    const earlier = {
      epsilon: snapshot.epsilon,
      out: await earlierOut(file, head),
      ...earlierHeldOut(file, head, options),
    };
    const quest = (): Quest => recordedQuest(dataset, head, options, file);
    const start = { dataset, quest, resumed: file, rules: isSame ? head.rules : undefined, warn };
    const plan = await planFrom(start, { ...earlier, ...defined(options), engine, order });
    if (!isSame) return startingAgain(file, head, plan);

    const { memoryLimit } = plan.state.settings;
    const needed = saved.bytes + heldBefore(saved.bytes, memoryLimit);
    if (needed > memoryLimit) throw tooLarge(`The frontier in ${file}`, needed, memoryLimit, 'begin again');
    plan.state.restore(snapshot, (view) => saved.read(view));
    if (saved.format === 1) plan.state.replaceNodes(migratedNodes(plan.state.frontier.nodes()));
    return { ...plan, auto: head.auto, resumedAt: snapshot.seconds };
  } finally {
    saved.close();
  }
}
