// The .slp files of SLEAP.
import * as v from 'valibot';
import { InputError, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import type { PointColumns } from '../pose/from-table.js';
import { tracksOfInstances } from '../pose/sleap.js';
import type { Tracks } from '../pose/tracks.js';
import { isHdf5With, withHdf5, type Hdf5 } from '../read/hdf5.js';
import type { Input } from '../read/input.js';
import { distinctNames } from '../read/table.js';
import { numberColumn } from '../recording.js';
import type { Format } from './format.js';

const BY_A_PERSON = 0;
/** Before this version of the format, a person's points were measured from a pixel's corner, and not from its centre. */
const FIRST_CENTRED_FORMAT = 1.1;

const graph = v.object({ nodes: v.array(v.object({ id: v.number() })) });
const METADATA = v.object({
  skeletons: v.array(v.union([graph, v.object({ nx_graph: graph })])),
  nodes: v.array(v.object({ name: v.string() })),
});

/** An instance's points are in the order of its skeleton, which is not that of the list of all nodes. */
function nodesIn(hdf5: Hdf5, file: string): string[] {
  const { skeletons, nodes } = v.parse(METADATA, JSON.parse(String(hdf5.attribute('metadata', 'json'))));
  if (skeletons.length !== 1)
    throw new InputError(
      `${file} has ${skeletons.length} skeletons, and one is needed. Export an analysis file from SLEAP.`,
    );
  const [skeleton] = skeletons;
  return ('nx_graph' in skeleton ? skeleton.nx_graph : skeleton).nodes.map(({ id }) => nodes[id].name.normalize());
}

function checkOneVideo(hdf5: Hdf5, file: string, videoOfFrame: Float64Array): void {
  const used = [...new Set(videoOfFrame)];
  if (used.length <= 1) return;
  const videos = hdf5.texts('videos_json');
  const names = used
    .slice(0, 10)
    .map((video) => quote(String(JSON.parse(videos[video]).backend?.filename).replace(/^.*[/\\]/, '')));
  throw new InputError(
    `${file} holds ${used.length} videos (${names.join(', ')}), and a recording is one. In SLEAP, export an analysis file for each video, and give those.`,
  );
}

/** sleap-io stores the shape of a video, which begins with its number of frames. */
function frameCountOf(hdf5: Hdf5, video: number): number | undefined {
  const described = hdf5.keys().includes('videos_json') ? hdf5.texts('videos_json')[video] : undefined;
  const frames: unknown = described && JSON.parse(described).backend?.shape?.[0];
  return Number.isInteger(frames) ? (frames as number) : undefined;
}

function tracksIn(hdf5: Hdf5, { file, reading }: Input, choices: ColumnChoices): Tracks {
  const nodes = nodesIn(hdf5, file);
  const frames = hdf5.fields('frames', ['video', 'frame_idx', 'instance_id_start', 'instance_id_end']);
  checkOneVideo(hdf5, file, frames.video);
  const instances = hdf5.fields('instances', ['instance_type', 'track', 'point_id_start']);
  const placed = hdf5.fields('points', ['x', 'y', 'visible']);
  const predicted = hdf5.fields('pred_points', ['x', 'y', 'visible', 'score']);
  const trackNames = distinctNames(hdf5.texts('tracks_json').map((text) => String(JSON.parse(text)[1])));
  const shift = Number(hdf5.attribute('metadata', 'format_id')) < FIRST_CENTRED_FORMAT ? 0.5 : 0;

  const rowCount = instances.track.length;
  const frameOfRow = new Float64Array(rowCount).fill(NaN);
  frames.frame_idx.forEach((frame, i) =>
    frameOfRow.fill(frame, frames.instance_id_start[i], frames.instance_id_end[i]),
  );
  const isByPerson = (row: number): boolean => instances.instance_type[row] === BY_A_PERSON;
  const place = (row: number): string => `${file}, instance ${row}`;
  function pointOf(node: number): PointColumns {
    const indexAt = (row: number): number => instances.point_id_start[row] + node;
    function coordinateAt(row: number, axis: 'x' | 'y'): number {
      const points = isByPerson(row) ? placed : predicted;
      if (!points.visible[indexAt(row)]) return NaN;
      return points[axis][indexAt(row)] - (isByPerson(row) ? shift : 0);
    }
    return {
      x: numberColumn((row) => coordinateAt(row, 'x'), place),
      y: numberColumn((row) => coordinateAt(row, 'y'), place),
      likelihood: numberColumn((row) => (isByPerson(row) ? NaN : (predicted.score[indexAt(row)] ?? NaN)), place),
    };
  }
  const rows = {
    file,
    rowCount,
    frames: numberColumn((row) => frameOfRow[row], place),
    frameCount: frameCountOf(hdf5, frames.video[0]),
    parts: new Map(nodes.map((name, node) => [name, pointOf(node)])),
    trackOf: (row: number) => trackNames[instances.track[row]] ?? '',
    isByPerson,
  };
  return tracksOfInstances(rows, choices, reading);
}

export const sleapProject: Format = {
  endings: ['slp'],
  recognises: (input) =>
    isHdf5With(input, (hdf5) => ['frames', 'instances', 'pred_points'].every((key) => hdf5.keys().includes(key))),
  // The file may hold images too, which are never read. Room for its tables is checked as each is read.
  bytesToRead: async () => 0,
  readTracks: (input, choices) => withHdf5(input, (hdf5) => tracksIn(hdf5, input, choices)),
};
