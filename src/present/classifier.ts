import { InputError, quote } from '../base/errors.js';
import { pick } from '../base/objects.js';
import type { ColumnChoices } from '../data/columns.js';
import type { Dataset } from '../data/dataset.js';
import { codeIn } from '../language/custom-code.js';
import { builtInLanguage, inForm, languageOf } from '../language/index.js';
import type { Language, Limits } from '../language/language.js';
import { limitsToRun } from '../language/limits.js';
import { PREDICTION_LIMITS, type CodeOptions } from '../language/options.js';
import type { Program } from '../language/space.js';
import { isBuiltInObjective } from '../objective/built-in.js';
import { objectiveOf } from '../objective/custom.js';
import type { Objective } from '../objective/objective.js';

/** A result, or a program given by hand. */
export interface Classifier {
  language: string;
  program: string;
  /** Default: f1. */
  objective?: string;
  /** For a Quivr program given by hand. Default: anywhere. */
  match?: 'anywhere' | 'whole';
  space?: Record<string, unknown>;
}

/** A program that is ready to run. */
export interface Runnable {
  readonly program: Program;
  readonly language: Language;
  readonly limits: Limits;
}

/** A result never causes code to be loaded, so the options must hold any custom code, with its modules loaded. */
export function parseClassifier(classifier: Classifier, options: CodeOptions): Runnable {
  const { language: given = classifier.language, predicates } = codeIn(options);
  if (typeof given === 'string' && classifier.space && !builtInLanguage(given)) {
    throw new InputError(
      `The result is in the language ${quote(given)}, which is not built in. Name its module with --language.`,
    );
  }
  const language = inForm(languageOf(given, predicates), {}, classifier.program);
  if (language.name !== classifier.language)
    throw new InputError(`The result is in the language ${quote(classifier.language)}, not ${quote(language.name)}.`);
  const byHand = pick<Limits, string>({ ...classifier }, PREDICTION_LIMITS);
  const limits = limitsToRun(language, classifier.space ?? {}, byHand);
  return { program: language.parse(classifier.program, limits), language, limits };
}

/** The objective that the options give, or else the classifier's. */
export function objectiveFor(classifier: Classifier, options: CodeOptions): Objective {
  const { objective } = codeIn(options);
  const stored = classifier.objective ?? 'f1';
  if (objective !== undefined || isBuiltInObjective(stored)) return objectiveOf(objective ?? stored);
  throw new InputError(
    `The result's objective ${quote(stored)} is not built in. Name its module with --objective, or another objective.`,
  );
}

/** What a program finds. One that was given by hand, and has no labels, is named by its text. */
export function behaviourName(classifier: Classifier & { columns?: ColumnChoices }, data: Dataset): string {
  const { columns = data.columns } = classifier;
  return (columns.positive ?? columns.label) || classifier.program;
}
