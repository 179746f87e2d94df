// What a program predicts on a data set: for each example, as bouts, and against the labels.
import { InputError, quote } from '../base/errors.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import { asRead } from '../data/stretches.js';
import type { Objective } from '../objective/objective.js';
import { countsOf, ratesOf, scoreFrom, type Counts } from '../objective/tally.js';
import { certaintyOf, type Certainty } from '../result/certainty.js';
import {
  classify,
  meanOver,
  overallByRecording,
  overallOf,
  predictedFor,
  type ClassScore,
  type ClassScores,
} from '../result/classes.js';
import {
  isClassified,
  maskLostFrames,
  scoresByRecording,
  type Classified,
  type Predicted,
  type RecordingScore,
} from '../result/predictions.js';
import { scoreBouts, tidyBouts, type BoutScores } from './bouts.js';
import type { Runnable } from './classifier.js';
import type { BoutOptions } from './options.js';

export interface Evaluation extends Partial<Certainty> {
  objective: string;
  score: number;
  /** 0 if nothing is predicted true. */
  precision: number;
  /** 0 if no label is positive. */
  recall: number;
  counts: Counts;
  /** Only where frames are labelled. */
  bouts?: BoutScores;
  /** Only for a list. The score, the precision and the recall are then means over the classes, and the counts sums. */
  classes?: Omit<ClassScores, 'byClass'> & { byClass: (ClassScore & { bouts?: BoutScores })[] };
  /** Only if several recordings have labels. */
  byRecording?: RecordingScore[];
}

export function checkHasBouts({ language }: Runnable): void {
  if (language.unit !== 'frame')
    throw new InputError(`A ${language.title} program gives one answer for a whole trajectory, so it has no bouts.`);
}

export function predict(runnable: Runnable, data: Dataset, options: BoutOptions): Predicted | Classified {
  const changesBouts = options.minBout !== undefined || options.maxGap !== undefined;
  if (changesBouts) checkHasBouts(runnable);
  runnable.checkData(data);
  const { unit } = runnable.language;
  function amend(predictions: Uint8Array): void {
    maskLostFrames({ data, unit, predictions });
    if (changesBouts) tidyBouts(predictions, data, options);
  }
  if (runnable.list) return classify(runnable.list, data, unit, amend);
  const predictions = runnable.program.predict(asRead(data, unit));
  amend(predictions);
  // Of several classes, none is known to be the one that this program finds.
  return { data: data.classes ? { ...data, labels: undefined } : data, unit, predictions };
}

/** Each class as a behaviour of its own. The one behaviour of a single program has no name here. */
export function behavioursOf(predicted: Predicted | Classified): (Predicted & { behavior?: string })[] {
  if (!isClassified(predicted)) return [predicted];
  return predicted.names.map((behavior) => ({ ...predictedFor(predicted, behavior), behavior }));
}

function evaluateClasses(classified: Classified): Evaluation {
  const { score, counts, classes } = overallOf(classified);
  const byRecording = overallByRecording(classified);
  const byClass = classes.byClass.map((ofClass) => {
    if (classified.unit !== 'frame') return ofClass;
    const { predictions, data } = predictedFor(classified, ofClass.class);
    return { ...ofClass, bouts: scoreBouts(predictions, data.labels!, data) };
  });
  return {
    objective: 'f1',
    score,
    ...certaintyOf(classified),
    precision: meanOver(classes, 'precision'),
    recall: meanOver(classes, 'recall'),
    counts,
    classes: { ...classes, byClass },
    ...(byRecording.length > 1 && { byRecording }),
  };
}

/** A list is scored by the mean of its classes' F1, whatever the objective of its rules. */
export function evaluate(runnable: Runnable, objective: Objective, predicted: Predicted | Classified): Evaluation {
  if (runnable.list) return evaluateClasses(predicted as Classified);
  const { program } = runnable;
  const { data, unit, predictions } = predicted;
  if (data.classes)
    throw new InputError(
      'The program finds one class, so name that with --positive or --label, and give no --classes.',
    );
  if (objective.outputs && !program.outputs)
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, and this program has none.`,
    );
  const labels = labelsOf(data, unit);
  const counts = countsOf(predictions, labels);
  const outputs = objective.outputs && program.outputs!(asRead(data, unit));
  const byRecording = scoresByRecording(predicted, objective, outputs);
  return {
    objective: objective.name,
    score: scoreFrom(objective, counts, labels, () => outputs!),
    ...certaintyOf(predicted, objective),
    ...ratesOf(counts),
    counts,
    ...(unit === 'frame' && { bouts: scoreBouts(predictions, labels, data) }),
    ...(byRecording.length > 1 && { byRecording }),
  };
}
