import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { CODE_OPTIONS } from '../language/options.js';
import { checkOptions, checkValue, type Checked } from '../options/option.js';
import { summaryRows, type SummaryRow } from '../present/bout-table.js';
import type { Bout } from '../present/bouts.js';
import { objectiveFor, parseClassifier, type Classifier } from '../present/classifier.js';
import { boutsAmong, hasSeveral, rowOfEpisode } from '../present/episodes.js';
import { dialectName, sourceCodeOf } from '../present/export.js';
import { figureOn } from '../present/figures/index.js';
import { behavioursFound, findingOf, type Behaviour, type Finding } from '../present/findings.js';
import { scoreColumns } from '../present/grades.js';
import { checkHasBouts, evaluate, type Evaluation } from '../present/predictions.js';
import { reportOn } from '../present/report/index.js';
import { suggestionsOf, type Suggestion } from '../present/suggestions.js';
import { methodsOf } from '../present/text/methods.js';
import { answerIn, USE_OPTIONS } from '../result/answers.js';
import { predictionRows, type Prediction } from '../result/predictions.js';
import type { Result } from '../result/result.js';
import { checkClassifier, checkResult } from '../result/schema.js';
import {
  APPLY_OPTIONS,
  BOUTS_OPTIONS,
  PLOT_OPTIONS,
  SCORE_OPTIONS,
  SUGGEST_OPTIONS,
  SUMMARY_OPTIONS,
  type ApplyOptions,
  type PlotOptions,
  type ScoreOptions,
  type SuggestOptions,
  type SummaryOptions,
} from './options.js';

function answerOf(given: Classifier, options: Checked<typeof USE_OPTIONS>): Classifier {
  checkClassifier(given);
  return answerIn(given, options);
}

function findingFor(given: Classifier, data: Dataset | ArrayData, options: Checked<typeof BOUTS_OPTIONS>): Finding {
  const classifier = answerOf(given, options);
  return findingOf(classifier, parseClassifier(classifier, options), asDataset(data), options);
}

function behavioursFor(
  given: Classifier,
  data: Dataset | ArrayData,
  options: Checked<typeof BOUTS_OPTIONS>,
): Behaviour[] {
  const finding = findingFor(given, data, options);
  checkHasBouts(finding.runnable);
  return behavioursFound([finding]);
}

/** A prediction for each frame or each trajectory, as the language has it, in the order of the input. */
export function apply<Value extends 0 | 1 | string | null = 0 | 1>(
  given: Classifier,
  data: Dataset | ArrayData,
  options: ApplyOptions = {},
): Prediction<Value>[] {
  const checked = checkOptions(APPLY_OPTIONS, options, 'apply');
  const { runnable, predicted } = findingFor(given, data, checked);
  return predictionRows(predicted, scoreColumns(runnable, predicted, checked)) as Prediction<Value>[];
}

/** The runs of frames that are predicted true. */
export function bouts(given: Classifier, data: Dataset | ArrayData, options: ApplyOptions = {}): Bout[] {
  const behaviours = behavioursFor(given, data, checkOptions(BOUTS_OPTIONS, options, 'bouts'));
  const isNamed = hasSeveral(behaviours);
  return boutsAmong(behaviours).map((episode) => rowOfEpisode(episode, isNamed));
}

/** The bouts, duration and latency of each trajectory, or of each of its time bins. */
export function summary(given: Classifier, data: Dataset | ArrayData, options: SummaryOptions = {}): SummaryRow[] {
  const checked = checkOptions(SUMMARY_OPTIONS, options, 'summary');
  return summaryRows(behavioursFor(given, data, checked), checked.bin);
}

/** What a program scores on labelled data, by the classifier's objective unless another is given. */
export function score(given: Classifier, data: Dataset | ArrayData, options: ScoreOptions = {}): Evaluation {
  const checked = checkOptions(SCORE_OPTIONS, options, 'score');
  const { classifier, runnable, predicted } = findingFor(given, data, checked);
  return evaluate(runnable, objectiveFor(classifier, checked), predicted);
}

/** The unlabelled stretches whose labels would teach most, the most useful first. */
export function suggest(given: Classifier, data: Dataset | ArrayData, options: SuggestOptions = {}): Suggestion[] {
  const checked = checkOptions(SUGGEST_OPTIONS, options, 'suggest');
  return suggestionsOf(findingFor(given, data, checked), checked);
}

/** One figure, as the text of an SVG file. */
export async function plot(given: Classifier, data: Dataset | ArrayData, options: PlotOptions = {}): Promise<string> {
  const checked = checkOptions(PLOT_OPTIONS, options, 'plot');
  return figureOn([findingFor(given, data, checked)], checked);
}

/** One HTML page that needs no network, on a result and on what its program does on some data. */
export async function report(result: Result, data: Dataset | ArrayData, options: ScoreOptions = {}): Promise<string> {
  const checked = checkOptions(SCORE_OPTIONS, options, 'report');
  checkResult(result);
  return reportOn([answerIn(result, checked)], [asDataset(data)], checked);
}

/** A paragraph for a paper, and its reference. */
export function methods(
  result: Result,
  options: Pick<ScoreOptions, 'language' | 'predicates' | 'objective' | 'use'> = {},
): string {
  const checked = checkOptions({ ...CODE_OPTIONS, ...USE_OPTIONS }, options, 'methods');
  checkResult(result);
  return methodsOf(answerIn(result, checked), checked);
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
