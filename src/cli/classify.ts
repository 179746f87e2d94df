// What the commands share that run a finished program.
import type { FileFormat } from '../base/endings.js';
import { InputError } from '../base/errors.js';
import { pick } from '../base/objects.js';
import { reusedChoices } from '../data/columns.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import type { Labelled } from '../data/labels/labeller.js';
import { readData } from '../data/load.js';
import type { DataOptions } from '../data/options.js';
import { codeIn, withModules } from '../language/custom-code.js';
import { languageNames } from '../language/index.js';
import { CODE_OPTIONS, LIMIT_OPTIONS, PREDICTION_LIMITS, type CodeOptions } from '../language/options.js';
import { option, type Checked } from '../options/option.js';
import { number, text } from '../options/values.js';
import { parseClassifier, type Classifier, type Runnable } from '../present/classifier.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readResult, readWholeResult } from '../result/file.js';
import { rulesIn } from '../result/list.js';
import { dataFiles, type InputOptions } from './command.js';
import { emitterOf, tell, type Emit } from './emit.js';

/** Which program to take. */
export const CHOICE_OPTIONS = {
  ...USE_OPTIONS,
  program: option(text, 'a program, in place of a result file'),
  ...(pick(LIMIT_OPTIONS, PREDICTION_LIMITS) as object),
  size: option(
    number('of 0 or more', (size) => size >= 0),
    "use the result's best program of at most this size",
  ),
};

export const PROGRAM_OPTIONS = {
  language: option(
    CODE_OPTIONS.language,
    `with --program: ${languageNames()}; for a custom language, always its ./file.js`,
  ),
  predicates: CODE_OPTIONS.predicates,
  ...CHOICE_OPTIONS,
};

/** The result that the first file holds, or the program that the options give, and the files that are left. */
export async function classifierOf(
  files: string[],
  options: Checked<typeof CHOICE_OPTIONS>,
  language: string | undefined,
): Promise<{ classifier: Classifier; rest: string[] }> {
  const { program, size } = options;
  const limits = pick<Record<string, unknown>, string>(options, PREDICTION_LIMITS);
  if (program !== undefined) {
    if (language === undefined) throw new InputError('--program needs --language.');
    if (size !== undefined) throw new InputError('--size needs a result.');
    if (options.use !== undefined) throw new InputError('--use needs a result.');
    return { classifier: { language, program, ...limits }, rest: files };
  }
  if (files.length === 0) throw new InputError('Name a result file first, or give --language and --program.');
  const result = answerIn(await (size === undefined ? readResult : readWholeResult)(files[0]), options);
  if (size !== undefined && rulesIn(result)) throw new InputError('A list of rules has one size. Leave out --size.');
  const chosen = size === undefined ? result : result.bySize.findLast((entry) => entry.size <= size);
  if (!chosen) throw new InputError(`--size takes a number from ${result.bySize[0].size} up, not ${size}.`);
  if (chosen.program === undefined) throw new InputError(`${files[0]} has no program for each size. Leave out --size.`);
  return { classifier: { ...result, program: chosen.program, ...limits }, rest: files.slice(1) };
}

interface Classifying {
  readonly classifier: Classifier;
  readonly runnable: Runnable;
  /** The user's code, with its modules loaded. */
  readonly code: CodeOptions;
  readonly data: Dataset;
  readonly emit: Emit;
}

type Options = Checked<typeof CHOICE_OPTIONS> &
  CodeOptions &
  DataOptions &
  InputOptions & { data?: string[]; out?: string; json?: boolean };

/** Labels that the user names must be there. Those of a result are read if they are, and a program by hand has none. */
function labelsWanted({ columns }: Classifier, { label, labels }: Options): Labelled {
  if (label !== undefined || labels !== undefined) return true;
  return columns ? 'optional' : false;
}

/** Reads the program, and then the data as that of its result was read. `format` is that of the output without --json. */
export async function prepare(
  files: string[],
  options: Options,
  labelled: Labelled,
  format: FileFormat,
): Promise<Classifying> {
  const code = await withModules(options);
  const { language } = codeIn(code);
  const { classifier, rest } = await classifierOf(
    files,
    options,
    typeof language === 'object' ? language.name : language,
  );
  const runnable = parseClassifier(classifier, code);
  const features = [...new Set(runnable.features.map(({ column }) => column))];
  const layout = { ...reusedChoices(classifier.columns), ...options, features };
  const data = await readData(
    dataFiles(rest, options),
    layout,
    labelled === 'optional' ? labelsWanted(classifier, options) : labelled,
  );
  const emit = emitterOf(options, [...files, ...filesBehind(data)], options.json ? 'JSON' : format);
  tell(data.notes);
  return { classifier, runnable, code, data, emit };
}
