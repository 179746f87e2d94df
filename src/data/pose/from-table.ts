// Turns the columns of a table into tracks.
import { InputError, quote } from '../../base/errors.js';
import { isMissing } from '../read/cells.js';
import { columnOf, type Table } from '../read/table.js';
import { inOrder, type Column } from '../recording.js';
import { LANDMARKS, type Point, type Tracks } from './tracks.js';

const MOST_FRAMES = 50_000_000;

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

/** A point is missing if it is empty, at (0, 0), or less likely than `least`. */
export function tracksOf(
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
    const twice = rows.find((row) => {
      const isTaken = taken[numbers[row] - first] === 1;
      taken[numbers[row] - first] = 1;
      return isTaken;
    });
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
        const a = numberAt(xs, row);
        const b = numberAt(ys, row);
        // A point that a person placed has no likelihood.
        if (
          Number.isNaN(a + b) ||
          (a === 0 && b === 0) ||
          (least > 0 && likelihood && numberAt(likelihood, row) < least)
        )
          continue;
        x[numbers[row] - first] = a;
        y[numbers[row] - first] = b;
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
