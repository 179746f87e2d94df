// What a program predicts on a data set: for each example, as bouts, and against the labels.
import { InputError, quote } from '../base/errors.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import type { Objective } from '../objective/objective.js';
import { countsOf, ratesOf, scoreFrom, type Counts } from '../objective/tally.js';
import { maskLostFrames, scoresByRecording, type Predicted, type RecordingScore } from '../result/predictions.js';
import { runsOf, scoreBouts, tidyBouts, Timing, type Bout, type BoutScores } from './bouts.js';
import type { Runnable } from './classifier.js';
import type { BoutOptions } from './options.js';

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
  /** Only if several recordings have labels. */
  byRecording?: RecordingScore[];
}

export function checkHasBouts({ language }: Runnable): void {
  if (language.unit !== 'frame')
    throw new InputError(`A ${language.title} program gives one answer for a whole trajectory, so it has no bouts.`);
}

export function predict(runnable: Runnable, data: Dataset, options: BoutOptions): Predicted {
  const changesBouts = options.minBout !== undefined || options.maxGap !== undefined;
  if (changesBouts) checkHasBouts(runnable);
  const predicted = { data, unit: runnable.language.unit, predictions: runnable.program.predict(data) };
  maskLostFrames(predicted);
  if (changesBouts) tidyBouts(predicted.predictions, data, options);
  return predicted;
}

/** Refuses a program that gives one answer for a whole trajectory. */
export function framePredictions(runnable: Runnable, data: Dataset, options: BoutOptions): Uint8Array {
  checkHasBouts(runnable);
  return predict(runnable, data, options).predictions;
}

export function boutsIn(predictions: Uint8Array, data: Dataset): Bout[] {
  const timing = new Timing(data);
  return runsOf(predictions, data.starts).map((frames) => timing.boutOf(frames));
}

export function evaluate({ program }: Runnable, objective: Objective, predicted: Predicted): Evaluation {
  const { data, unit, predictions } = predicted;
  if (objective.outputs && !program.outputs)
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, and this program has none.`,
    );
  const labels = labelsOf(data, unit);
  const counts = countsOf(predictions, labels);
  const outputs = objective.outputs && program.outputs!(data);
  const byRecording = scoresByRecording(predicted, objective, outputs);
  return {
    objective: objective.name,
    score: scoreFrom(objective, counts, labels, () => outputs!),
    ...ratesOf(counts),
    counts,
    ...(unit === 'frame' && { bouts: scoreBouts(predictions, labels, data) }),
    ...(byRecording.length > 1 && { byRecording }),
  };
}
