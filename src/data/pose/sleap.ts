// What SLEAP's three kinds of file have in common: each row is one instance of the skeleton in one frame.
import { plural } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import type { ColumnChoices } from '../columns.js';
import type { Reading } from '../read/reading.js';
import type { Column } from '../recording.js';
import { tracksOf, type PointColumns } from './from-table.js';
import type { Tracks } from './tracks.js';

export interface Instances {
  readonly file: string;
  readonly rowCount: number;
  readonly frames: Column;
  /** The length of the video, if the file gives it. */
  readonly frameCount?: number;
  readonly parts: ReadonlyMap<string, PointColumns>;
  /** Empty if the instance has no track. */
  trackOf(row: number): string;
  isByPerson(row: number): boolean;
}

/** A person's correction may stand beside the prediction for the same track and frame, and is the one that counts. */
function withoutCorrected(rows: readonly number[], { frames, isByPerson }: Instances): Int32Array {
  const corrected = new Set(rows.filter(isByPerson).map((row) => frames.number(row)));
  return Int32Array.from(rows.filter((row) => isByPerson(row) || !corrected.has(frames.number(row))));
}

export function tracksOfInstances(instances: Instances, choices: ColumnChoices, reading: Reading): Tracks {
  const { file, rowCount, frames, frameCount, parts } = instances;
  const byTrack = new Map<string, number[]>();
  for (let row = 0; row < rowCount; row++) getOrCreate(byTrack, instances.trackOf(row), () => []).push(row);
  if (byTrack.size > 1 && byTrack.has('')) {
    reading.notes.push(`${file}: left out ${plural(byTrack.get('')!.length, 'row')} without a track.`);
    byTrack.delete('');
  }
  const animals = [...byTrack].map(([name, rows]) => ({ name, rows: withoutCorrected(rows, instances), parts }));
  const replaced = [...byTrack.values()].flat().length - animals.reduce((sum, { rows }) => sum + rows.length, 0);
  if (replaced > 0)
    reading.notes.push(`${file}: a person's correction takes the place of ${plural(replaced, 'prediction')}.`);
  // An animal that was not detected has no row, also in the first frames of the video.
  const lastFrame = frameCount && frameCount - 1;
  const tracks = tracksOf({ file, rowCount, frames, animals, firstFrame: 0, lastFrame }, choices, reading);
  return { ...tracks, mayEndEarly: frameCount === undefined };
}
