import { asDataset, type ArrayData } from '../data/arrays.js';
import { labelsOf, type Dataset, type Unit } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { languageNamed } from '../language/index.js';
import type { Program } from '../language/language.js';
import { scoreOn } from '../objective/objective.js';
import { countsOf, ratesOf, type Counts } from '../objective/tally.js';
import { limitsOf, pick, rejectUnknown, textOption } from './options.js';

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
}

export function parseClassifier(classifier: Classifier): { program: Program; unit: Unit } {
  if (typeof classifier?.language !== 'string' || typeof classifier.program !== 'string') {
    throw new InputError('Give a result, or both a language and a program.');
  }
  const language = languageNamed(classifier.language);
  const limits = limitsOf(language, { ...classifier.space, ...pick(classifier, ['match']) });
  return { program: language.parse(classifier.program, limits), unit: language.unit };
}

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function apply(classifier: Classifier, data: Dataset | ArrayData): Prediction[] {
  const { program, unit } = parseClassifier(classifier);
  const dataset = asDataset(data);
  const { names, starts, rows, times } = dataset;
  const predictions = program.predict(dataset) as ArrayLike<0 | 1>;
  if (unit === 'trajectory') return names.map((trajectory, i) => ({ trajectory, prediction: predictions[i] }));
  const result = new Array<Prediction>(rows.length);
  names.forEach((trajectory, i) => {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      result[rows[frame]] = { trajectory, frame: times?.(frame) ?? frame - starts[i], prediction: predictions[frame] };
    }
  });
  return result;
}

/** What a program scores on labelled data, by its own objective unless another is given. */
export function score(
  classifier: Classifier,
  data: Dataset | ArrayData,
  options: { objective?: string } = {},
): Evaluation {
  rejectUnknown(options, ['objective'], 'score');
  const { program, unit } = parseClassifier(classifier);
  const dataset = asDataset(data);
  const labels = labelsOf(dataset, unit);
  const counts = countsOf(program.predict(dataset), labels);
  const objective = textOption(options, 'objective') ?? classifier.objective ?? 'f1';
  return { objective, score: scoreOn(objective, labels)(counts.tp, counts.fp), ...ratesOf(counts), counts };
}
