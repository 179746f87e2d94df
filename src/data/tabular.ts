import { InputError, plural, quote } from '../errors.js';
import type { ColumnChoices } from './dataset.js';
import type { Reading, Rows } from './read/rows.js';
import { columnOf, readPlainTable } from './read/table.js';
import { timesOf } from './read/times.js';
import { inOrder, usualStep, type Clock, type Column, type Recording } from './recording.js';

type Grouped = Pick<Recording, 'names' | 'lengths' | 'rows'>;

/** A step in time this many times the usual one is a jump. */
const JUMP = 5;
const HALF_A_DAY = 43_200;

/** Gathers the rows of each trajectory. Trajectories keep the order in which they first appear. */
function gather(id: Column, rowCount: number): Grouped {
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

function trajectoriesOf({ lengths, rows }: Grouped): Int32Array[] {
  let start = 0;
  return lengths.map((length) => rows.subarray(start, (start += length)));
}

/** Puts each trajectory's rows in order of time, and notes times that stand twice or jump. */
function sortByTime(grouped: Grouped, time: Column, notes: string[]): Clock {
  const { kind, values: times } = timesOf(time, inOrder(grouped.rows.length));
  const trajectories = trajectoriesOf(grouped);
  for (const own of trajectories) {
    const wrapped =
      kind === 'seconds' ? own.find((row, i) => i > 0 && times[own[i - 1]] - times[row] > HALF_A_DAY) : undefined;
    if (wrapped !== undefined)
      throw new InputError(
        `${time.place(wrapped)}: ${quote(time.text(wrapped))} may be on the next day. Add the date to each time.`,
      );
    own.sort((a, b) => times[a] - times[b] || a - b);
  }
  const values = times.map((_, frame) => times[grouped.rows[frame]]);
  const usual = usualStep(values);
  let repeated: number | undefined;
  let [jumps, longest, longestAt] = [0, 0, 0];
  for (const own of trajectories) {
    for (let i = 1; i < own.length; i++) {
      const step = times[own[i]] - times[own[i - 1]];
      if (step === 0) repeated ??= own[i];
      if (step >= JUMP * usual) jumps++;
      if (step > longest) [longest, longestAt] = [step, own[i]];
    }
  }
  const span = (x: number): string => `${Number(x.toPrecision(4))}${kind === 'numbers' ? '' : ' s'}`;
  if (repeated !== undefined) {
    notes.push(
      `Warning: ${time.place(repeated)}: the time ${quote(time.text(repeated))} stands twice in one trajectory. Such rows keep ` +
        'their order in the file. If they belong to different trajectories, name the column that says so with --id.',
    );
  }
  if (jumps > 0) {
    notes.push(
      `Warning: ${time.place(longestAt)}: the time jumps by ${span(longest)}, and the usual step is ${span(usual)}` +
        `${jumps > 1 ? ` (${plural(jumps, 'jump')} in this file)` : ''}. Windows and folds run across a jump.`,
    );
  }
  return { kind, values };
}

function groupsOf(grouped: Grouped, column: Column): string[] {
  return trajectoriesOf(grouped).map((own) => {
    const other = own.find((row) => column.text(row) !== column.text(own[0]) || column.text(row) === '');
    if (other === undefined) return column.text(own[0]);
    throw new InputError(
      `${column.place(other)}: a trajectory must have one group, in all its rows. Tell trajectories apart with --id.`,
    );
  });
}

/** Reads a table with a row for each frame. */
export async function readTableRecording(rows: Rows, choices: ColumnChoices, reading: Reading): Promise<Recording> {
  const { id, time, label, group, fps } = choices;
  const table = await readPlainTable(rows, reading, [id, time, label, group]);
  const [idColumn, timeColumn, groupColumn] = Object.entries({ '--id': id, '--time': time, '--group': group }).map(
    ([option, name]) => (name === undefined ? undefined : columnOf(table, name, option)),
  );
  const grouped = idColumn
    ? gather(idColumn, table.rowCount)
    : { lengths: [table.rowCount], rows: inOrder(table.rowCount) };
  const clock = timeColumn && sortByTime(grouped, timeColumn, reading.notes);
  const countsFrames =
    clock?.kind === 'numbers' && (fps !== undefined || /frame/i.test(time!)) && clock.values.every(Number.isInteger);
  return {
    file: rows.file,
    ...grouped,
    columns: table.columns,
    time: timeColumn,
    clock: countsFrames ? { ...clock, kind: 'frames' } : clock,
    groups: groupColumn && groupsOf(grouped, groupColumn),
  };
}
