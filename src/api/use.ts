import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { CODE_OPTIONS } from '../language/options.js';
import { checkOptions, checkValue } from '../options/option.js';
import type { Bout } from '../present/bouts.js';
import { objectiveFor, parseClassifier, type Classifier } from '../present/classifier.js';
import { dialectName, sourceCodeOf } from '../present/export.js';
import { boutsOf, evaluate, predictionsOf, type Evaluation, type Prediction } from '../present/predictions.js';
import { reportOn } from '../present/report/index.js';
import type { Result } from '../result/result.js';
import { checkClassifier, checkColumns, checkResult } from '../result/schema.js';
import { APPLY_OPTIONS, SCORE_OPTIONS, type ApplyOptions, type ScoreOptions } from './options.js';

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function apply(classifier: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Prediction[] {
  const checked = checkOptions(APPLY_OPTIONS, options, 'apply');
  checkClassifier(classifier);
  return predictionsOf(parseClassifier(classifier, checked), asDataset(data), checked);
}

/** The runs of frames that are predicted true. */
export function bouts(classifier: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Bout[] {
  const checked = checkOptions(APPLY_OPTIONS, options, 'bouts');
  checkClassifier(classifier);
  return boutsOf(parseClassifier(classifier, checked), asDataset(data), checked);
}

/** What a program scores on labelled data, by the classifier's objective unless another is given. */
export function score(classifier: Classifier, data: Dataset | ArrayData, options: ScoreOptions = {}): Evaluation {
  const checked = checkOptions(SCORE_OPTIONS, options, 'score');
  checkClassifier(classifier);
  const runnable = parseClassifier(classifier, checked);
  return evaluate(runnable, objectiveFor(classifier, checked), asDataset(data), checked);
}

/** One HTML page that needs no network, on a result and on what its program does on labelled data. */
export async function report(
  result: Result,
  data: Dataset | ArrayData,
  options: Pick<ScoreOptions, 'language' | 'predicates' | 'objective'> = {},
): Promise<string> {
  const checked = checkOptions(CODE_OPTIONS, options, 'report');
  checkResult(result);
  return reportOn(result, asDataset(data), checked);
}

/** The program as source code that needs no library, and that predicts from the table of features just as `apply` does. */
export function exportProgram(classifier: Classifier, to: 'python' | 'typescript'): string {
  const dialect = checkValue(dialectName, to, '--to');
  checkClassifier(classifier);
  checkColumns((classifier as Partial<Result>).columns);
  return sourceCodeOf(classifier, dialect);
}
