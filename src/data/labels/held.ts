// Labels at another rate than the frames, such as BORIS's binary table. Each row holds until the next.
import { firstWhere } from '../../base/bisect.js';
import { getOrCreate } from '../../base/objects.js';
import { startsOf } from '../dataset.js';
import { usualStep, type Column, type Recording } from '../recording.js';
import { ROUNDING } from './marking.js';

export const NO_ROW = -1;

/** Rows that come at a steady rate hold for at most this many steps. Any further time was not labelled. */
const MOST_STEPS_HELD = 5;

export function isSteady(rowTimes: Float64Array): boolean {
  const step = usualStep(rowTimes);
  const steady = rowTimes.filter((time, i) => i > 0 && Math.abs(time - rowTimes[i - 1] - step) <= 0.1 * step).length;
  return steady >= 2 && steady >= 0.8 * (rowTimes.length - 1);
}

/** Whether rows come at a steady rate that is not that of the frames. */
export function isAtAnotherRate(rowTimes: Float64Array, frameTimes: Float64Array): boolean {
  return isSteady(rowTimes) && Math.abs(usualStep(rowTimes) / usualStep(frameTimes) - 1) > 0.05;
}

/**
 * For each frame, the last row of its trajectory that is not later. The last of all holds for one usual step, and so does one before a pause. A frame that
 * has no such row gets `NO_ROW`.
 */
export function rowsHeld(
  rowTimes: Float64Array,
  frameTimes: Float64Array,
  recording: Recording,
  ids?: Column,
): Int32Array {
  const rowsByName = new Map<string | undefined, number[]>();
  for (const row of rowTimes.keys()) getOrCreate(rowsByName, ids?.text(row), () => []).push(row);
  const step = usualStep(rowTimes);
  const slack = Math.min(ROUNDING, step / 4, usualStep(frameTimes) / 4);
  const longestHeld = isSteady(rowTimes) ? MOST_STEPS_HELD * step : Infinity;
  const starts = startsOf(recording.lengths);
  const found = new Int32Array(frameTimes.length).fill(NO_ROW);
  for (let i = 0; i < recording.lengths.length; i++) {
    const rows = (rowsByName.get(ids && recording.names![i]) ?? []).sort((a, b) => rowTimes[a] - rowTimes[b]);
    for (let frame = starts[i]; frame < starts[i + 1]; frame++) {
      const time = frameTimes[frame] + slack;
      const later = firstWhere(rows.length, (k) => rowTimes[rows[k]] > time);
      const [from, until] = [later - 1, later].map((k) => rowTimes[rows[k]]);
      if (time < from + step || until - from <= longestHeld) found[frame] = rows[later - 1];
    }
  }
  return found;
}
