import { InputError, quote } from '../base/errors.js';
import { pick } from '../base/objects.js';
import type { ColumnChoices } from '../data/columns.js';
import { checkComparable } from '../data/comparable.js';
import type { Dataset, FeatureName } from '../data/dataset.js';
import { codeIn, type Code } from '../language/custom-code.js';
import { builtInLanguage, inForm, languageOf } from '../language/index.js';
import type { Language } from '../language/language.js';
import { limitsToRun } from '../language/limits.js';
import { PREDICTION_LIMITS, type CodeOptions } from '../language/options.js';
import { relianceOf } from '../language/reliance.js';
import type { Limits, Program } from '../language/space.js';
import { isBuiltInObjective } from '../objective/built-in.js';
import { objectiveOf } from '../objective/custom.js';
import type { Objective } from '../objective/objective.js';
import type { RunnableList } from '../result/classes.js';
import { listOfProgram, rulesIn, runnableList, type ListToRun } from '../result/list.js';
import { moduleDigests, sourcesOfCode } from '../search/problem.js';

/** A result, or a program given by hand. */
export interface Classifier {
  language: string;
  program: string;
  /** Default: f1. */
  objective?: string;
  /** For a Quivr program given by hand. Default: anywhere. */
  match?: 'anywhere' | 'whole';
  space?: Record<string, unknown>;
  /** How the data of a result was read. Other data must agree with it in all that the program rests on. */
  columns?: ColumnChoices;
  /** The digests of the modules that a result was made with. */
  modules?: string[];
  /** The list of a result with several classes. */
  classes?: ListToRun;
  /** The units in which a result's margins are measured. */
  spreads?: Record<string, number>;
  /** The other answer of a result of `auto`. */
  alternative?: Classifier;
}

/** A program, or else a list of them, that is ready to run. */
export type Runnable = {
  readonly language: Language;
  readonly limits: Limits;
  /** The one program, or that of each rule. */
  readonly programs: readonly Program[];
  readonly spreads: Classifier['spreads'];
  /** What it reads of the data. */
  readonly features: readonly FeatureName[];
  /** Refuses data on which it would mean something else than on that of its fit. */
  checkData(data: Dataset): void;
} & ({ readonly program: Program; readonly list?: undefined } | { readonly list: RunnableList });

function checkModules({ modules }: Classifier, language: Code['language'], predicates: Code['predicates']): void {
  const given = modules && moduleDigests({ sources: sourcesOfCode({ language, predicates, objective: 'f1' }) });
  if (!given?.some((digest) => !modules!.includes(digest))) return;
  throw new InputError(
    'The result was made with a module of your own that has changed since, so its program may mean something else. ' +
      'Give the module as it was, fit again, or give the program with --program.',
  );
}

/** A result never causes code to be loaded, so the options must hold any custom code, with its modules loaded. */
export function parseClassifier(classifier: Classifier, options: CodeOptions): Runnable {
  const { language: given = classifier.language, predicates } = codeIn(options);
  if (typeof given === 'string' && classifier.space && !builtInLanguage(given)) {
    throw new InputError(
      `The result is in the language ${quote(given)}, which is not built in. Name its module with --language.`,
    );
  }
  const language = inForm(
    languageOf(given, predicates),
    {},
    classifier.classes?.rules[0]?.program ?? classifier.program,
  );
  if (language.name !== classifier.language)
    throw new InputError(`The result is in the language ${quote(classifier.language)}, not ${quote(language.name)}.`);
  const byHand = pick<Limits, string>({ ...classifier }, PREDICTION_LIMITS);
  const limits = limitsToRun(language, classifier.space ?? {}, byHand);
  const classes = rulesIn(classifier);
  checkModules(classifier, given, predicates);
  const texts = (classes?.rules ?? [classifier]).map(({ program }) => program);
  const programs = texts.map((text) => language.parse(text, limits));
  const checkData = (data: Dataset): void =>
    checkComparable(classifier.columns ?? data.columns, data, relianceOf(texts, language, limits));
  const features = programs.flatMap((program) => program.features);
  const shared = { language, limits, programs, spreads: classifier.spreads, features, checkData };
  if (classes) return { ...shared, list: runnableList(classes, shared) };
  const [program] = programs;
  return program.classes ? { ...shared, list: listOfProgram(program, language.unit) } : { ...shared, program };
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
export function behaviourName(classifier: Classifier, data: Dataset): string {
  const { columns = data.columns } = classifier;
  return (columns.positive ?? columns.label) || classifier.program;
}
