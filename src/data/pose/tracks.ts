// Reads the CSV files of DeepLabCut and SLEAP.
import { InputError, plural, quote } from '../../errors.js';
import { isMissing } from '../read/cells.js';
import type { Reading, Rows } from '../read/rows.js';
import { columnOf, readTable, type Table } from '../read/table.js';
import { inOrder, type Column } from '../recording.js';

/** NaN where the point is missing. */
export interface Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export interface Tracks {
  readonly file: string;
  /** The number of the first frame. None is left out after it. */
  readonly first: number;
  readonly frames: number;
  /** By animal and then by body part. Points that are never seen are not here. */
  readonly animals: ReadonlyMap<string, ReadonlyMap<string, Point>>;
}

/** DeepLabCut's name for the owner of points that belong to no animal. */
export const LANDMARKS = 'single';
const MOST_FRAMES = 50_000_000;

const rowNamed = ({ head }: Rows, name: string): number =>
  head.findIndex((cells) => cells.some((cell) => cell.toLowerCase() === name));
const sleapRow = ({ head }: Rows): number =>
  head.findIndex(
    (cells) => cells.includes('frame_idx') && cells.includes('track') && cells.some((cell) => cell.endsWith('.x')),
  );
const isDeepLabCut = (rows: Rows): boolean =>
  rowNamed(rows, 'bodyparts') >= 0 && rowNamed(rows, 'coords') > rowNamed(rows, 'bodyparts');

export const isPose = (rows: Rows): boolean => isDeepLabCut(rows) || sleapRow(rows) >= 0;

function numberAt(column: Column, row: number): number {
  const number = column.number(row);
  if (!Number.isNaN(number) || isMissing(column.text(row))) return number;
  throw new InputError(`${column.place(row)}: found ${quote(column.text(row))} in a column of numbers. Correct it.`);
}

function frameAt(column: Column, row: number): number {
  const frame = column.number(row);
  if (Number.isInteger(frame) && frame >= 0 && frame < MOST_FRAMES) return frame;
  throw new InputError(`${column.place(row)}: ${quote(column.text(row))} is not the number of a frame.`);
}

/** The rows of one animal, and the prefix of its columns. */
interface Animal {
  readonly name: string;
  readonly rows: Int32Array;
  readonly parts: ReadonlyMap<string, string>;
}

function tracksOf(
  table: Table,
  index: Column,
  animals: readonly Animal[],
  start: number | undefined,
  least: number,
  notes: string[],
): Tracks {
  const { file } = table;
  const numbers = inOrder(table.rowCount).map((row) => frameAt(index, row));
  const first = start ?? numbers.reduce((a, b) => Math.min(a, b));
  const frames = numbers.reduce((a, b) => Math.max(a, b)) - first + 1;
  const unseen: string[] = [];
  function pointsOf({ name, rows, parts }: Animal): [string, Point][] {
    const taken = new Uint8Array(frames);
    const twice = rows.find((row) => taken[numbers[row] - first]++ > 0);
    if (twice !== undefined) {
      const advice =
        name === '' ? ' Without tracking, animals cannot be told apart: run the tracker, and export again.' : '';
      throw new InputError(`${index.place(twice)}: a second row for frame ${numbers[twice]}.${advice}`);
    }
    return [...parts].flatMap(([part, prefix]): [string, Point][] => {
      const [xs, ys] = ['x', 'y'].map((axis) => columnOf(table, `${prefix}.${axis}`, 'a coordinate'));
      const likelihood = table.columns.get(`${prefix}.likelihood`) ?? table.columns.get(`${prefix}.score`);
      const [x, y] = [0, 1].map(() => new Float64Array(frames).fill(NaN));
      for (const row of rows) {
        const [a, b] = [numberAt(xs, row), numberAt(ys, row)];
        // A point that a person placed has no likelihood.
        if (
          Number.isNaN(a + b) ||
          (a === 0 && b === 0) ||
          (least > 0 && likelihood && numberAt(likelihood, row) < least)
        )
          continue;
        [x[numbers[row] - first], y[numbers[row] - first]] = [a, b];
      }
      if (!x.every(Number.isNaN)) return [[part, { x, y }]];
      unseen.push(`${name} ${part}`.trim());
      return [];
    });
  }
  const seen = animals
    .map((animal) => [animal.name, new Map(pointsOf(animal))] as const)
    .filter(([, points]) => points.size > 0);
  if (unseen.length > 0) notes.push(`${file}: left out, as they are never seen: ${unseen.map(quote).join(', ')}.`);
  if (!seen.some(([name]) => name !== LANDMARKS))
    throw new InputError(`${file} has no point of any animal${least > 0 ? ' above --min-likelihood' : ''}.`);
  if ([...table.columns.keys()].some((name) => name.endsWith('.z')))
    notes.push(`Warning: ${file}: features use x and y, and leave z out.`);
  return { file, first, frames, animals: new Map(seen) };
}

async function readDeepLabCut(rows: Rows, least: number, reading: Reading): Promise<Tracks> {
  const [individuals = [], parts, coords] = ['individuals', 'bodyparts', 'coords'].map(
    (name) => rows.head[rowNamed(rows, name)],
  );
  const prefixes = parts.map((part, i) => `${individuals[i] ?? ''} ${part}`.trim());
  const columns = [...coords.keys()].filter((i) => /^(x|y|z|likelihood)$/.test(coords[i]));
  const names = coords.map((coord, i) =>
    columns.includes(i) ? `${prefixes[i]}.${coord}` : /^coords$/i.test(coord) ? 'frame' : '',
  );
  const table = await readTable(rows, { row: rowNamed(rows, 'coords'), names }, reading, () => false);
  const animals = [...new Set(columns.map((i) => individuals[i] ?? ''))].map((name) => ({
    name,
    rows: inOrder(table.rowCount),
    parts: new Map(columns.filter((i) => (individuals[i] ?? '') === name).map((i) => [parts[i], prefixes[i]])),
  }));
  return tracksOf(table, columnOf(table, 'frame', 'the first column'), animals, undefined, least, reading.notes);
}

async function readSleap(rows: Rows, least: number, reading: Reading): Promise<Tracks> {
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
    (byTrack.get(name) ?? byTrack.set(name, []).get(name)!).push(i);
  }
  if (byTrack.size > 1 && byTrack.has('')) {
    reading.notes.push(`${rows.file}: left out ${plural(byTrack.get('')!.length, 'row')} without a track.`);
    byTrack.delete('');
  }
  const animals = [...byTrack].map(([name, own]) => ({ name, rows: Int32Array.from(own), parts }));
  return tracksOf(table, columnOf(table, 'frame_idx', 'SLEAP'), animals, 0, least, reading.notes);
}

/** A point is missing if it is empty, at (0, 0), or less likely than `least`. */
export function readTracks(rows: Rows, least: number, reading: Reading): Promise<Tracks> {
  return (isDeepLabCut(rows) ? readDeepLabCut : readSleap)(rows, least, reading);
}
