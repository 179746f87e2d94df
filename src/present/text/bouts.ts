// Bouts and durations, for a person to read.
import { plural } from '../../base/errors.js';
import { FILLED } from '../../data/fill.js';
import { countIn } from '../../objective/objective.js';
import type { Predicted } from '../../result/predictions.js';
import { runsOf, Timing, type BoutScores } from '../bouts.js';
import { agreementOf, type Durations } from '../durations.js';
import { hasSeveral } from '../episodes.js';
import type { Behaviour } from '../findings.js';

type TimeUnit = BoutScores['unit'];

const UNIT_TEXTS = { seconds: 'seconds', frames: 'frames; --fps gives seconds', time: 'the unit of the time column' };

export const unitLine = (unit: TimeUnit): string => `Times are in ${UNIT_TEXTS[unit]}.`;

export const spanIn = (unit: TimeUnit, amount: number): string =>
  `${Number(amount.toFixed(2)).toLocaleString('en-US')}${{ seconds: ' s', frames: ' frames', time: '' }[unit]}`;

/** The lines of each behaviour. With several, each line begins with its name. */
export function linesForEach(behaviours: readonly Behaviour[], linesOf: (each: Behaviour) => string[]): string[] {
  const isNamed = hasSeveral(behaviours);
  return [
    ...new Set(
      behaviours.flatMap((each) => linesOf(each).map((line) => (isNamed ? `${each.behavior}: ${line}` : line))),
    ),
  ];
}

/** A gap that is filled with a straight line can come out as a bout, such as one of freezing. */
export function filledBoutLines({ predictions, data }: Predicted): string[] {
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

/** How well the predicted durations agree with the labelled ones. */
export function agreementLines(durations: readonly Durations[], unit: TimeUnit): string[] {
  if (durations.length === 0) return [];
  const { predicted, labelled, error, correlation } = agreementOf(durations);
  return [
    `Over ${plural(durations.length, 'labelled recording')}, the mean duration is ${spanIn(unit, predicted)} predicted and ${spanIn(unit, labelled)} labelled. ` +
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
