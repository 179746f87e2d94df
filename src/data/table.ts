import { InputError, quote } from '../errors.js';
import type { ColumnChoices } from './dataset.js';
import { columnOf, readTable } from './delimited.js';
import { inOrder, labelAt, labelFrames, type Column, type Recording } from './recording.js';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?))? ?(Z|[+-]\d\d:?\d\d)?$/;

function timeAt(column: Column, row: number): number {
  const date = column.kind === 'text' ? ISO_DATE.exec(column.text(row)) : null;
  const time = date
    ? Date.parse(`${date[1]}T${date[2] ?? '00:00'}${date[3] ?? 'Z'}`)
    : column.kind === 'text'
      ? NaN
      : column.number(row);
  if (!Number.isNaN(time)) return time;
  const found = column.text(row) === '' ? 'is empty' : `is ${quote(column.text(row))}`;
  throw new InputError(
    `${column.place(row)}: the time ${found}. Times are all numbers, or all dates such as 2026-01-31 14:05:00.`,
  );
}

/** Gathers the rows of each trajectory. Trajectories keep the order in which they first appear. */
function group(id: Column, rowCount: number): Pick<Recording, 'names' | 'lengths' | 'rows'> {
  const indices = new Map<string, number>();
  const lengths: number[] = [];
  const owners = inOrder(rowCount).map((row) => {
    const name = id.text(row);
    if (name === '') throw new InputError(`${id.place(row)}: the trajectory's name is empty.`);
    if (!indices.has(name)) indices.set(name, lengths.push(0) - 1);
    lengths[indices.get(name)!]++;
    return indices.get(name)!;
  });
  let total = 0;
  const next = lengths.map((length) => (total += length) - length);
  const rows = new Int32Array(rowCount);
  owners.forEach((owner, row) => (rows[next[owner]++] = row));
  return { names: [...indices.keys()], lengths, rows };
}

/** Puts each trajectory's rows in order of time, and returns a note if a time stands twice. */
function sortByTime({ lengths, rows }: Pick<Recording, 'lengths' | 'rows'>, time: Column): string[] {
  const times = new Float64Array(rows.length).map((_, row) => timeAt(time, row));
  let repeated: number | undefined;
  let start = 0;
  for (const length of lengths) {
    const own = rows.subarray(start, (start += length)).sort((a, b) => times[a] - times[b] || a - b);
    repeated ??= own.find((row, i) => i > 0 && times[row] === times[own[i - 1]]);
  }
  if (repeated === undefined) return [];
  return [
    `${time.place(repeated)}: the time ${quote(time.text(repeated))} stands twice in one trajectory. Such rows keep ` +
      'their order in the file. If they belong to different trajectories, name the column that says so with --id.',
  ];
}

/** Reads a table with a row for each frame. */
export async function readTableRecording(file: string, { id, time, label }: ColumnChoices): Promise<Recording> {
  const table = await readTable(file, [id, time]);
  const [idColumn, timeColumn, labelColumn] = Object.entries({ '--id': id, '--time': time, '--label': label }).map(
    ([option, name]) => (name === undefined ? undefined : columnOf(table, name, option)),
  );
  const grouped = idColumn
    ? group(idColumn, table.rowCount)
    : { lengths: [table.rowCount], rows: inOrder(table.rowCount) };
  const notes = timeColumn ? sortByTime(grouped, timeColumn) : [];
  const recording = { file, ...grouped, columns: table.columns, time: timeColumn, notes };
  return { ...recording, labels: labelColumn && labelFrames(recording, (_, row) => labelAt(labelColumn, row)) };
}
