import { InputError, plural } from '../errors.js';
import type { ColumnChoices } from './dataset.js';
import { columnOf, readTable } from './delimited.js';
import { isNpy, readNpy, shapeText } from './npy.js';
import { labelAt, labelFrames, numberColumn, type Column, type Recording } from './recording.js';

function mismatch(found: string, { file, lengths, rows }: Recording): InputError {
  const counts = `${plural(lengths.length, 'trajectory', 'trajectories')} and ${plural(rows.length, 'frame')}`;
  return new InputError(`${found}, but ${file} has ${counts}. Give one label for each trajectory, or for each frame.`);
}

function spread(column: Column, count: number, recording: Recording): Uint8Array | undefined {
  if (count === recording.rows.length) return labelFrames(recording, (_, row) => labelAt(column, row));
  if (count === recording.lengths.length) return labelFrames(recording, (trajectory) => labelAt(column, trajectory));
  return undefined;
}

async function fromNpy(file: string, recording: Recording): Promise<Uint8Array> {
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
  // A trajectories×frames array is in the order of time, whatever the order of the rows in the data file.
  const labels =
    width > 1
      ? fits && new Uint8Array(rows.length).map((_, frame) => labelAt(column, frame))
      : fits && spread(column, count, recording);
  if (!labels) throw mismatch(`${file} has the shape ${shapeText(shape)}`, recording);
  return labels;
}

/** Finds each frame's label by the name of its trajectory, by its time, or by both. */
function join(
  file: string,
  labels: Column,
  count: number,
  recording: Recording,
  ids?: Column,
  times?: Column,
): Uint8Array {
  const keyOf = (name: string | undefined, clock: Column | undefined, row: number): string => {
    const time = times && clock && (clock.kind === 'numbers' ? clock.number(row) : clock.text(row));
    return [...(ids ? [`trajectory ${JSON.stringify(name)}`] : []), ...(times ? [`time ${time}`] : [])].join(', ');
  };
  const rowOf = new Map<string, number>();
  for (let row = 0; row < count; row++) {
    const key = keyOf(ids?.text(row), times, row);
    if (rowOf.has(key)) {
      throw new InputError(
        `${labels.place(row)}: a second label for ${key}. To label frames, both files need the --time column.`,
      );
    }
    rowOf.set(key, row);
  }
  return labelFrames(recording, (trajectory, row) => {
    const key = keyOf(recording.names?.[trajectory], recording.time, row);
    if (!rowOf.has(key)) throw new InputError(`${file} has no label for ${key} of ${recording.file}.`);
    return labelAt(labels, rowOf.get(key)!);
  });
}

async function fromTable(file: string, recording: Recording, { id, time, label }: ColumnChoices): Promise<Uint8Array> {
  const table = await readTable(file, [id, time]);
  const candidates = [...table.columns.keys()].filter((name) => name !== id && name !== time);
  if (label === undefined && candidates.length !== 1) {
    throw new InputError(
      `${file} has ${plural(candidates.length, 'column')} that could hold the labels. Name one with --label.`,
    );
  }
  const column = columnOf(table, label ?? candidates[0], '--label');
  const ids = id !== undefined && recording.names ? table.columns.get(id) : undefined;
  const times = time !== undefined && recording.time ? table.columns.get(time) : undefined;
  if (ids || times) return join(file, column, table.rowCount, recording, ids, times);
  const labels = spread(column, table.rowCount, recording);
  if (!labels) throw mismatch(`${file} has ${plural(table.rowCount, 'label')} below its header`, recording);
  return labels;
}

/** Reads labels that stand in a file of their own, and gives one for each frame of the recording. */
export function readLabels(file: string, recording: Recording, choices: ColumnChoices): Promise<Uint8Array> {
  return isNpy(file) ? fromNpy(file, recording) : fromTable(file, recording, choices);
}
