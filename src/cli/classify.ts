// Which programs a command takes.
import { InputError } from '../base/errors.js';
import { pick } from '../base/objects.js';
import { languageNames } from '../language/index.js';
import { CODE_OPTIONS, LIMIT_OPTIONS, PREDICTION_LIMITS } from '../language/options.js';
import { option, type Checked } from '../options/option.js';
import { files as fileList, number, text, yesOrNo } from '../options/values.js';
import type { Classifier } from '../present/classifier.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { readResult, readWholeResult } from '../result/file.js';
import { rulesIn } from '../result/list.js';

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

export const SEVERAL_OPTIONS = {
  result: option({ ...fileList, form: 'texts' as const }, 'a further result, for another behaviour; may be repeated'),
};

export const EACH_ANIMAL_OPTIONS = {
  eachAnimal: option(yesOrNo, "run the program with each animal in the first one's place"),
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
