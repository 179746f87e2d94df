// Columns that give the answer away on the training data, and say nothing of a new recording.
import { UNLABELLED } from '../objective/objective.js';

/** With fewer frames than this, a column can look like anything by chance. */
const ENOUGH = 10;
/** A counter changes by its usual step in this share of the frames. */
const REGULAR_SHARE = 0.9;
const STEP_TOLERANCE = 0.05;
const NAME_OF_A_CLOCK = /(^|[^a-z])(date)?time(stamp)?([^a-z]|$)|^(t|secs?|seconds?|ms|millis|epoch|frame|index|row)$/i;
/** An animal may move at a steady speed. */
const NAME_OF_A_COORDINATE = /(^|[_. ])[xyz]$|^[xyz][ #]/i;

/** Whether a column counts the rows or tells the time: it changes by one step throughout, or by its name and never falls. */
export function isCounter(name: string, values: Float64Array, starts: Int32Array): boolean {
  let step = NaN;
  let steps = 0;
  let regular = 0;
  let rises = 0;
  let mayBeClock = NAME_OF_A_CLOCK.test(name);
  const mostIrregular = 1 + (1 - REGULAR_SHARE) * values.length;
  for (let i = 1; i < starts.length; i++) {
    for (let frame = starts[i - 1] + 1; frame < starts[i]; frame++, steps++) {
      const change = values[frame] - values[frame - 1];
      const isRegular = change !== 0 && Math.abs(change - step) <= STEP_TOLERANCE * Math.abs(step);
      if (isRegular) regular++;
      // A step that has come twice stays the usual one.
      else if (change !== 0 && regular === 0) step = change;
      if (change > 0) rises++;
      mayBeClock &&= change >= 0;
      if (!mayBeClock && steps - regular > mostIrregular) return false;
    }
  }
  // R gives its row numbers the name X.
  if (NAME_OF_A_COORDINATE.test(name) && !(name.length === 1 && step === 1)) return false;
  return steps >= ENOUGH && (regular + 1 >= REGULAR_SHARE * steps || (mayBeClock && rises >= ENOUGH));
}

/** Whether each class has one value in a column, and each value one class. `classAt` names the class of a labelled frame. */
export function isCopyOfLabel(values: Float64Array, labels: Uint8Array, classAt: (frame: number) => unknown): boolean {
  const valueOfClass = new Map<unknown, number>();
  let labelled = 0;
  for (let frame = 0; frame < labels.length; frame++) {
    if (labels[frame] === UNLABELLED || Number.isNaN(values[frame])) continue;
    const name = classAt(frame);
    if (!valueOfClass.has(name)) valueOfClass.set(name, values[frame]);
    if (valueOfClass.get(name) !== values[frame]) return false;
    labelled++;
  }
  return labelled >= ENOUGH && valueOfClass.size > 1 && new Set(valueOfClass.values()).size === valueOfClass.size;
}
