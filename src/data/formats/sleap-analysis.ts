// The analysis HDF5 of SLEAP, and of sleap-io.
import * as v from 'valibot';
import type { ColumnChoices } from '../columns.js';
import type { PointColumns } from '../pose/from-table.js';
import { tracksOfInstances } from '../pose/sleap.js';
import type { Tracks } from '../pose/tracks.js';
import { isHdf5With, withHdf5, type Hdf5 } from '../read/hdf5.js';
import type { Input } from '../read/input.js';
import { distinctNames } from '../read/table.js';
import { numberColumn } from '../recording.js';
import type { Format } from './format.js';

const SLEAP_ORDER = ['track', 'xy', 'node', 'frame'];
const UNTRANSPOSED_ORDER = ['frame', 'node', 'xy', 'track'];

/** An array whose axes are known by their names, whatever their order. */
interface Cube {
  lengthOf(axis: string): number | undefined;
  at(track: number, xy: number, node: number, frame: number): number;
}

/** sleap-io names the order of each array's axes. Without that, it is SLEAP's own or the reverse of that. */
function cubeIn(hdf5: Hdf5, path: string, hasCoordinates: boolean): Cube {
  const named = hdf5.attribute(path, 'dims');
  const isTransposed = Boolean(Number(hdf5.attribute('/', 'transpose') ?? 1));
  const usual = (isTransposed ? SLEAP_ORDER : UNTRANSPOSED_ORDER).filter((axis) => hasCoordinates || axis !== 'xy');
  const axes =
    named === undefined ? usual : v.parse(v.array(v.string()), typeof named === 'string' ? JSON.parse(named) : named);
  const { shape } = hdf5.layoutOf(path);
  if (shape.length !== usual.length || String(axes.toSorted()) !== String(usual.toSorted()))
    throw new Error(
      `its ${path} have the shape ${shape.join('×')} and the axes ${axes.join(', ')}, and not ${usual.join(', ')}`,
    );
  const values = hdf5.numbers(path);
  const [perTrack, perAxis, perNode, perFrame] = SLEAP_ORDER.map((axis) =>
    shape.slice(axes.indexOf(axis) + 1).reduce((product, length) => product * length, 1),
  );
  return {
    lengthOf: (axis) => shape[axes.indexOf(axis)],
    at: (track, xy, node, frame) => values[track * perTrack + xy * perAxis + node * perNode + frame * perFrame],
  };
}

function tracksIn(hdf5: Hdf5, { file, reading }: Input, choices: ColumnChoices): Tracks {
  const nodes = hdf5.texts('node_names');
  const coordinates = cubeIn(hdf5, 'tracks', true);
  const [trackCount, axes, nodeCount, frameCount] = SLEAP_ORDER.map((axis) => coordinates.lengthOf(axis)!);
  if (axes !== 2 || nodeCount !== nodes.length)
    throw new Error(`its tracks have ${axes} coordinates of ${nodeCount} points, and not 2 of ${nodes.length}`);
  const scores = hdf5.keys().includes('point_scores') ? cubeIn(hdf5, 'point_scores', false) : undefined;
  const trackNames = distinctNames(hdf5.texts('track_names'));
  if (trackCount > 1 && trackNames.length !== trackCount)
    throw new Error('its animals have no tracks, so they cannot be told apart');

  // The other files of SLEAP have a row for each instance, so the same rows are made here.
  const trackOfRow: number[] = [];
  const frameOfRow: number[] = [];
  for (let track = 0; track < trackCount && nodeCount > 0; track++) {
    for (let frame = 0; frame < frameCount; frame++) {
      if (nodes.every((_, node) => Number.isNaN(coordinates.at(track, 0, node, frame)))) continue;
      trackOfRow.push(track);
      frameOfRow.push(frame);
    }
  }
  const place = (row: number): string => `${file}, frame ${frameOfRow[row]}`;
  function pointOf(node: number): PointColumns {
    const [x, y] = [0, 1].map((axis) =>
      numberColumn((row) => coordinates.at(trackOfRow[row], axis, node, frameOfRow[row]), place),
    );
    const scoreAt = (row: number): number => scores?.at(trackOfRow[row], 0, node, frameOfRow[row]) ?? NaN;
    return { x, y, likelihood: numberColumn(scoreAt, place) };
  }
  const instances = {
    file,
    rowCount: frameOfRow.length,
    frames: numberColumn((row) => frameOfRow[row], place),
    frameCount,
    parts: new Map(nodes.map((name, node) => [name, pointOf(node)])),
    trackOf: (row: number) => trackNames[trackOfRow[row]] ?? '',
    // SLEAP has put any corrections in place of the predictions already.
    isByPerson: () => false,
  };
  return tracksOfInstances(instances, choices, reading);
}

export const sleapAnalysis: Format = {
  endings: ['h5', 'hdf5'],
  recognises: (input) =>
    isHdf5With(input, (hdf5) => ['tracks', 'node_names'].every((key) => hdf5.keys().includes(key))),
  bytesToRead: async ({ size }) => 2 * size,
  readTracks: (input, choices) => withHdf5(input, (hdf5) => tracksIn(hdf5, input, choices)),
};
