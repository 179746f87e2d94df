import { availableParallelism } from 'node:os';
import { firstMixedTrajectory, labelsOf, type Dataset } from '../data/dataset.js';
import { InputError, plural, quote } from '../errors.js';
import { languageNamed, LANGUAGES } from '../language/index.js';
import type { Language } from '../language/language.js';
import { oneOf, wholeNumber } from '../language/limits.js';
import { objectiveNamed, positivesIn } from '../objective/objective.js';
import { ORDERS } from '../search/frontier.js';
import type { Controls } from '../search/search.js';
import type { Problem, Settings } from '../search/state.js';
import { limitsOf, secondsOf, textOption, type Options } from './options.js';

const MAX_THREADS = 512;

/** The language for these labels when none is named. */
export function defaultLanguage(data: Dataset): Language {
  const unit = firstMixedTrajectory(data) >= 0 ? 'frame' : 'trajectory';
  return LANGUAGES.find((language) => language.unit === unit)!;
}

export function problemOf(data: Dataset, options: Options): Problem {
  const name = textOption(options, 'language');
  const language = name === undefined ? defaultLanguage(data) : languageNamed(name);
  const limits = limitsOf(language, options);
  const objective = textOption(options, 'objective') ?? 'f1';
  objectiveNamed(objective);
  const labels = labelsOf(data, language.unit);
  const positives = positivesIn(labels);
  if (positives === 0 || positives === labels.length) {
    const column = data.columns.label === undefined ? '' : `, column ${quote(data.columns.label)}`;
    const examples = plural(labels.length, language.unit, language.unit === 'frame' ? 'frames' : 'trajectories');
    throw new InputError(
      `${data.source}${column}: every label is ${positives === 0 ? 'negative' : 'positive'} (${examples}). ` +
        'A search needs examples of both classes.',
    );
  }
  return { language, limits, objective, data: { features: data.features, starts: data.starts, labels } };
}

export function settingsOf(options: Options): Settings & Pick<Controls, 'engine' | 'timeLimit'> {
  const { epsilon = 0, timeLimit = Infinity, threads = Math.min(MAX_THREADS, availableParallelism()) } = options;
  if (typeof epsilon !== 'number' || !(epsilon >= 0 && epsilon <= 1)) {
    throw new InputError(`--epsilon takes a number from 0 to 1, not ${quote(String(epsilon))}.`);
  }
  const engine = oneOf('--engine', options.engine ?? 'fast', ['fast', 'plain']);
  const workers = wholeNumber('--threads', threads, 1, MAX_THREADS);
  return {
    engine,
    epsilon,
    timeLimit: secondsOf(timeLimit),
    threads: engine === 'plain' ? 1 : workers,
    order: oneOf('--order', options.order ?? 'best-first', ORDERS),
    kernels: 'simd',
  };
}
