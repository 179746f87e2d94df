import type { ColumnChoices } from '../columns.js';
import { startsOf } from '../dataset.js';
import { videoWordsOf } from '../pairing.js';
import { clockOf, type Path, type Recording } from '../recording.js';
import { stretchStarts } from '../stretches.js';
import { bodiesOf, castOf, checkDimensions, placesIn } from './bodies.js';
import { videoKeyOf } from './duplicates.js';
import { factorsOf } from './factors.js';
import { featuresOf } from './features.js';
import { fillPoints } from './filling.js';
import { framesPassed, tableOf } from './frames.js';
import { Scene } from './scene.js';
import type { Tracked } from './settings.js';
import { meanLengthOf } from './size.js';
import type { Tracks } from './tracks.js';

/** A path has at most this many places. */
const MOST_PLACES = 256;

/** The stride is a power of two, so that the paths of two recordings have frames in common whatever their lengths. */
function pathOf({ animals }: Scene, { file, frames }: Tracks): Path {
  const stride = 2 ** Math.max(0, Math.ceil(Math.log2(frames / MOST_PLACES)));
  const [x, y] = (['x', 'y'] as const).map((axis) =>
    Float64Array.from(
      { length: Math.ceil(frames / stride) },
      (_, k) => animals.reduce((sum, { centre }) => sum + centre[axis][k * stride], 0) / animals.length,
    ),
  );
  return { video: String(videoWordsOf(file)), stride, x, y };
}

/** The features of one recording's tracks, under the `pose` settings and the `zones` of the choices. Fills in the tracks. */
export function recordingOf(tracked: Tracked, choices: ColumnChoices): Recording {
  const { tracks, fps, scale } = tracked;
  const { file } = tracks;
  const settings = choices.pose!;
  checkDimensions(tracks, settings);
  const bodies = bodiesOf(tracks, settings, choices);
  const places = placesIn(tracks, settings);
  const bodyLength = meanLengthOf(bodies.map(({ nose, tail, parts }) => ({ nose, tail, points: [...parts.values()] })));
  const factors = factorsOf(tracked, settings, bodyLength);

  const table = tableOf(tracks);
  const timeline = { starts: startsOf(table.lengths), clock: clockOf(table, fps), pauses: table.pauses, source: file };
  const gaps = fillPoints(bodies, places, timeline, choices.maxFill);
  const jumps = bodies.flatMap(({ parts }) => [...parts.values()].flatMap((point) => point.jumps ?? []));
  const starts = [...stretchStarts({ ...timeline, filling: gaps.touched }), ...jumps];
  const scene = new Scene(bodies, places, starts, framesPassed(tracks, fps), factors);
  const profile = {
    file,
    key: videoKeyOf(file),
    bodyLength,
    isScaled: scale !== undefined,
    path: pathOf(scene, tracks),
    animals: castOf(tracks, settings, choices),
  };
  return { ...table, ...featuresOf(tracks, table, scene, choices), gaps, profile, mayBeUnordered: false };
}
