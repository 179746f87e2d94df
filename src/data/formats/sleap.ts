// The analysis CSV of SLEAP.
import type { ColumnChoices } from '../columns.js';
import type { PointColumns } from '../pose/from-table.js';
import { tracksOfInstances } from '../pose/sleap.js';
import type { Tracks } from '../pose/tracks.js';
import { isMissing } from '../read/cells.js';
import type { Input } from '../read/input.js';
import type { Rows } from '../read/rows.js';
import { columnOf, readTable } from '../read/table.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const headerRow = ({ head }: Rows): number =>
  head.findIndex(
    (cells) => cells.includes('frame_idx') && cells.includes('track') && cells.some((cell) => cell.endsWith('.x')),
  );

async function readTracks(input: Input, choices: ColumnChoices): Promise<Tracks> {
  const { file, reading } = input;
  const rows = await input.rows();
  const row = headerRow(rows);
  const names = rows.head[row];
  const table = await readTable(rows, { row, names }, reading, (name) => name === 'track');
  const { columns, rowCount } = table;
  function pointOf(part: string): PointColumns {
    const [x, y] = ['x', 'y'].map((axis) => columnOf(table, `${part}.${axis}`, 'a coordinate'));
    return {
      x,
      y,
      z: columns.get(`${part}.z`),
      likelihood: columns.get(`${part}.likelihood`) ?? columns.get(`${part}.score`),
    };
  }
  const parts = names.filter((name) => name.endsWith('.x')).map((name) => name.slice(0, -2));
  const track = columnOf(table, 'track', 'SLEAP');
  const score = columns.get('instance.score');
  const instances = {
    file,
    rowCount,
    frames: columnOf(table, 'frame_idx', 'SLEAP'),
    parts: new Map(parts.map((part) => [part, pointOf(part)])),
    trackOf: (at: number) => (isMissing(track.text(at)) ? '' : track.text(at)),
    isByPerson: (at: number) => score !== undefined && Number.isNaN(score.number(at)),
  };
  return tracksOfInstances(instances, choices, reading);
}

export const sleap: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input) => headerRow(await input.rows()) >= 0,
  bytesToRead: (input) => input.bytesOfCells(),
  readTracks,
};
