// Pose as a plain table with an x and a y column for each point, as SimBA and labs' scripts write it.
import { getOrCreate } from '../../base/objects.js';
import type { ColumnChoices } from '../columns.js';
import { POSE_OPTIONS } from '../options.js';
import { tracksOf, type PointColumns } from '../pose/from-table.js';
import { NOSES } from '../pose/names.js';
import { LANDMARKS, type Tracks } from '../pose/tracks.js';
import type { Input } from '../read/input.js';
import { hasCell } from '../read/rows.js';
import { keyOf } from '../read/table.js';
import { framesOfRows, inOrder, numberColumn } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';
import { headerIn, readTableRecording, type Layout } from './table.js';

/** As in nose_x. EthoVision writes "X nose", and TRex "X#head (cm)". */
const COORDINATES = [
  /^(?<point>.+)[_. ](?<coordinate>x|y|z|p|likelihood|score)$/i,
  /^(?<coordinate>[XYZ])[ #](?<point>\w+)( \(\w+\))?$/,
];
/** SimBA numbers its animals after the part, as in Nose_1. Others name them before it, as in resident_nose. */
const NAMINGS = [/^(?<part>.+)[_. ](?<animal>\d+)$/, /^(?<animal>.+?)[_. ](?<part>.+)$/];

/** For each point that has an x and a y, the names of its columns. */
function pointsAmong(names: readonly string[]): Map<string, Map<string, string>> {
  const points = new Map<string, Map<string, string>>();
  for (const name of names) {
    const { point, coordinate } = COORDINATES.map((pattern) => pattern.exec(name)?.groups).find(Boolean) ?? {};
    if (point !== undefined) getOrCreate(points, point, () => new Map()).set(coordinate.toLowerCase(), name);
  }
  return new Map([...points].filter(([, columns]) => columns.has('x') && columns.has('y')));
}

/**
 * How the names of the points name their animals, if they do. Tail_1 and Tail_2 may be parts of one animal, but two noses
 * never are. Without a nose, every point must fit the naming, and each of several parts must come with each animal.
 */
function namingOf(points: readonly string[], { nose, pose }: ColumnChoices): RegExp | undefined {
  const noses = [nose, pose?.nose, ...NOSES].flatMap((name) => (name === undefined ? [] : keyOf(name)));
  return NAMINGS.find((naming) => {
    const named = points.map((point) => naming.exec(point)?.groups).filter((groups) => groups !== undefined);
    const [animals, parts] = ['animal', 'part'].map((key) => new Set(named.map((groups) => groups[key])).size);
    const noseCount = named.filter(({ part }) => noses.includes(keyOf(part))).length;
    const isGrid = named.length === points.length && named.length === animals * parts && parts > 1;
    return naming === NAMINGS[0] ? noseCount > 0 || isGrid : noseCount > 1 && animals > 1;
  });
}

async function readTracks(input: Input, choices: ColumnChoices, layout?: Layout): Promise<Tracks> {
  const { file, reading } = input;
  const table = await readTableRecording(input, choices, layout);
  const points = pointsAmong([...table.columns.keys()]);
  const naming = namingOf([...points.keys()], choices);
  const byAnimal = new Map<string, Map<string, PointColumns>>();
  for (const [point, names] of points) {
    const [x, y, z, ...likelihoods] = ['x', 'y', 'z', 'p', 'likelihood', 'score'].map((key) =>
      table.columns.get(names.get(key)!),
    );
    const { animal = naming ? LANDMARKS : '', part = point } = naming?.exec(point)?.groups ?? {};
    // A feature's name is easier to write in a program if it begins with a letter.
    const name = /^\d/.test(animal) ? `animal${animal}` : animal;
    getOrCreate(byAnimal, name, () => new Map()).set(part, { x: x!, y: y!, z, likelihood: likelihoods.find(Boolean) });
  }
  const rowCount = table.rows.length;
  const frameOfRow = framesOfRows(table);
  const frames = numberColumn(
    (row) => frameOfRow[row],
    () => file,
  );
  const animals = [...byAnimal].map(([name, parts]) => ({ name, parts, rows: inOrder(rowCount) }));
  return { ...tracksOf({ file, rowCount, frames, animals }, choices, reading), table };
}

/** Such a table stays a plain one, unless a pose option or a result's pose settings ask for pose features. */
async function recognises(input: Input, choices: ColumnChoices, layout?: Layout): Promise<boolean> {
  const options = Object.keys(POSE_OPTIONS) as (keyof typeof POSE_OPTIONS)[];
  if (!choices.pose && options.every((key) => choices[key] === undefined)) return false;
  return pointsAmong((await headerIn(input, layout))?.names ?? []).size > 0;
}

export function poseTableFormat(layout?: Layout): Format {
  return {
    endings: TABLE_ENDINGS,
    recognises: (input, choices) => recognises(input, choices, layout),
    bytesToRead: (input) => input.bytesOfCells(),
    kindInFolder: async (input, { label }) => (hasCell(await input.rows(), label) ? 'labelled' : 'pose'),
    readTracks: (input, choices) => readTracks(input, choices, layout),
    keepsTable: true,
  };
}
