// Labels in a file of their own, with one for each frame or each trajectory.
import { InputError, plural } from '../../errors.js';
import { countIn, UNLABELLED } from '../../objective/objective.js';
import type { ColumnChoices } from '../dataset.js';
import { readNpy, shapeText } from '../read/npy.js';
import type { Reading, Rows } from '../read/rows.js';
import { columnOf, readPlainTable, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { clockOf, inOrder, labelFrames, numberColumn, type Column, type Recording } from '../recording.js';
import type { Spelling } from './spelling.js';

function mismatch(found: string, { file, lengths, rows }: Recording): InputError {
  const counts = `${plural(lengths.length, 'trajectory', 'trajectories')} and ${plural(rows.length, 'frame')}`;
  return new InputError(`${found}, but ${file} has ${counts}. Give one label for each trajectory, or for each frame.`);
}

function spread(labelAt: (index: number) => number, count: number, recording: Recording): Uint8Array | undefined {
  if (count === recording.rows.length) return labelFrames(recording, (_, row) => labelAt(row));
  return count === recording.lengths.length ? labelFrames(recording, labelAt) : undefined;
}

export async function labelsFromNpy(file: string, recording: Recording, spelling: Spelling): Promise<Uint8Array> {
  const { shape, at } = await readNpy(file);
  const [count = 0, width = 1, ...rest] = shape;
  const { lengths, rows } = recording;
  const fits =
    rest.every((length) => length === 1) &&
    (width === 1 || (count === lengths.length && lengths.every((length) => length === width)));
  const column = numberColumn(
    (i) => at(Math.floor(i / width), i % width, 0),
    (i) => `${file}, element [${shape.length > 1 ? `${Math.floor(i / width)}, ${i % width}` : i}]`,
  );
  const labelAt = (i: number): number => spelling.at(column, i);
  // A trajectories×frames array is in the order of time, whatever the order of the rows in the data file.
  const labels =
    fits &&
    (width > 1 ? new Uint8Array(rows.length).map((_, frame) => labelAt(frame)) : spread(labelAt, count, recording));
  if (!labels) throw mismatch(`${file} has the shape ${shapeText(shape)}`, recording);
  return labels;
}

/** For each frame, the row that has the name of its trajectory, its time, or both. −1 where there is none. */
function join({ rowCount }: Table, labels: Column, recording: Recording, ids?: Column, time?: Column): Int32Array {
  const times = time && timesOf(time, inOrder(rowCount)).values;
  const rowOf = new Map<string, number>();
  for (let row = 0; row < rowCount; row++) {
    const key = `${times?.[row]} ${ids?.text(row)}`;
    if (rowOf.has(key)) {
      throw new InputError(
        `${labels.place(row)}: a second label for the same ${time ? 'frame' : 'trajectory'}. To label frames, both files need the --time column.`,
      );
    }
    rowOf.set(key, row);
  }
  const own = time && clockOf(recording).values;
  const owners = recording.lengths.flatMap((length, i) =>
    Array<string | undefined>(length).fill(ids && recording.names![i]),
  );
  return recording.rows.map((_, frame) => rowOf.get(`${own?.[frame]} ${owners[frame]}`) ?? -1);
}

export async function labelsFromTable(
  rows: Rows,
  recording: Recording,
  { id, time, label }: ColumnChoices,
  spelling: Spelling,
  reading: Reading,
): Promise<Uint8Array> {
  const { file } = rows;
  const table = await readPlainTable(rows, reading, [id, time, label]);
  const candidates = [...table.columns.keys()].filter((name) => name !== id && name !== time);
  if (label === undefined && candidates.length !== 1)
    throw new InputError(
      `${file} has ${plural(candidates.length, 'column')} that could hold the labels. Name one with --label.`,
    );
  const column = columnOf(table, label ?? candidates[0], '--label');
  const labelAt = (row: number): number => (row < 0 ? UNLABELLED : spelling.at(column, row));
  const ids = id !== undefined && recording.names ? table.columns.get(id) : undefined;
  const times = time !== undefined && recording.clock ? table.columns.get(time) : undefined;
  if (ids || times) {
    const found = join(table, column, recording, ids, times);
    const lacking = countIn(
      Uint8Array.from(found, (row) => Number(row < 0)),
      1,
    );
    const unused = table.rowCount - new Set(found).size + Number(lacking > 0);
    if (lacking === found.length)
      throw new InputError(`No row of ${file} has the --id and --time of a frame in ${recording.file}.`);
    if (lacking > 0)
      reading.notes.push(
        `Warning: ${file} has no row for ${plural(lacking, 'frame')} of ${recording.file}. They are unlabelled.`,
      );
    if (unused > 0)
      reading.notes.push(`Warning: ${file} has ${plural(unused, 'row')} that no frame of ${recording.file} matches.`);
    return Uint8Array.from(found, labelAt);
  }
  // In a file of one column, an empty label is a blank line.
  const byLine = (): Uint8Array | undefined => {
    const rowAt = new Int32Array(table.depth).fill(-1);
    for (let row = 0; row < table.rowCount; row++) rowAt[table.depthOf(row)] = row;
    return table.columns.size === 1 ? spread((i) => labelAt(rowAt[i]), table.depth, recording) : undefined;
  };
  const labels = spread(labelAt, table.rowCount, recording) ?? byLine();
  if (!labels) throw mismatch(`${file} has ${plural(table.rowCount, 'label')} below its header`, recording);
  return labels;
}
