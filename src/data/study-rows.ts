// What a study says of each trajectory, kept for the summary.
import { firstWhere } from '../base/bisect.js';
import { InputError } from '../base/errors.js';
import { startsOf } from './dataset.js';
import type { Source } from './formats/study.js';
import { timesFor } from './labels/marking.js';
import { clockOf, type Recording, type StudyRow } from './recording.js';

function intervalsOf(
  recording: Recording,
  { kind, start, stop }: NonNullable<Source['interval']>,
  fps: number | undefined,
  study: string,
): StudyRow['interval'][] {
  const inStudyUnit = timesFor(recording, kind, fps, study, []);
  const clock = clockOf(recording, fps).values;
  const unit = (kind === 'numbers' && recording.clock?.written?.unit) || 1;
  const starts = startsOf(recording.lengths);
  return recording.lengths.map((length, i) => {
    const times = inStudyUnit.subarray(starts[i], starts[i + 1]);
    const [from, to] = [start, stop].map((end) => firstWhere(length, (frame) => times[frame] >= end));
    // A time in seconds may fall between two frames, or before the first.
    const offset = clock[starts[i]] - unit * times[0];
    const onClock = (time: number): number | undefined =>
      kind !== 'frames' && Number.isFinite(time) ? unit * time + offset : undefined;
    return { from, to, start: onClock(start), stop: onClock(stop) };
  });
}

/** An interval that cannot be placed is no fault until it is needed, since `apply` does without it. */
export function studyRowsOf(recording: Recording, source: Source, fps: number | undefined, study: string): StudyRow[] {
  const { interval, further = {} } = source;
  if (!interval) return recording.lengths.map(() => ({ further }));
  try {
    return intervalsOf(recording, interval, fps, study).map((found) => ({ further, interval: found }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return recording.lengths.map(() => ({ further, fault: error.message }));
  }
}
