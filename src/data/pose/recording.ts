import type { ColumnChoices } from '../columns.js';
import type { Reading } from '../read/reading.js';
import type { Recording } from '../recording.js';
import { bodiesOf, checkDimensions, factorsOf, placesIn } from './bodies.js';
import { derive } from './features.js';
import type { Tracked } from './settings.js';

/** The features of one recording's tracks, under the `pose` settings and the `zones` of the choices. Fills in the tracks. */
export function recordingOf({ tracks, fps, scale }: Tracked, choices: ColumnChoices, reading: Reading): Recording {
  const settings = choices.pose!;
  checkDimensions(tracks, settings);
  const bodies = bodiesOf(tracks, settings, choices, reading);
  const factors = factorsOf(tracks.file, settings, { fps, scale }, reading.notes);
  return derive(tracks, bodies, placesIn(tracks, settings), factors, { ...choices, fps });
}
