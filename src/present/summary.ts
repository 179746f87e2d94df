import { plural, printable } from '../base/errors.js';
import { medianOf, neat } from '../base/numbers.js';
import { examplesText, type Dataset, type Unit } from '../data/dataset.js';
import { FILLED } from '../data/fill.js';
import { countIn } from '../objective/objective.js';
import { ratesOf, type Counts } from '../objective/tally.js';
import type { RecordingScore } from '../result/predictions.js';
import type { Result } from '../result/result.js';
import { boundText, scoreText, type Wording } from '../result/wording.js';
import type { Durations } from './bout-table.js';
import { runsOf, Timing, type BoutScores } from './bouts.js';

export function scoreLines(title: string, score: number, counts: Counts, unit: Unit): string[] {
  const { precision, recall } = ratesOf(counts);
  const { tp, fp, fn, tn } = counts;
  return [
    `${title[0].toUpperCase()}${title.slice(1)} ${scoreText(score)} on ${examplesText(tp + fp + fn + tn, unit)}; precision ${scoreText(precision)}, recall ${scoreText(recall)}`,
    `${plural(tp, 'true positive')}, ${plural(fp, 'false positive')}, ${plural(fn, 'false negative')}, ${plural(tn, 'true negative')}`,
  ];
}

type TimeUnit = BoutScores['unit'];

const UNIT_TEXTS = { seconds: 'seconds', frames: 'frames; --fps gives seconds', time: 'the unit of the time column' };

export const unitLine = (unit: TimeUnit): string => `Times are in ${UNIT_TEXTS[unit]}.`;

export const spanIn = (unit: TimeUnit, amount: number): string =>
  `${Number(amount.toFixed(2)).toLocaleString('en-US')}${{ seconds: ' s', frames: ' frames', time: '' }[unit]}`;

/** A gap that is filled with a straight line can come out as a bout, such as one of freezing. */
export function filledBoutLines(predictions: Uint8Array, data: Dataset): string[] {
  const { filling, starts, columns } = data;
  if (!filling || columns.maxFill !== undefined) return [];
  const guessed = runsOf(predictions, starts).filter(
    ({ from, to }) => 2 * countIn(filling.subarray(from, to), FILLED) > to - from,
  );
  if (guessed.length === 0) return [];
  const timing = new Timing(data);
  const longest = timing.boutOf(guessed.reduce((a, b) => (timing.duration(b) > timing.duration(a) ? b : a)));
  return [
    `Warning: ${plural(guessed.length, 'predicted bout lies', 'predicted bouts lie')} mostly on frames in which values were filled in. ` +
      `The longest lasts ${spanIn(timing.unit, longest.duration)}, from ${longest.start} in ${longest.trajectory}. --max-fill makes long gaps unknown.`,
  ];
}

const meanOf = (values: readonly number[]): number => values.reduce((sum, x) => sum + x, 0) / values.length;

/** Pearson's. It is NaN if either list does not vary. */
function correlationOf(xs: readonly number[], ys: readonly number[]): number {
  const centred = (values: readonly number[]): number[] => {
    const mean = meanOf(values);
    return values.map((x) => neat(x - mean));
  };
  const [a, b] = [xs, ys].map(centred);
  const dot = (p: number[], q: number[]): number => p.reduce((sum, x, i) => sum + x * q[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** How well the predicted durations agree with the labelled ones. Two recordings are always perfectly correlated. */
export function agreementLines(durations: readonly Durations[], unit: TimeUnit): string[] {
  if (durations.length === 0) return [];
  const predicted = durations.map((ofRecording) => ofRecording.predicted);
  const labelled = durations.map((ofRecording) => ofRecording.labelled);
  const error = meanOf(predicted.map((duration, i) => Math.abs(duration - labelled[i])));
  const correlation = durations.length > 2 ? correlationOf(predicted, labelled) : NaN;
  return [
    `Over ${plural(durations.length, 'labelled recording')}, the mean duration is ${spanIn(unit, meanOf(predicted))} predicted and ${spanIn(unit, meanOf(labelled))} labelled. ` +
      `The two differ by ${spanIn(unit, error)} on average${Number.isNaN(correlation) ? '' : `, and their correlation is ${correlation.toFixed(2)}`}.`,
  ];
}

/** A header, and a row for each recording. */
export function recordingRows(scores: readonly RecordingScore[], objective: string): string[][] {
  const rows = scores.map(({ recording, score, counts: { tp, fp, fn } }) => [
    score === null ? '-' : scoreText(score),
    ...[tp, fp, fn].map((count) => count.toLocaleString('en-US')),
    recording,
  ]);
  return [[objective, 'found', 'false', 'missed', 'recording'], ...rows];
}

/** How the scores are spread, over the recordings that have one. */
function spreadLines(scores: readonly RecordingScore[] = []): string[] {
  const sorted = scores.flatMap(({ score }) => score ?? []).sort((a, b) => a - b);
  const { length } = sorted;
  if (length < 2) return [];
  const median = medianOf(sorted);
  return [
    `Over the ${plural(length, 'recording')} with positives, it ranges from ${scoreText(sorted[0])} to ${scoreText(sorted[length - 1])}, with a median of ${scoreText(median)}.`,
  ];
}

/** Lines in which all columns but the last are aligned to the right. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].slice(0, -1).map((_, c) => rows.reduce((most, row) => Math.max(most, row[c].length), 0));
  return rows.map((row) => `  ${row.map((cell, c) => cell.padStart(widths[c] ?? 0)).join('  ')}`);
}

export function boutLines(bouts: BoutScores): string[] {
  const { labelled, found, missed, medianOnsetDelay: delay, predictedDuration, labelledDuration } = bouts;
  const span = (amount: number): string => spanIn(bouts.unit, amount);
  const onset = delay === null ? '' : ` The median delay to onset is ${span(delay)}.`;
  return [
    `Of ${plural(labelled, 'labelled bout')}, ${found} found and ${missed} missed; ${plural(bouts.false, 'false bout')}.${onset}`,
    `Total duration: ${span(predictedDuration)} predicted, against ${span(labelledDuration)} labelled.`,
  ];
}

const ENDINGS = {
  'within-epsilon': 'Within epsilon of the best',
  'resolution-limit': 'Some ties in the data could not be settled',
  'time-limit': 'Stopped at the time limit',
  'memory-limit': 'Stopped at the memory limit',
  interrupted: 'Interrupted',
};

export function claim({ space, columns, score, upperBound, status, shard, merged }: Result, wording: Wording): string {
  const within =
    space.sketch === undefined
      ? `over ${plural(columns.features?.length ?? 0, 'feature')}`
      : `that completes the sketch ${String(space.sketch)}`;
  const none = `${shard ? `in the share of shard ${shard.index} of ${shard.count}, ` : ''}no ${wording.programs} ${within}`;
  const better = `${none} has a higher ${wording.objective} on the training data`;
  if (status === 'optimal')
    return shard
      ? `Closed: ${better}. Merge the shards for the whole proof.`
      : `Proved optimal: ${better}, and no smaller one does as well.`;
  const ending = merged?.missing.length ? 'Shards are missing' : ENDINGS[status];
  if (upperBound === wording.perfect && score < upperBound)
    return `${ending}. A perfect program has not been ruled out yet.`;
  return `${ending}. Proved so far: ${none} scores above ${boundText(upperBound, score)} on the training data.`;
}

const AGREEMENTS = {
  program: 'all folds find the same program',
  shape: 'all folds find the same program but for its constants',
  none: 'the folds find different programs',
};

export function heldOutLines({ heldOut }: Result, { objective }: Wording): string[] {
  const { score, alwaysTrue, bySize, bestSize, folds, splitBy, unproved, byRecording } = heldOut!;
  const best = bySize.find(({ size }) => size === bestSize)!;
  const full = bySize.at(-1)!;
  const where =
    folds === undefined
      ? 'on the test data'
      : `over ${folds} folds, split ${splitBy === 'block' ? 'into blocks of frames' : `by ${splitBy}`}`;
  const agreement = best.agreement ? `, and at that size ${AGREEMENTS[best.agreement]}` : '';
  return [
    `Held-out ${objective} ${scoreText(score)} ${where}; always answering true gets ${scoreText(alwaysTrue.score)}. This is an estimate.`,
    ...spreadLines(byRecording),
    `Size ${bestSize} holds up best (${scoreText(best.score)})${agreement}.${best.score > score ? ` Give --size ${bestSize} to apply, score or export to use it.` : ''}`,
    ...(full.agreement && full !== best ? [`At size ${full.size}, ${AGREEMENTS[full.agreement]}.`] : []),
    ...(unproved ? [`The search of ${plural(unproved, 'fold')} stopped early.`] : []),
  ];
}

/** A header, and a row for each size. Sizes that add nothing are joined to the one before. */
export function sizeRows({ bySize, heldOut }: Result): string[][] {
  const rows: string[][] = [];
  bySize.forEach(({ size, score, upperBound, program }, i) => {
    const held = heldOut ? [scoreText(heldOut.bySize[i].score)] : [];
    const cells = [scoreText(score), upperBound === score ? 'proved' : boundText(upperBound, score), ...held, program];
    const previous = rows.at(-1);
    if (previous?.slice(1).join() === cells.join()) previous[0] = `${parseInt(previous[0])}-${size}`;
    else rows.push([String(size), ...cells]);
  });
  if (!heldOut) return [['size', 'score', 'bound', 'best program up to that size'], ...rows];
  const { training, score } = heldOut.alwaysTrue;
  return [
    ['size', 'training', 'bound', 'held out', 'best program up to that size'],
    ['', scoreText(training), '', scoreText(score), '(always true)'],
    ...rows,
  ];
}

function sizeTable(result: Result): string[] {
  if (result.bySize.length < 2 && !result.heldOut) return [];
  return [...aligned(sizeRows(result)), ''];
}

/** The result, for a person to read. */
export function summaryOf(result: Result, wording: Wording): string {
  const { nodes, seconds, threads } = result.stats;
  const next = result.bySize.find(({ searched }) => searched !== undefined);
  return [
    ...sizeTable(result),
    `Best program (size ${result.size}):`,
    '',
    `    ${result.program}`,
    '',
    wording.reading,
    ...scoreLines(wording.objective, result.score, result.counts, wording.unit),
    '',
    claim(result, wording),
    ...(next
      ? [`About ${Math.round(100 * next.searched!)}% of the program shapes of size ${next.size} have been searched.`]
      : []),
    `Searched ${plural(nodes, 'node')} in ${seconds.toFixed(2)} s on ${plural(threads, 'thread')}.`,
    '',
    ...(result.heldOut ? [...heldOutLines(result, wording), ''] : []),
  ]
    .map(printable)
    .join('\n');
}
