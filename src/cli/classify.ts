import { parseClassifier, type Classifier } from '../api/apply.js';
import { layoutLike, readData } from '../api/load-dataset.js';
import { pick, type Options } from '../api/options.js';
import { withModules } from '../api/parts.js';
import { filesBehind, type Dataset, type Unit } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { readResult } from '../output/result.js';
import { emitterOf, tell, type Emit } from './emit.js';
import { dataFiles, type Flags } from './flags.js';

export const PROGRAM_FLAGS: Flags = {
  language: 'with --program: near, quivr or rules; for a language of your own, always its ./file.js',
  predicates: 'the ./file.js of Quivr predicates of your own',
  program: 'a program, in place of a result file',
  match: "Quivr: anywhere or whole (default: the result's, or anywhere)",
  size: "use the result's best program of at most this size",
};

export const BOUT_FLAGS: Flags = {
  maxGap: 'join bouts that are at most this far apart: frames, or seconds as 0.5s',
  minBout: 'then drop bouts that are shorter than this',
};

interface Classifying {
  readonly classifier: Classifier;
  /** The language, predicates and objective that the user named, with their modules loaded, and how to tidy bouts. */
  readonly parts: Options;
  readonly unit: Unit;
  readonly data: Dataset;
  readonly emit: Emit;
}

/** The result that the first file holds, or the program that the options give, and the files that are left. */
export async function classifierOf(
  files: string[],
  options: Options,
  language = options.language,
): Promise<{ classifier: Classifier; rest: string[] }> {
  const own = pick(options, ['program', 'match']);
  if (options.program !== undefined) {
    if (language === undefined) throw new InputError('--program needs --language.');
    if (options.size !== undefined) throw new InputError('--size needs a result.');
    return { classifier: { language, ...own } as Classifier, rest: files };
  }
  if (files.length === 0) throw new InputError('Name a result file first, or give --language and --program.');
  const result = await readResult(files[0]);
  const sized =
    options.size === undefined ? result : result.bySize?.findLast(({ size }) => size <= (options.size as number));
  if (!sized) throw new InputError(`--size takes a number from ${result.bySize?.[0].size} up, not ${options.size}.`);
  return { classifier: { ...result, program: sized.program, ...own }, rest: files.slice(1) };
}

/** What `apply` and `score` share: the program, and the data read as that of its result was. */
export async function prepare(files: string[], options: Options, labelled: boolean): Promise<Classifying> {
  const modules = await withModules(pick(options, ['language', 'predicates', ...(labelled ? ['objective'] : [])]));
  const { classifier, rest } = await classifierOf(
    files,
    options,
    (modules.language as { name?: string } | undefined)?.name ?? modules.language,
  );
  const { program, language } = parseClassifier(classifier, modules);
  const features = [...new Set(program.features.map(({ column }) => column))];
  const data = await readData(
    dataFiles(rest, options),
    { ...layoutLike(classifier as object), ...options, features },
    labelled,
  );
  const emit = emitterOf(options, [...files, ...filesBehind(data)]);
  tell(data.notes);
  return {
    classifier,
    parts: { ...modules, ...pick(options, Object.keys(BOUT_FLAGS)) },
    unit: language.unit,
    data,
    emit,
  };
}
