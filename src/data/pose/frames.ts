// When the frames of tracks were.
import { startsOf } from '../dataset.js';
import { clockOf, inOrder, usualStep, type Recording } from '../recording.js';
import { stepsOf } from '../sampling.js';
import { stretchStarts } from '../stretches.js';
import type { Tracks } from './tracks.js';

/** The table that the points stand in. The tracks of a tracker's file are one trajectory, with a row for each frame. */
export function tableOf({ file, first, frames, table, mayEndEarly }: Tracks): Recording {
  if (table) return table;
  const values = new Float64Array(frames);
  for (let t = 0; t < frames; t++) values[t] = first + t;
  return {
    file,
    lengths: [frames],
    rows: inOrder(frames),
    columns: new Map(),
    clock: { kind: 'frames', values },
    mayEndEarly,
  };
}

/** The first frame of each trajectory and after each pause, and then the number of frames. */
export const recordedStarts = ({ lengths, pauses }: Recording): Int32Array =>
  stretchStarts({ starts: startsOf(lengths), pauses });

/** For each row, how many frames of the video have passed since the first. A table may lack the rows of some. */
export function framesPassed(tracks: Tracks, fps: number | undefined): Float64Array {
  const { kind, values } = clockOf(tableOf(tracks));
  if (!tracks.table) return values;
  const rate = kind !== 'numbers' && fps ? fps : 1 / usualStep(values);
  const passed = stepsOf(values, tracks.table.lengths).map((step) =>
    Math.max(1, Math.round(kind === 'frames' ? step : step * rate)),
  );
  for (let t = 1; t < passed.length; t++) passed[t] += passed[t - 1];
  return passed;
}
