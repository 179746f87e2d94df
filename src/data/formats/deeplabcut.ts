// The CSV files of DeepLabCut, for one animal or several.
import { tracksOf } from '../pose/from-table.js';
import type { Tracks } from '../pose/tracks.js';
import type { Input } from '../read/input.js';
import type { Rows } from '../read/rows.js';
import { columnOf, readTable } from '../read/table.js';
import { inOrder } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const rowNamed = ({ head }: Rows, name: string): number =>
  head.findIndex((cells) => cells.some((cell) => cell.toLowerCase() === name));

async function readTracks(input: Input, least: number): Promise<Tracks> {
  const { reading } = input;
  const rows = await input.rows();
  const [individuals = [], parts, coords] = ['individuals', 'bodyparts', 'coords'].map(
    (name) => rows.head[rowNamed(rows, name)],
  );
  const prefixes = parts.map((part, i) => `${individuals[i] ?? ''} ${part}`.trim());
  const columns = [...coords.keys()].filter((i) => /^(x|y|z|likelihood)$/.test(coords[i]));
  const names = coords.map((coord, i) => {
    if (columns.includes(i)) return `${prefixes[i]}.${coord}`;
    return /^coords$/i.test(coord) ? 'frame' : '';
  });
  const table = await readTable(rows, { row: rowNamed(rows, 'coords'), names }, reading, () => false);
  const animals = [...new Set(columns.map((i) => individuals[i] ?? ''))].map((name) => ({
    name,
    rows: inOrder(table.rowCount),
    parts: new Map(columns.filter((i) => (individuals[i] ?? '') === name).map((i) => [parts[i], prefixes[i]])),
  }));
  return tracksOf(table, columnOf(table, 'frame', 'the first column'), animals, undefined, least, reading.notes);
}

export const deepLabCut: Format = {
  endings: TABLE_ENDINGS,
  async recognises(input) {
    const rows = await input.rows();
    return rowNamed(rows, 'bodyparts') >= 0 && rowNamed(rows, 'coords') > rowNamed(rows, 'bodyparts');
  },
  bytesToRead: (input) => input.bytesOfCells(),
  readTracks,
};
