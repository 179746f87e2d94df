import { basename } from 'node:path';
import { InputError, plural, quote } from '../errors.js';
import { isMissing } from './cells.js';
import {
  featureOf,
  LARGEST_VALUE,
  sharedArray,
  startsOf,
  trajectoryOf,
  type ColumnChoices,
  type Dataset,
  type Feature,
} from './dataset.js';
import { columnOf } from './delimited.js';
import type { Column, Recording } from './recording.js';

/** A text column with more values than this is a name or a date, not a category. */
const MAX_TEXTS = 200;

function valueAt(column: Column, row: number): number {
  const value = column.number(row);
  if (Math.abs(value) <= LARGEST_VALUE) return value;
  const text = column.text(row);
  const fault = isMissing(text)
    ? `the value is missing${text === '' ? '' : ` (${text})`}. Fill it in`
    : Number.isNaN(value)
      ? `found ${quote(text)} in a column of numbers. Correct it`
      : `${text} is too large; the limit is ${LARGEST_VALUE}. Correct it`;
  throw new InputError(`${column.place(row)}: ${fault}, or leave the column out with --ignore.`);
}

/** The columns that become features, and notes on those that do not. */
function choose(
  recordings: readonly Recording[],
  choices: ColumnChoices,
  ignore: readonly string[],
): { names: string[]; notes: string[] } {
  const all = new Map(recordings.flatMap(({ columns }) => [...columns]));
  for (const name of ignore) columnOf({ file: recordings[0].file, columns: all }, name, '--ignore');
  if (choices.label !== undefined && choices.features?.includes(choices.label) && all.has(choices.label)) {
    throw new InputError(`${quote(choices.label)} is the label, so it cannot be in --features too.`);
  }
  if (choices.features) return { names: choices.features.filter((name) => !ignore.includes(name)), notes: [] };
  const spoken = [choices.id, choices.time, choices.label, ...ignore];
  const free = [...all.keys()].filter((name) => !spoken.includes(name));
  const names = free.filter((name) => recordings.some(({ columns }) => columns.get(name)?.kind === 'numbers'));
  const leftOut = free.filter((name) => !names.includes(name));
  return {
    names,
    notes: leftOut.length === 0 ? [] : [`Left out, as they hold no numbers: ${leftOut.map(quote).join(', ')}.`],
  };
}

/** Names trajectories by their id, adding the file's name where that is needed to tell them apart. */
function nameTrajectories(recordings: readonly Recording[]): string[] {
  const styles = [
    (file: string, name?: string): string => name ?? basename(file),
    (file: string, name?: string): string => (name === undefined ? basename(file) : `${basename(file)}:${name}`),
    (file: string, name?: string): string => (name === undefined ? file : `${file}:${name}`),
  ];
  const namings = styles.map((style) =>
    recordings.flatMap(({ file, names = [undefined] }) => names.map((name) => style(file, name))),
  );
  return namings.find((names) => new Set(names).size === names.length) ?? namings[2];
}

/** Joins files into one data set in shared memory, matching their columns by name. */
export function assemble(
  recordings: readonly Recording[],
  choices: ColumnChoices,
  ignore: readonly string[] = [],
): Dataset {
  const [first] = recordings;
  const source =
    recordings.length === 1 ? first.file : `${first.file} and ${plural(recordings.length - 1, 'more file')}`;
  const files = { features: [], starts: startsOf(recordings.map(({ rows }) => rows.length)) };
  const frames = files.starts[recordings.length];

  function fill<T extends Float64Array | Int32Array>(
    out: T,
    reader: (recording: Recording, index: number) => (row: number) => number,
  ): T {
    recordings.forEach((recording, i) => {
      const read = reader(recording, i);
      for (let frame = 0; frame < recording.rows.length; frame++)
        out[files.starts[i] + frame] = read(recording.rows[frame]);
    });
    return out;
  }

  function featuresOf(name: string): Feature[] {
    const columns = recordings.map((recording) =>
      columnOf(recording, name, choices.features ? 'a feature' : 'which another file has'),
    );
    const column = (read: (from: Column, row: number) => number): Float64Array =>
      fill(sharedArray<Float64Array>(Float64Array, frames), (_, i) => (row) => read(columns[i], row));
    if (columns.some(({ kind }) => kind !== 'text')) return [featureOf({ column: name }, column(valueAt))];
    const texts = new Set(recordings.flatMap(({ rows }, i) => Array.from(rows, (row) => columns[i].text(row))));
    if (texts.size > MAX_TEXTS) {
      throw new InputError(
        `${source}: column ${quote(name)} holds ${texts.size} different texts. A text feature may hold at most ${MAX_TEXTS}.`,
      );
    }
    return [...texts].sort().map((value) =>
      featureOf(
        { column: name, value },
        column((from, row) => Number(from.text(row) === value)),
      ),
    );
  }

  const { names, notes } = choose(recordings, choices, ignore);
  if (names.length === 0 && !choices.features)
    throw new InputError(`${source} has no column of numbers to use as a feature. ${notes.join(' ')}`.trim());
  const labels = recordings.every((recording) => recording.labels)
    ? sharedArray<Uint8Array>(Uint8Array, frames)
    : undefined;
  recordings.forEach((recording, i) => labels?.set(recording.labels!, files.starts[i]));
  const rows = fill(new Int32Array(frames), (_, i) => (row) => files.starts[i] + row);
  return {
    features: names.flatMap(featuresOf),
    starts: startsOf(recordings.flatMap(({ lengths }) => lengths)),
    labels,
    names: nameTrajectories(recordings),
    rows,
    times: timesOf(
      recordings.map(({ time }) => time),
      files.starts,
      rows,
    ),
    columns: { ...choices, features: names },
    source,
    notes: [...recordings.flatMap((recording) => recording.notes ?? []), ...notes],
  };
}

/** Apart from `assemble`, so that the data set keeps only the time columns of its files alive. */
function timesOf(columns: readonly (Column | undefined)[], starts: Int32Array, rows: Int32Array): Dataset['times'] {
  if (!columns.every((column) => column !== undefined)) return undefined;
  return (frame) => {
    const file = trajectoryOf({ features: [], starts }, frame);
    return columns[file].text(rows[frame] - starts[file]);
  };
}
