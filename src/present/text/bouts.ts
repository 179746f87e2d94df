// Bouts and durations, for a person to read.
import { plural } from '../../base/errors.js';
import { neat } from '../../base/numbers.js';
import { FILLED } from '../../data/fill.js';
import { countIn } from '../../objective/objective.js';
import type { Classified, Predicted } from '../../result/predictions.js';
import type { Durations } from '../bout-table.js';
import { runsOf, Timing, type BoutScores } from '../bouts.js';
import { behavioursOf } from '../predictions.js';

type TimeUnit = BoutScores['unit'];

const UNIT_TEXTS = { seconds: 'seconds', frames: 'frames; --fps gives seconds', time: 'the unit of the time column' };

export const unitLine = (unit: TimeUnit): string => `Times are in ${UNIT_TEXTS[unit]}.`;

export const spanIn = (unit: TimeUnit, amount: number): string =>
  `${Number(amount.toFixed(2)).toLocaleString('en-US')}${{ seconds: ' s', frames: ' frames', time: '' }[unit]}`;

/** The lines of each behaviour. With several classes, each line begins with its class. */
export function linesForEach(predicted: Predicted | Classified, linesOf: (each: Predicted) => string[]): string[] {
  return behavioursOf(predicted).flatMap(({ behavior, ...each }) =>
    linesOf(each).map((line) => (behavior === undefined ? line : `${behavior}: ${line}`)),
  );
}

export const filledBoutLines = (predicted: Predicted | Classified): string[] => linesForEach(predicted, filledLinesOf);

/** A gap that is filled with a straight line can come out as a bout, such as one of freezing. */
function filledLinesOf({ predictions, data }: Predicted): string[] {
  const { filling, columns } = data;
  if (!filling || columns.maxFill !== undefined) return [];
  const guessed = runsOf(predictions, data).filter(
    ({ from, to }) => 2 * countIn(filling.subarray(from, to), FILLED) > to - from,
  );
  if (guessed.length === 0) return [];
  const timing = new Timing(data);
  const longest = timing.boutOf(guessed.reduce((a, b) => (timing.duration(b) > timing.duration(a) ? b : a)));
  return [
    `Warning: ${plural(guessed.length, 'predicted bout lies', 'predicted bouts lie')} mostly on frames in which values were filled in. ` +
      `The longest lasts ${spanIn(timing.unit, longest.duration)}, from ${longest.start} in ${longest.trajectory}. A lower --max-fill makes such gaps unknown.`,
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

export function boutLines(bouts: BoutScores): string[] {
  const { labelled, found, missed, medianOnsetDelay: delay, predictedDuration, labelledDuration } = bouts;
  const span = (amount: number): string => spanIn(bouts.unit, amount);
  const onset = delay === null ? '' : ` The median delay to onset is ${span(delay)}.`;
  return [
    `Of ${plural(labelled, 'labelled bout')}, ${found} found and ${missed} missed; ${plural(bouts.false, 'false bout')}.${onset}`,
    `Total duration: ${span(predictedDuration)} predicted, against ${span(labelledDuration)} labelled.`,
  ];
}
