import { asDataset, type ArrayData } from '../data/arrays.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import { InputError, quote } from '../errors.js';
import type { LanguageDefinition, ObjectiveDefinition, PredicateDefinitions } from '../extend.js';
import { builtInLanguage, languageOf } from '../language/index.js';
import type { Language, Limits, Program } from '../language/language.js';
import { isBuiltInObjective } from '../objective/built-in.js';
import { scoreOn, type Objective } from '../objective/objective.js';
import { countsOf, ratesOf, type Counts } from '../objective/tally.js';
import { runsOf, scoreBouts, tidyBouts, Timing, type Bout, type BoutScores } from '../output/bouts.js';
import { objectiveOf } from '../search/problem.js';
import { pick, rejectUnknown, type Options } from './options.js';
import { partsOf } from './parts.js';

/** A result names your own code, but never causes it to be loaded. Import it, and pass it here. */
export interface ApplyOptions {
  language?: LanguageDefinition;
  predicates?: PredicateDefinitions | PredicateDefinitions[];
  /** Join bouts that are at most this far apart: frames, or seconds such as "0.5s". */
  maxGap?: number | string;
  /** Then drop bouts that are shorter than this. */
  minBout?: number | string;
}

export interface ScoreOptions extends ApplyOptions {
  /** Default: the classifier's. */
  objective?: string | ObjectiveDefinition;
}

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

export interface Prediction {
  trajectory: string;
  /** Only where frames are labelled: the frame's time, or without a time column its position from 0. */
  frame?: string | number;
  prediction: 0 | 1;
}

export interface Evaluation {
  objective: string;
  score: number;
  /** 0 if nothing is predicted true. */
  precision: number;
  /** 0 if no label is positive. */
  recall: number;
  counts: Counts;
  /** Only where frames are labelled. */
  bouts?: BoutScores;
}

export function parseClassifier(
  classifier: Classifier,
  options: Options,
): { program: Program; language: Language; limits: Limits } {
  if (typeof classifier?.language !== 'string' || typeof classifier.program !== 'string') {
    throw new InputError('Give a result, or both a language and a program.');
  }
  const { language: given = classifier.language, predicates } = partsOf(options).parts;
  if (typeof given === 'string' && classifier.space && !builtInLanguage(given)) {
    throw new InputError(
      `The result is in the language ${quote(given)}, which is not built in. Name its module with --language.`,
    );
  }
  const language = languageOf({ language: given, predicates });
  if (language.name !== classifier.language)
    throw new InputError(`The result is in the language ${quote(classifier.language)}, not ${quote(language.name)}.`);
  if (classifier.match !== undefined && !('match' in language.defaults))
    throw new InputError(`--match belongs to --language quivr, but the language is ${language.name}.`);
  const stored = { ...classifier.space, ...pick(classifier, ['match']) };
  const limits = {
    ...stored,
    ...language.check({ ...language.defaults, ...pick(stored, Object.keys(language.defaults)) }),
  };
  return { program: language.parse(classifier.program, limits), language, limits };
}

export function objectiveFor(classifier: Classifier, options: Options): Objective {
  const { objective } = partsOf(options).parts;
  const stored = String(classifier.objective ?? 'f1');
  if (objective !== undefined || isBuiltInObjective(stored)) return objectiveOf(objective ?? stored);
  throw new InputError(
    `The result's objective ${quote(stored)} is not built in. Name its module with --objective, or another objective.`,
  );
}

const APPLY_OPTIONS = ['language', 'predicates', 'maxGap', 'minBout'];

function run(
  classifier: Classifier,
  data: Dataset | ArrayData,
  options: ApplyOptions,
  needsFrames = false,
): { program: Program; unit: Language['unit']; dataset: Dataset; predictions: Uint8Array } {
  const { program, language } = parseClassifier(classifier, { ...options });
  if (language.unit !== 'frame' && (needsFrames || options.minBout !== undefined || options.maxGap !== undefined))
    throw new InputError(`A ${language.title} program gives one answer for a whole trajectory, so it has no bouts.`);
  const dataset = asDataset(data);
  const predictions = program.predict(dataset);
  tidyBouts(predictions, dataset, options);
  return { program, unit: language.unit, dataset, predictions };
}

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function apply(classifier: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Prediction[] {
  rejectUnknown(options, APPLY_OPTIONS, 'apply');
  const { unit, dataset, predictions: found } = run(classifier, data, options);
  const { names, starts, rows, times } = dataset;
  const predictions = found as ArrayLike<0 | 1>;
  if (unit === 'trajectory') return names.map((trajectory, i) => ({ trajectory, prediction: predictions[i] }));
  const result = new Array<Prediction>(rows.length);
  names.forEach((trajectory, i) => {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      result[rows[frame]] = { trajectory, frame: times?.(frame) ?? frame - starts[i], prediction: predictions[frame] };
    }
  });
  return result;
}

/** The runs of frames that are predicted true. */
export function bouts(classifier: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Bout[] {
  rejectUnknown(options, APPLY_OPTIONS, 'bouts');
  const { dataset, predictions } = run(classifier, data, options, true);
  const timing = new Timing(dataset);
  return runsOf(predictions, dataset.starts).map((frames) => timing.boutOf(frames));
}

/** What a program scores on labelled data, by its own objective unless another is given. */
export function score(classifier: Classifier, data: Dataset | ArrayData, options: ScoreOptions = {}): Evaluation {
  rejectUnknown(options, [...APPLY_OPTIONS, 'objective'], 'score');
  const { program, unit, dataset, predictions } = run(classifier, data, options);
  const objective = objectiveFor(classifier, { ...options });
  if (objective.outputs && !program.outputs)
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, and this program has none.`,
    );
  const labels = labelsOf(dataset, unit);
  const counts = countsOf(predictions, labels);
  const found =
    objective.outputs?.score(program.outputs!(dataset), labels) ?? scoreOn(objective, labels)(counts.tp, counts.fp);
  const evaluation = { objective: objective.name, score: found, ...ratesOf(counts), counts };
  return unit === 'frame' ? { ...evaluation, bouts: scoreBouts(predictions, labels, dataset) } : evaluation;
}
