import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { CODE_OPTIONS } from '../language/options.js';
import { checkOptions, checkValue, type Checked } from '../options/option.js';
import { summaryRows, type SummaryRow } from '../present/bout-table.js';
import type { Bout } from '../present/bouts.js';
import { behaviourName, objectiveFor, parseClassifier, type Classifier } from '../present/classifier.js';
import { dialectName, sourceCodeOf } from '../present/export.js';
import { scoreColumns } from '../present/grades.js';
import { boutsIn, checkHasBouts, evaluate, predict, type Evaluation } from '../present/predictions.js';
import { reportOn } from '../present/report/index.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { predictionRows, type Prediction } from '../result/predictions.js';
import type { Result } from '../result/result.js';
import { checkClassifier, checkResult } from '../result/schema.js';
import {
  APPLY_OPTIONS,
  BOUTS_OPTIONS,
  SCORE_OPTIONS,
  SUMMARY_OPTIONS,
  type ApplyOptions,
  type ScoreOptions,
  type SummaryOptions,
} from './options.js';

function answerOf(given: Classifier, options: Checked<typeof USE_OPTIONS>): Classifier {
  checkClassifier(given);
  return answerIn(given, options);
}

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function apply<Value extends 0 | 1 | string | null = 0 | 1>(
  given: Classifier,
  data: Dataset | ArrayData,
  options: ApplyOptions = {},
): Prediction<Value>[] {
  const checked = checkOptions(APPLY_OPTIONS, options, 'apply');
  const classifier = answerOf(given, checked);
  const runnable = parseClassifier(classifier, checked);
  const predicted = predict(runnable, asDataset(data), checked);
  return predictionRows(predicted, scoreColumns(runnable, predicted, checked)) as Prediction<Value>[];
}

/** The runs of frames that are predicted true. */
export function bouts(given: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Bout[] {
  const checked = checkOptions(BOUTS_OPTIONS, options, 'bouts');
  const classifier = answerOf(given, checked);
  const runnable = parseClassifier(classifier, checked);
  checkHasBouts(runnable);
  return boutsIn(predict(runnable, asDataset(data), checked));
}

/** The bouts, duration and latency of each trajectory, or of each of its time bins. */
export function summary(given: Classifier, data: Dataset | ArrayData, options: SummaryOptions = {}): SummaryRow[] {
  const checked = checkOptions(SUMMARY_OPTIONS, options, 'summary');
  const classifier = answerOf(given, checked);
  const dataset = asDataset(data);
  const runnable = parseClassifier(classifier, checked);
  checkHasBouts(runnable);
  return summaryRows(predict(runnable, dataset, checked), behaviourName(classifier, dataset), checked.bin);
}

/** What a program scores on labelled data, by the classifier's objective unless another is given. */
export function score(given: Classifier, data: Dataset | ArrayData, options: ScoreOptions = {}): Evaluation {
  const checked = checkOptions(SCORE_OPTIONS, options, 'score');
  const classifier = answerOf(given, checked);
  const runnable = parseClassifier(classifier, checked);
  return evaluate(runnable, objectiveFor(classifier, checked), predict(runnable, asDataset(data), checked));
}

/** One HTML page that needs no network, on a result and on what its program does on labelled data. */
export async function report(
  result: Result,
  data: Dataset | ArrayData,
  options: Pick<ScoreOptions, 'language' | 'predicates' | 'objective' | 'use'> = {},
): Promise<string> {
  const checked = checkOptions({ ...CODE_OPTIONS, ...USE_OPTIONS }, options, 'report');
  checkResult(result);
  return reportOn(answerIn(result, checked), asDataset(data), checked);
}

/** The program as source code that needs no library, and that predicts from the table of features just as `apply` does. */
export function exportProgram(
  given: Classifier,
  to: 'python' | 'typescript',
  options: Pick<ApplyOptions, 'use'> = {},
): string {
  const checked = checkOptions(USE_OPTIONS, options, 'exportProgram');
  const dialect = checkValue(dialectName, to, '--to');
  const classifier = answerOf(given, checked);
  return sourceCodeOf(classifier, dialect);
}
