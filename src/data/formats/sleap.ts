// The analysis CSV of SLEAP.
import { plural } from '../../base/errors.js';
import { getOrCreate } from '../../base/objects.js';
import { tracksOf } from '../pose/from-table.js';
import type { Tracks } from '../pose/tracks.js';
import { isMissing } from '../read/cells.js';
import type { Input } from '../read/input.js';
import type { Rows } from '../read/rows.js';
import { columnOf, readTable } from '../read/table.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const sleapRow = ({ head }: Rows): number =>
  head.findIndex(
    (cells) => cells.includes('frame_idx') && cells.includes('track') && cells.some((cell) => cell.endsWith('.x')),
  );

async function readTracks(input: Input, least: number): Promise<Tracks> {
  const { reading } = input;
  const rows = await input.rows();
  const row = sleapRow(rows);
  const names = rows.head[row];
  const table = await readTable(rows, { row, names }, reading, (name) => name === 'track');
  const track = columnOf(table, 'track', 'SLEAP');
  const parts = new Map(
    names.filter((name) => name.endsWith('.x')).map((name) => [name.slice(0, -2), name.slice(0, -2)]),
  );
  const byTrack = new Map<string, number[]>();
  for (let i = 0; i < table.rowCount; i++) {
    const name = isMissing(track.text(i)) ? '' : track.text(i);
    getOrCreate(byTrack, name, () => []).push(i);
  }
  if (byTrack.size > 1 && byTrack.has('')) {
    reading.notes.push(`${rows.file}: left out ${plural(byTrack.get('')!.length, 'row')} without a track.`);
    byTrack.delete('');
  }
  const animals = [...byTrack].map(([name, ofTrack]) => ({ name, rows: Int32Array.from(ofTrack), parts }));
  return tracksOf(table, columnOf(table, 'frame_idx', 'SLEAP'), animals, 0, least, reading.notes);
}

export const sleap: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input) => sleapRow(await input.rows()) >= 0,
  bytesToRead: (input) => input.bytesOfCells(),
  readTracks,
};
