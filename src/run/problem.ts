// From data and options to the problem that is searched.
import { InputError, quote } from '../base/errors.js';
import { defaultThreads } from '../base/workers.js';
import {
  examplesText,
  firstMixedTrajectory,
  labelsOf,
  type Dataset,
  type Feature,
  type FeatureName,
  type Unit,
} from '../data/dataset.js';
import { excerpt, piecesOf } from '../data/excerpt.js';
import { asRead } from '../data/stretches.js';
import { codeIn } from '../language/custom-code.js';
import {
  builtInLanguage,
  defaultLanguage,
  inForm,
  languageOf,
  takesParts,
  takesPredicates,
} from '../language/index.js';
import { limitsOf, optionsFor } from '../language/limits.js';
import type { CodeOptions, SpaceOptions } from '../language/options.js';
import type { Limits, Shard, Training } from '../language/space.js';
import { isBuiltInObjective } from '../objective/built-in.js';
import { objectiveOf } from '../objective/custom.js';
import { negativesIn, positivesIn, UNLABELLED } from '../objective/objective.js';
import { moduleDigests, problemWith, sourcesOfCode, type Problem, type Quest } from '../search/problem.js';
import { readsSeconds } from '../terms/term.js';
import { needSeconds } from '../terms/windows.js';
import { fillTerms, fillTermsOnCrew, roomForTerms } from './term-features.js';

function languageNameFor(data: Dataset, hasPredicates: boolean, { sketch, parts }: SpaceOptions): string {
  if (hasPredicates) return takesPredicates.name;
  if (parts !== undefined) return takesParts.name;
  const unit = firstMixedTrajectory(data) === undefined ? 'trajectory' : 'frame';
  return defaultLanguage(unit, sketch).name;
}

/** The modules that the options name must have been loaded. */
export function questOf(data: Dataset, options: SpaceOptions & { shard?: Shard }): Quest {
  const given = codeIn(options);
  const code = {
    language: given.language ?? languageNameFor(data, given.predicates.length > 0, options),
    predicates: given.predicates,
    objective: given.objective ?? 'f1',
  };
  const language = inForm(
    languageOf(code.language, code.predicates),
    { ...options.set, ...options, ties: undefined },
    options.sketch,
  );
  const { shard } = options;
  const ofLanguage = limitsOf(language, options);
  const isMarginUsual =
    !shard && !language.learner && (data.classes !== undefined || (!language.custom && 'parts' in ofLanguage));
  const { ties = isMarginUsual ? 'margin' : 'first' } = options;
  if (ties === 'margin' && shard) throw new InputError('--ties margin compares all programs, so it takes no --shard.');
  const limits = { ...ofLanguage, ...(shard && { shard }), ...(ties === 'margin' && { ties }) };
  return { language, limits, objective: objectiveOf(code.objective), sources: sourcesOfCode(code) };
}

/** The problem of a small data set, made on this thread. */
export function problemOf(data: Dataset, options: SpaceOptions & { shard?: Shard; memoryLimit?: number }): Problem {
  const quest = questOf(data, options);
  const { training, terms } = trainingOf(data, quest, options.memoryLimit);
  fillTerms({ data: training, terms });
  return completed(quest, training, terms);
}

export function checkBothClasses(data: Dataset, labels: Uint8Array, unit: Unit): void {
  const positives = positivesIn(labels);
  const negatives = negativesIn(labels);
  if (positives > 0 && negatives > 0) return;
  const column = data.columns.label === undefined ? '' : `, column ${quote(data.columns.label)}`;
  const labelled = positives + negatives;
  const onlyClass = positives === 0 ? 'negative' : 'positive';
  throw new InputError(
    `${data.source}${column}: every label is ${labelled === 0 ? 'empty' : onlyClass} ` +
      `(${examplesText(labelled || labels.length, unit)}). A search needs examples of both classes.`,
  );
}

export const byName = (a: FeatureName, b: FeatureName): number =>
  Number(a.column > b.column) - Number(a.column < b.column);

/** What is searched of the data, and room for the terms that the language takes as features. */
function trainingOf(
  given: Dataset,
  { language, limits }: Quest,
  memoryLimit?: number,
): { training: Training; terms: Feature[] } {
  if (!language.custom && readsSeconds(limits)) needSeconds(given.seconds);
  let data = given;
  let labels = labelsOf(data, language.unit);
  checkBothClasses(data, labels, language.unit);
  // An unlabelled frame can affect the prediction for a later one. An unlabelled trajectory affects nothing.
  if (language.unit === 'trajectory' && labels.includes(UNLABELLED)) {
    const labelled = piecesOf(data).filter(({ trajectory }) => labels[trajectory] !== UNLABELLED);
    data = excerpt(data, labelled);
    labels = labelsOf(data, language.unit);
  }
  // Ties between programs go to the earlier feature, and must not depend on the order of a file's columns.
  const { features, starts, seconds } = asRead(data, language.unit);
  const training = { features: features.toSorted(byName), starts, seconds, labels };
  return { training, terms: roomForTerms(training, language.termsOf?.(training, limits) ?? [], memoryLimit) };
}

function completed(
  { language, limits, objective, sources }: Quest,
  training: Training,
  terms: readonly Feature[],
): Problem {
  const data = { ...training, features: [...training.features, ...terms] };
  return problemWith({ language, limits, objective, data: language.derive?.(data) ?? data, sources });
}

/** The same search on any data. */
export async function problemOn(
  given: Dataset,
  quest: Quest,
  { memoryLimit, threads = defaultThreads() }: { memoryLimit?: number; threads?: number } = {},
): Promise<Problem> {
  const { training, terms } = trainingOf(given, quest, memoryLimit);
  await fillTermsOnCrew(training, terms, threads);
  return completed(quest, training, terms);
}

/** How a result or a checkpoint records what was searched. */
interface Recorded {
  readonly language: string;
  readonly objective: string;
  readonly space: Limits;
  readonly modules?: readonly string[] | null;
}

/**
 * What a recorded search was for. A record never causes code to be loaded, so `options` must hold any custom code, with
 * its modules loaded. `source` names the record in messages.
 */
export function recordedQuest(data: Dataset, recorded: Recorded, options: CodeOptions, source: string): Quest {
  const code = codeIn(options);
  const { space } = recorded;
  const lacking = (what: string, flag: string): InputError =>
    new InputError(`${source} was made with ${what}, which is not built in. Name its module again with ${flag}.`);
  if (code.language === undefined && !builtInLanguage(recorded.language))
    throw lacking(`the language ${quote(recorded.language)}`, '--language');
  if (code.objective === undefined && !isBuiltInObjective(recorded.objective))
    throw lacking(`the objective ${quote(recorded.objective)}`, '--objective');
  if (space.ownPredicates && code.predicates.length === 0)
    throw lacking(`the predicate ${quote(String(space.ownPredicates[0]))}`, '--predicates');

  function checkSame(what: string, then: unknown, now: unknown): void {
    if (JSON.stringify(then) !== JSON.stringify(now))
      throw new InputError(`${source} was made with the ${what} ${JSON.stringify(then)}, not ${JSON.stringify(now)}.`);
  }
  const { language = recorded.language, objective = recorded.objective } = code;
  checkSame('language', recorded.language, typeof language === 'string' ? language : language.name);
  checkSame('objective', recorded.objective, objectiveOf(objective).name);
  const quest = questOf(data, {
    ...optionsFor(space, [...code.predicates]),
    language,
    objective,
    shard: space.shard,
  });
  checkSame('predicates', space.ownPredicates, quest.limits.ownPredicates);
  const modules = moduleDigests(quest);
  if (modules && recorded.modules?.some((digest) => !modules.includes(digest)))
    throw new InputError(
      `${source} was made with a module of your own that has changed since, so its bounds may no longer hold. Give the module as it was, or fit again.`,
    );
  return quest;
}
