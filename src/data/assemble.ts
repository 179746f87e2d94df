import { basename } from 'node:path';
import { InputError, plural, quote, suggest } from '../base/errors.js';
import { UNLABELLED } from '../objective/objective.js';
import type { ColumnChoices } from './columns.js';
import {
  featureOf,
  LARGEST_VALUE,
  sharedArray,
  startsOf,
  trajectoryOf,
  type Dataset,
  type Feature,
} from './dataset.js';
import { Gaps } from './fill.js';
import { markLostFrames } from './lost.js';
import { isMissing } from './read/cells.js';
import { checkRoom, type Reading } from './read/reading.js';
import { columnOf } from './read/table.js';
import { clockOf, type Clock, type Column, type Recording } from './recording.js';
import { remarksOn } from './remarks.js';

/** A text column with more values than this is a name or a date, not a category. */
const MAX_TEXTS = 200;

/** NaN if it is missing. */
export function valueAt(column: Column, row: number): number {
  const value = column.number(row);
  if (Math.abs(value) <= LARGEST_VALUE || isMissing(column.text(row))) return value;
  const text = column.text(row);
  const fault = Number.isNaN(value)
    ? `found ${quote(text)} in a column of numbers`
    : `${text} is too large; the limit is ${LARGEST_VALUE}`;
  throw new InputError(`${column.place(row)}: ${fault}. Correct it, or leave the column out with --ignore.`);
}

/** Copies the values of some rows to the start of `out`. */
function copyValues(column: Column, rows: Int32Array, out: Float64Array): void {
  const { values } = column;
  for (let frame = 0; frame < rows.length; frame++) {
    const row = rows[frame];
    out[frame] = values && Math.abs(values[row]) <= LARGEST_VALUE ? values[row] : valueAt(column, row);
  }
}

/** The columns that become features. Each of the others gets its reason in `notes`. */
function choose(
  recordings: readonly Recording[],
  choices: ColumnChoices,
  ignore: readonly string[],
  notes: string[],
): string[] {
  const all = [...new Set(recordings.flatMap(({ columns }) => [...columns.keys()]))];
  const unknown = ignore.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${recordings[0].file} has no column ${quote(unknown)} (--ignore). ${suggest(unknown, all)}`);
  if (choices.label !== undefined && choices.features?.includes(choices.label) && all.includes(choices.label))
    throw new InputError(`${quote(choices.label)} is the label, so it cannot be in --features too.`);
  if (choices.features) return [...new Set(choices.features)].filter((name) => !ignore.includes(name));
  function reasonAgainst(name: string): string | undefined {
    const kinds = recordings.map(({ columns }) => columns.get(name)?.kind);
    if (ignore.includes(name)) return 'by --ignore';
    if (choices.pose && kinds.includes(undefined)) return 'as a recording lacks the points';
    if (kinds.includes('numbers')) return undefined;
    return kinds.includes('text') ? 'as text' : 'as empty';
  }

  const free = all.filter((name) => ![choices.id, choices.time, choices.label, choices.group].includes(name));
  const reasons = free.map(reasonAgainst);
  for (const reason of new Set(reasons))
    if (reason)
      notes.push(
        `Left out ${reason}: ${free
          .filter((_, i) => reasons[i] === reason)
          .map(quote)
          .join(', ')}.`,
      );
  return free.filter((_, i) => reasons[i] === undefined);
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
  return (
    namings.find((names) => new Set(names).size === names.length) ?? namings[1].map((name, i) => `${name} (${i + 1})`)
  );
}

function joinClocks(recordings: readonly Recording[], starts: Int32Array): Clock | undefined {
  const [kind, ...others] = new Set(recordings.map(({ clock }) => clock?.kind));
  if (kind === undefined || others.length > 0) return undefined;
  if (recordings.length === 1) return recordings[0].clock;
  const values = new Float64Array(starts.at(-1)!);
  recordings.forEach((recording, i) => values.set(clockOf(recording).values, starts[i]));
  return { kind, values };
}

function secondsOn(clock: Clock | undefined): Float64Array | undefined {
  if (clock?.kind !== 'seconds' && clock?.kind !== 'dates') return undefined;
  const seconds = sharedArray<Float64Array>(Float64Array, clock.values.length);
  seconds.set(clock.values);
  return seconds;
}

/** Joins files into one data set in shared memory, matching their columns by name and filling in what is missing. */
export function assemble(
  recordings: readonly Recording[],
  choices: ColumnChoices,
  ignore: readonly string[] = [],
  reading?: Reading,
): Dataset {
  const notes = reading?.notes ?? [];
  const [first] = recordings;
  const source =
    recordings.length === 1 ? first.file : `${first.file} and ${plural(recordings.length - 1, 'more file')}`;
  const files = { starts: startsOf(recordings.map(({ rows }) => rows.length)) };
  const frames = files.starts[recordings.length];
  const starts = startsOf(recordings.flatMap(({ lengths }) => lengths));
  const gaps = new Gaps(frames);

  function gather<T extends Float64Array | Int32Array>(out: T, read: (recording: number, row: number) => number): T {
    recordings.forEach(({ rows }, i) => {
      for (let frame = 0; frame < rows.length; frame++) out[files.starts[i] + frame] = read(i, rows[frame]);
    });
    return out;
  }
  const rows = gather(new Int32Array(frames), (i, row) => files.starts[i] + row);

  function featuresOf(name: string): Feature[] {
    const columns = recordings.map((recording) =>
      columnOf(recording, name, choices.features ? 'a feature' : 'which another file has'),
    );
    const isText = columns.some(({ kind }) => kind === 'text') && !columns.some(({ kind }) => kind === 'numbers');
    const texts = isText
      ? [...new Set(recordings.flatMap((recording, i) => Array.from(recording.rows, (row) => columns[i].text(row))))]
          .filter((text) => !isMissing(text))
          .sort()
      : [];
    if (texts.length > MAX_TEXTS)
      throw new InputError(
        `${source}: column ${quote(name)} holds ${texts.length} different texts. A text feature may hold at most ${MAX_TEXTS}.`,
      );
    const codes = new Map(texts.map((text, code) => [text, code]));
    const values = sharedArray<Float64Array>(Float64Array, frames);
    if (isText) gather(values, (i, row) => codes.get(columns[i].text(row)) ?? NaN);
    else columns.forEach((column, i) => copyValues(column, recordings[i].rows, values.subarray(files.starts[i])));
    if (name !== choices.time) for (const column of columns) column.release?.();
    const hold = isText || values.every((x) => x === 0 || x === 1 || Number.isNaN(x));
    for (let i = 1; i < starts.length; i++) {
      if (gaps.fill(name, values, starts[i - 1], starts[i], hold)) continue;
      const file = trajectoryOf(files, starts[i - 1]);
      throw new InputError(
        `${columns[file].place(rows[starts[i - 1]] - files.starts[file])}: the value is missing, and its trajectory has none to fill it from. ` +
          'Fill it in, or leave the column out with --ignore.',
      );
    }
    if (!isText) return [featureOf({ column: name }, values)];
    if (reading) checkRoom(reading, 8 * frames * texts.length, source);
    return texts.map((value, code) => {
      const flags = sharedArray<Float64Array>(Float64Array, frames);
      for (let frame = 0; frame < frames; frame++) flags[frame] = Number(values[frame] === code);
      return featureOf({ column: name, value }, flags);
    });
  }

  const names = choose(recordings, choices, ignore, notes);
  if (names.length === 0 && !choices.features)
    throw new InputError(`${source} has no column of numbers to use as a feature. ${notes.join(' ')}`.trim());
  // The columns of a table are freed as their features are made, and all others are held beside them.
  const added = names.filter((name) => !first.columns.get(name)?.release).length;
  if (reading) checkRoom(reading, frames * (8 * added + 24), source);
  const labels = recordings.some((recording) => recording.labels)
    ? sharedArray<Uint8Array>(Uint8Array, frames).fill(UNLABELLED)
    : undefined;
  recordings.forEach((recording, i) => {
    labels?.set(recording.labels ?? [], files.starts[i]);
    if (recording.gaps) gaps.include(recording.gaps, files.starts[i]);
  });
  const features = names.flatMap(featuresOf);
  const data = { features, starts, labels, source, clock: joinClocks(recordings, files.starts) };
  const onLostFrames = markLostFrames(data, gaps, choices.maxFill);
  const grouped = recordings.some(({ groups }) => groups);
  return {
    ...data,
    seconds: secondsOn(data.clock),
    names: nameTrajectories(recordings),
    recordings: recordings.flatMap(({ file, lengths }) => lengths.map(() => file)),
    groups: grouped ? recordings.flatMap(({ file, groups, lengths }) => groups ?? lengths.map(() => file)) : undefined,
    rows,
    times: timesOf(recordings, files.starts, rows),
    columns: { ...choices, features: names },
    filling: gaps.byColumn.size > 0 ? gaps.touched : undefined,
    study: first.study && recordings.flatMap(({ study }) => study!),
    filled: [...gaps.byColumn.values()].reduce((sum, { count }) => sum + count, 0),
    notes: [...new Set([...notes, ...remarksOn(data, gaps), ...onLostFrames])],
  };
}

/** Apart from `assemble`, so that the data set keeps only the time columns of its files alive. */
function timesOf(recordings: readonly Recording[], starts: Int32Array, rows: Int32Array): Dataset['times'] {
  const columns = recordings.map(({ time }) => time);
  return columns.every((column) => column !== undefined) ? textsIn(columns, starts, rows) : undefined;
}

function textsIn(columns: readonly Column[], starts: Int32Array, rows: Int32Array): Dataset['times'] {
  return (frame) => {
    const file = trajectoryOf({ starts }, frame);
    return columns[file].text(rows[frame] - starts[file]);
  };
}
