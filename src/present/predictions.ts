// What a program predicts on a data set: for each example, as bouts, and against the labels.
import { InputError, quote } from '../base/errors.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import type { Objective } from '../objective/objective.js';
import { countsOf, ratesOf, scoreFrom, type Counts } from '../objective/tally.js';
import { runsOf, scoreBouts, tidyBouts, Timing, type Bout, type BoutScores } from './bouts.js';
import type { Runnable } from './classifier.js';
import type { BoutOptions } from './options.js';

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

function checkHasBouts({ language }: Runnable): void {
  if (language.unit !== 'frame')
    throw new InputError(`A ${language.title} program gives one answer for a whole trajectory, so it has no bouts.`);
}

function predict(runnable: Runnable, data: Dataset, options: BoutOptions): Uint8Array {
  const changesBouts = options.minBout !== undefined || options.maxGap !== undefined;
  if (changesBouts) checkHasBouts(runnable);
  const predictions = runnable.program.predict(data);
  if (changesBouts) tidyBouts(predictions, data, options);
  return predictions;
}

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function predictionsOf(runnable: Runnable, data: Dataset, options: BoutOptions): Prediction[] {
  const { names, starts, rows, times } = data;
  const predictions = predict(runnable, data, options) as ArrayLike<0 | 1>;
  if (runnable.language.unit === 'trajectory')
    return names.map((trajectory, i) => ({ trajectory, prediction: predictions[i] }));
  const result = new Array<Prediction>(rows.length);
  names.forEach((trajectory, i) => {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      result[rows[frame]] = { trajectory, frame: times?.(frame) ?? frame - starts[i], prediction: predictions[frame] };
    }
  });
  return result;
}

export function boutsOf(runnable: Runnable, data: Dataset, options: BoutOptions): Bout[] {
  checkHasBouts(runnable);
  const timing = new Timing(data);
  return runsOf(predict(runnable, data, options), data.starts).map((frames) => timing.boutOf(frames));
}

export function evaluate(runnable: Runnable, objective: Objective, data: Dataset, options: BoutOptions): Evaluation {
  const { program, language } = runnable;
  const predictions = predict(runnable, data, options);
  if (objective.outputs && !program.outputs)
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, and this program has none.`,
    );
  const labels = labelsOf(data, language.unit);
  const counts = countsOf(predictions, labels);
  const score = scoreFrom(objective, counts, labels, () => program.outputs!(data));
  const evaluation = { objective: objective.name, score, ...ratesOf(counts), counts };
  return language.unit === 'frame' ? { ...evaluation, bouts: scoreBouts(predictions, labels, data) } : evaluation;
}
