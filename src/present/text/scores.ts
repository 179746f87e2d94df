// Scores, for a person to read.
import { plural } from '../../base/errors.js';
import { examplesText, type Unit } from '../../data/dataset.js';
import { ratesOf, type Counts } from '../../objective/tally.js';
import { FEWEST_TO_RESAMPLE, type Certainty } from '../../result/certainty.js';
import type { ClassScores } from '../../result/classes.js';
import type { RecordingScore } from '../../result/predictions.js';
import { scoreText } from '../../result/wording.js';
import type { Evaluation } from '../predictions.js';
import { boutLines } from './bouts.js';

export const MEAN_F1 = 'mean F1';

export function scoreLines(title: string, score: number, counts: Counts, unit: Unit): string[] {
  const { precision, recall } = ratesOf(counts);
  const { tp, fp, fn, tn } = counts;
  return [
    `${title[0].toUpperCase()}${title.slice(1)} ${scoreText(score)} on ${examplesText(tp + fp + fn + tn, unit)}; precision ${scoreText(precision)}, recall ${scoreText(recall)}`,
    `${plural(tp, 'true positive')}, ${plural(fp, 'false positive')}, ${plural(fn, 'false negative')}, ${plural(tn, 'true negative')}`,
  ];
}

/** Results of earlier releases have neither figure. */
export function certaintyLines({ interval, kappa }: Partial<Certainty>): string[] {
  if (interval === undefined) return [];
  const range = interval
    ? `Its 95% interval, from resampling whole groups or recordings, is ${scoreText(interval[0])} to ${scoreText(interval[1])}.`
    : `It has no interval, which needs ${FEWEST_TO_RESAMPLE} groups or recordings with the behaviour, and an objective over counts.`;
  return [`${range}${typeof kappa === 'number' ? ` Cohen's kappa is ${scoreText(kappa)}.` : ''}`];
}

/** A header, and a row for each recording. Of several classes, each error is both false and missed, and counts as wrong. */
export function recordingRows(scores: readonly RecordingScore[], objective: string): string[][] {
  const isOfClasses = objective === MEAN_F1;
  const rows = scores.map(({ recording, score, counts: { tp, fp, fn } }) => [
    score === null ? '-' : scoreText(score),
    ...(isOfClasses ? [tp, fp] : [tp, fp, fn]).map((count) => count.toLocaleString('en-US')),
    recording,
  ]);
  return [[objective, ...(isOfClasses ? ['right', 'wrong'] : ['found', 'false', 'missed']), 'recording'], ...rows];
}

/** Lines in which all columns but the last are aligned to the right. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].slice(0, -1).map((_, c) => rows.reduce((most, row) => Math.max(most, row[c].length), 0));
  return rows.map((row) => `  ${row.map((cell, c) => cell.padStart(widths[c] ?? 0)).join('  ')}`);
}

/** A header, and a row for each class. */
export function classRows({ byClass }: ClassScores): string[][] {
  const rows = byClass.map(({ class: name, score, precision, recall, counts }) => [
    score === null ? '-' : scoreText(score),
    ...[precision, recall].map(scoreText),
    (counts.tp + counts.fn).toLocaleString('en-US'),
    name,
  ]);
  return [['F1', 'precision', 'recall', 'labelled', 'class'], ...rows];
}

/** A header of the predicted classes, and a row for each labelled class. */
export function confusionRows({ byClass, confusion }: ClassScores): string[][] {
  const names = byClass.map((ofClass) => ofClass.class);
  const rows = confusion.map((row, k) => [...row.map((count) => count.toLocaleString('en-US')), names[k]]);
  return [[...names, 'are predicted for the label'], ...rows];
}

export function meanScoreLine(score: number, { accuracy, confusion }: ClassScores, unit: Unit): string {
  const examples = confusion.flat().reduce((sum, count) => sum + count);
  return `Mean F1 ${scoreText(score)} on ${examplesText(examples, unit)}; accuracy ${scoreText(accuracy)}`;
}

export function classLines(score: number, classes: ClassScores, unit: Unit): string[] {
  return [
    meanScoreLine(score, classes, unit),
    '',
    ...aligned(classRows(classes)),
    '',
    ...aligned(confusionRows(classes)),
  ];
}

/** What `score` prints. `title` names the objective. */
export function evaluationLines(evaluation: Evaluation, title: string, unit: Unit): string[] {
  const { score, counts, classes, bouts, byRecording } = evaluation;
  const ofRecordings = byRecording ? ['', ...aligned(recordingRows(byRecording, classes ? MEAN_F1 : title))] : [];
  if (!classes)
    return [
      ...scoreLines(title, score, counts, unit),
      ...certaintyLines(evaluation),
      ...(bouts ? boutLines(bouts) : []),
      ...ofRecordings,
    ];
  const ofBouts = classes.byClass.flatMap((each) =>
    each.bouts ? `${each.class}: ${boutLines(each.bouts).join(' ')}` : [],
  );
  return [
    ...classLines(score, classes, unit).toSpliced(1, 0, ...certaintyLines(evaluation)),
    ...(ofBouts.length > 0 ? ['', ...ofBouts] : []),
    ...ofRecordings,
  ];
}
