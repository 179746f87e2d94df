// The analysis HDF5 of SLEAP.
import type { PointColumns } from '../pose/from-table.js';
import { tracksOfInstances } from '../pose/sleap.js';
import type { Tracks } from '../pose/tracks.js';
import { isHdf5With, withHdf5, type Hdf5 } from '../read/hdf5.js';
import type { Input } from '../read/input.js';
import { numberColumn } from '../recording.js';
import type { Format } from './format.js';

function tracksIn(hdf5: Hdf5, { file, reading }: Input, least: number): Tracks {
  const nodes = hdf5.texts('node_names');
  const { shape } = hdf5.layoutOf('tracks');
  const [trackCount, axes, nodeCount, frameCount] = shape;
  if (shape.length !== 4 || axes !== 2 || nodeCount !== nodes.length)
    throw new Error(`its tracks have the shape ${shape.join('×')}, and not tracks×2×${nodes.length}×frames`);
  const coordinates = hdf5.numbers('tracks');
  const wantsScores = least > 0 || reading.keepsLikelihoods;
  const scores = wantsScores && hdf5.keys().includes('point_scores') ? hdf5.numbers('point_scores') : undefined;
  const trackNames = hdf5.texts('track_names');
  if (trackCount > 1 && trackNames.length !== trackCount)
    throw new Error('its animals have no tracks, so they cannot be told apart');

  // The other files of SLEAP have a row for each instance, so the same rows are made here.
  const coordinateAt = (track: number, axis: number, node: number, frame: number): number =>
    coordinates[((2 * track + axis) * nodeCount + node) * frameCount + frame];
  const trackOfRow: number[] = [];
  const frameOfRow: number[] = [];
  for (let track = 0; track < trackCount && nodeCount > 0; track++) {
    for (let frame = 0; frame < frameCount; frame++) {
      if (nodes.every((_, node) => Number.isNaN(coordinateAt(track, 0, node, frame)))) continue;
      trackOfRow.push(track);
      frameOfRow.push(frame);
    }
  }
  const place = (row: number): string => `${file}, frame ${frameOfRow[row]}`;
  function pointOf(node: number): PointColumns {
    const [x, y] = [0, 1].map((axis) =>
      numberColumn((row) => coordinateAt(trackOfRow[row], axis, node, frameOfRow[row]), place),
    );
    const scoreAt = (row: number): number =>
      scores?.[(trackOfRow[row] * nodeCount + node) * frameCount + frameOfRow[row]] ?? NaN;
    return { x, y, likelihood: numberColumn(scoreAt, place) };
  }
  const instances = {
    file,
    rowCount: frameOfRow.length,
    frames: numberColumn((row) => frameOfRow[row], place),
    parts: new Map(nodes.map((name, node) => [name, pointOf(node)])),
    trackOf: (row: number) => trackNames[trackOfRow[row]] ?? '',
    // SLEAP has put any corrections in place of the predictions already.
    isByPerson: () => false,
  };
  return tracksOfInstances(instances, least, reading);
}

export const sleapAnalysis: Format = {
  endings: ['h5', 'hdf5'],
  recognises: (input) =>
    isHdf5With(input, (hdf5) => ['tracks', 'node_names'].every((key) => hdf5.keys().includes(key))),
  bytesToRead: async ({ size }) => 2 * size,
  readTracks: (input, least) => withHdf5(input, (hdf5) => tracksIn(hdf5, input, least)),
};
