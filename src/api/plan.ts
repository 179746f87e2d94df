import { availableParallelism } from 'node:os';
import { firstMixedTrajectory, labelsOf, type Dataset, type FeatureName } from '../data/dataset.js';
import { excerpt, piecesOf } from '../data/excerpt.js';
import { InputError, quote } from '../errors.js';
import { languageOf, LANGUAGES } from '../language/index.js';
import type { Language } from '../language/language.js';
import { oneOf, wholeNumber } from '../language/limits.js';
import { memoryLimitOf } from '../memory.js';
import { negativesIn, positivesIn, UNLABELLED } from '../objective/objective.js';
import { examplesText } from '../output/summary.js';
import { ORDERS } from '../search/frontier.js';
import { objectiveOf, pose, recipeOf, type Problem } from '../search/problem.js';
import type { Controls } from '../search/search.js';
import type { Settings } from '../search/state.js';
import { limitsOf } from './limits.js';
import { secondsOf, textOption, type Options } from './options.js';
import { partsOf } from './parts.js';

const MAX_THREADS = 512;
/** A score that changes smoothly with the constants is never proved exactly. */
const EPSILON_FOR_OUTPUTS = 0.001;

function reads(language: Language, sketch: string): boolean {
  try {
    language.needs(sketch, language.defaults);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The language for these labels when none is named. A sketch that is written in another chooses that one. */
function defaultLanguage(data: Dataset, sketch: string | undefined): Language {
  const unit = firstMixedTrajectory(data) >= 0 ? 'frame' : 'trajectory';
  const usual = LANGUAGES.find((language) => language.unit === unit)!;
  return (sketch !== undefined && [usual, ...LANGUAGES].find((language) => reads(language, sketch))) || usual;
}

/** The modules that the options name must have been loaded. */
export function problemOf(data: Dataset, options: Options): Problem {
  const { parts: given, rest } = partsOf(options);
  const unnamed = (): string =>
    given.predicates.length > 0 ? 'quivr' : defaultLanguage(data, textOption(options, 'sketch')).name;
  const parts = { ...given, language: given.language ?? unnamed(), objective: given.objective ?? 'f1' };
  const language = languageOf(parts);
  const limits = limitsOf(language, rest);
  const objective = objectiveOf(parts.objective);
  return poseOn(data, { language, limits, objective, recipe: recipeOf(parts) });
}

const byName = (a: FeatureName, b: FeatureName): number => Number(a.column > b.column) - Number(a.column < b.column);

/** The same search on any data. */
export function poseOn(
  given: Dataset,
  { language, limits, objective, recipe }: Omit<Problem, 'data' | 'space' | 'score'>,
): Problem {
  const all = labelsOf(given, language.unit);
  const [positives, negatives] = [positivesIn(all), negativesIn(all)];
  if (positives === 0 || negatives === 0) {
    const column = given.columns.label === undefined ? '' : `, column ${quote(given.columns.label)}`;
    const found = positives + negatives === 0 ? 'empty' : positives === 0 ? 'negative' : 'positive';
    throw new InputError(
      `${given.source}${column}: every label is ${found} (${examplesText(positives + negatives || all.length, language.unit)}). ` +
        'A search needs examples of both classes.',
    );
  }
  // A trajectory without a label feeds nothing, so the engines never meet one.
  const isWhole = language.unit === 'frame' || positives + negatives === all.length;
  const data = isWhole
    ? given
    : excerpt(
        given,
        piecesOf(given).filter(({ trajectory }) => all[trajectory] !== UNLABELLED),
      );
  // Ties between programs go to the earlier feature, and must not depend on the order of a file's columns.
  const training = {
    features: data.features.toSorted(byName),
    starts: data.starts,
    labels: isWhole ? all : labelsOf(data, language.unit),
  };
  return pose({ language, limits, objective, data: language.derive?.(training) ?? training, recipe });
}

/** Without a problem, this only checks the options. */
export function settingsOf(options: Options, problem?: Problem): Settings & Pick<Controls, 'timeLimit'> {
  const alone = problem !== undefined && !problem.recipe;
  const {
    epsilon = problem?.objective.outputs ? EPSILON_FOR_OUTPUTS : 0,
    timeLimit = Infinity,
    threads = alone ? 1 : Math.min(MAX_THREADS, availableParallelism()),
  } = options;
  const most = problem && !problem.objective.own ? 1 : Number.MAX_VALUE;
  if (typeof epsilon !== 'number' || !(epsilon >= 0 && epsilon <= most)) {
    throw new InputError(
      `--epsilon takes a number from 0 ${most === 1 ? 'to 1' : 'up'}, not ${quote(String(epsilon))}.`,
    );
  }
  const engine = oneOf('--engine', options.engine ?? 'fast', ['fast', 'plain']);
  const workers = wholeNumber('--threads', threads, 1, MAX_THREADS);
  if (alone && workers > 1 && engine === 'fast') {
    throw new InputError(
      'A definition that is passed as an object cannot be sent to other threads. Pass the path or URL of its module.',
    );
  }
  return {
    engine,
    epsilon,
    timeLimit: secondsOf(timeLimit, '--time-limit'),
    memoryLimit: memoryLimitOf(options.memoryLimit),
    fewerThreads: options.threads === undefined,
    threads: engine === 'plain' ? 1 : workers,
    order: oneOf('--order', options.order ?? 'best-first', ORDERS),
    kernels: 'simd',
  };
}
