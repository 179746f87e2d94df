// Labels in a file beside the data, with one for each frame or each trajectory.
import { InputError, plural } from '../../base/errors.js';
import { countIn, UNLABELLED } from '../../objective/objective.js';
import type { ColumnChoices } from '../columns.js';
import type { Reading } from '../read/reading.js';
import { columnOf, keyOf, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, labelFrames, timesAsWritten, type Column, type Recording } from '../recording.js';
import { isAtAnotherRate, NO_ROW, rowsHeld } from './held.js';
import { timesFor } from './marking.js';
import type { Spelling } from './spelling.js';

/** The key of the column that holds the times in a table of labels, if no option names it. */
const TIME = /^((recording)?time|times|timesec|timeseconds|seconds)$/;

export function mismatch(found: string, { file, lengths, rows }: Recording): InputError {
  const counts = `${plural(lengths.length, 'trajectory', 'trajectories')} and ${plural(rows.length, 'frame')}`;
  return new InputError(`${found}, but ${file} has ${counts}. Give one label for each trajectory, or for each frame.`);
}

/** Labels the frames from `count` labels, if that is one for each frame or one for each trajectory. */
export function spread(
  labelAt: (index: number) => number,
  count: number,
  recording: Recording,
): Uint8Array | undefined {
  if (count === recording.rows.length) return labelFrames(recording, (_, row) => labelAt(row));
  return count === recording.lengths.length ? labelFrames(recording, labelAt) : undefined;
}

/** For each frame, the row that has the name of its trajectory, its time, or both. It is `NO_ROW` where there is none. */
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
  const frameTimes = time && timesAsWritten(recording);
  const owners = recording.lengths.flatMap((length, i) =>
    Array<string | undefined>(length).fill(ids && recording.names![i]),
  );
  return recording.rows.map((_, frame) => rowOf.get(`${frameTimes?.[frame]} ${owners[frame]}`) ?? NO_ROW);
}

/** For each frame, the row that holds at its time. Returns undefined if the rows are not at another rate than the frames. */
function heldRows(
  table: Table,
  timeName: string,
  recording: Recording,
  { ids, isJoined, fps }: { ids?: Column; isJoined: boolean; fps?: number },
  { notes }: Reading,
): Int32Array | undefined {
  const { file, rowCount } = table;
  // Without a time column in common, a row for each frame or each trajectory is taken in its order.
  if (!isJoined && [recording.rows.length, recording.lengths.length].includes(rowCount)) return undefined;
  if (recording.lengths.length > 1 && !ids && !isJoined) return undefined;
  const { kind, values } = timesOf(table.columns.get(timeName)!, inOrder(rowCount));
  const frameTimes = isJoined
    ? timesAsWritten(recording)
    : timesFor(recording, kind === 'numbers' ? 'seconds' : kind, fps, file, notes);
  if (isJoined && !isAtAnotherRate(values, frameTimes)) return undefined;
  const found = rowsHeld(values, frameTimes, recording, ids);
  notes.push(
    `${file} has ${plural(rowCount, 'row')} for ${plural(found.length, 'frame')}. Each row holds from its time until the next.`,
  );
  const lacking = found.filter((row) => row === NO_ROW).length;
  if (lacking > 0)
    notes.push(
      `Warning: ${plural(lacking, 'frame')} of ${recording.file} lie outside the times of ${file}. They are unlabelled.`,
    );
  return found;
}

export function labelsFromTable(
  table: Table,
  recording: Recording,
  { id, time, label, fps }: ColumnChoices,
  spelling: Spelling,
  reading: Reading,
): Uint8Array {
  const { file } = table;
  const others = [...table.columns.keys()].filter((name) => name !== id && name !== time);
  const timeName = table.columns.has(time!)
    ? time
    : others.find((name) => name !== label && others.length > 1 && TIME.test(keyOf(name)));
  const candidates = others.filter((name) => name !== timeName);
  if (label === undefined && candidates.length !== 1)
    throw new InputError(
      `${file} has ${plural(candidates.length, 'column')} that could hold the labels. Name one with --label.`,
    );
  const column = columnOf(table, label ?? candidates[0], '--label');
  const labelAt = (row: number): number => (row === NO_ROW ? UNLABELLED : spelling.at(column, row));
  const ids = id !== undefined && recording.names ? table.columns.get(id) : undefined;
  const times = time !== undefined && recording.clock ? table.columns.get(time) : undefined;
  const held =
    timeName === undefined
      ? undefined
      : heldRows(table, timeName, recording, { ids, isJoined: times !== undefined, fps }, reading);
  if (held) return Uint8Array.from(held, labelAt);
  if (ids || times) {
    const found = join(table, column, recording, ids, times);
    const lacking = countIn(
      Uint8Array.from(found, (row) => Number(row === NO_ROW)),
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
    const rowAt = new Int32Array(table.depth).fill(NO_ROW);
    for (let row = 0; row < table.rowCount; row++) rowAt[table.depthOf(row)] = row;
    return table.columns.size === 1 ? spread((i) => labelAt(rowAt[i]), table.depth, recording) : undefined;
  };
  const labels = spread(labelAt, table.rowCount, recording) ?? byLine();
  if (!labels) throw mismatch(`${file} has ${plural(table.rowCount, 'label')} below its header`, recording);
  return labels;
}
