// A plain table with a row for each frame, or a table of labels.
import { InputError, plural, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { startsOf } from '../dataset.js';
import { labelsFromTable } from '../labels/file.js';
import type { Input } from '../read/input.js';
import { isNumber } from '../read/numbers.js';
import { hasCell } from '../read/rows.js';
import { columnOf, readPlainTable } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, usualStep, withUnit, type Clock, type Column, type Recording } from '../recording.js';
import { TABLE_ENDINGS, type Format, type Kind } from './format.js';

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
    if (!indices.has(name)) {
      indices.set(name, lengths.length);
      lengths.push(0);
    }
    lengths[indices.get(name)!]++;
    return indices.get(name)!;
  });
  const next = startsOf(lengths);
  const rows = new Int32Array(rowCount);
  owners.forEach((owner, row) => {
    rows[next[owner]] = row;
    next[owner]++;
  });
  return { names: [...indices.keys()], lengths, rows };
}

function trajectoriesOf({ lengths, rows }: Grouped): Int32Array[] {
  const starts = startsOf(lengths);
  return lengths.map((_, i) => rows.subarray(starts[i], starts[i + 1]));
}

/** Puts each trajectory's rows in order of time, and notes times that stand twice or jump. */
function sortByTime(grouped: Grouped, time: Column, notes: string[]): Clock {
  const { kind, values: times } = timesOf(time, inOrder(grouped.rows.length));
  const trajectories = trajectoriesOf(grouped);
  for (const ofTrajectory of trajectories) {
    const wrapped =
      kind === 'seconds'
        ? ofTrajectory.find((row, i) => i > 0 && times[ofTrajectory[i - 1]] - times[row] > HALF_A_DAY)
        : undefined;
    if (wrapped !== undefined)
      throw new InputError(
        `${time.place(wrapped)}: ${quote(time.text(wrapped))} may be on the next day. Add the date to each time.`,
      );
    ofTrajectory.sort((a, b) => times[a] - times[b] || a - b);
  }
  const values = times.map((_, frame) => times[grouped.rows[frame]]);
  const usual = usualStep(values);
  let repeated: number | undefined;
  let jumps = 0;
  let longest = 0;
  let longestAt = 0;
  for (const ofTrajectory of trajectories) {
    for (let i = 1; i < ofTrajectory.length; i++) {
      const step = times[ofTrajectory[i]] - times[ofTrajectory[i - 1]];
      if (step === 0) repeated ??= ofTrajectory[i];
      if (step >= JUMP * usual) jumps++;
      if (step > longest) {
        longest = step;
        longestAt = ofTrajectory[i];
      }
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
        `${jumps > 1 ? ` (${plural(jumps, 'jump')} in this file)` : ''}. Windows and running values go on across a jump.`,
    );
  }
  return { kind, values };
}

function groupsOf(grouped: Grouped, column: Column): string[] {
  return trajectoriesOf(grouped).map((ofTrajectory) => {
    const other = ofTrajectory.find(
      (row) => column.text(row) !== column.text(ofTrajectory[0]) || column.text(row) === '',
    );
    if (other === undefined) return column.text(ofTrajectory[0]);
    throw new InputError(
      `${column.place(other)}: a trajectory must have one group, in all its rows. Tell trajectories apart with --id.`,
    );
  });
}

/** Says what the plain numbers of a time column are, where the options or the column's name tell. */
function interpreted(clock: Clock, { time, timeUnit, fps }: ColumnChoices): Clock {
  if (timeUnit !== undefined && clock.kind !== 'numbers')
    throw new InputError(
      `--time-unit is for a column of plain numbers, but ${quote(time!)} holds dates or times of day.`,
    );
  if (timeUnit !== undefined) return withUnit(clock, timeUnit);
  const mayCountFrames = clock.kind === 'numbers' && (fps !== undefined || /frame/i.test(time!));
  return mayCountFrames && clock.values.every(Number.isInteger) ? { ...clock, kind: 'frames' } : clock;
}

export async function readTableRecording(input: Input, choices: ColumnChoices): Promise<Recording> {
  const { reading } = input;
  const rows = await input.rows();
  const { id, time, label, group } = choices;
  const table = await readPlainTable(rows, reading, [id, time, label, group]);
  const [idColumn, timeColumn, groupColumn] = Object.entries({ '--id': id, '--time': time, '--group': group }).map(
    ([option, name]) => (name === undefined ? undefined : columnOf(table, name, option)),
  );
  const grouped = idColumn
    ? gather(idColumn, table.rowCount)
    : { lengths: [table.rowCount], rows: inOrder(table.rowCount) };
  const clock = timeColumn && sortByTime(grouped, timeColumn, reading.notes);
  return {
    file: rows.file,
    ...grouped,
    columns: table.columns,
    time: timeColumn,
    clock: clock && interpreted(clock, choices),
    groups: groupColumn && groupsOf(grouped, groupColumn),
  };
}

/** A folder may hold notes and other stray tables. One is data if it has numbers, and any column that the user named. */
async function kindInFolder(input: Input, { label }: ColumnChoices): Promise<Kind> {
  const rows = await input.rows();
  if (hasCell(rows, label)) return 'labelled';
  const { head } = rows;
  const { named } = input.reading;
  const numericRows = head.filter((cells) => cells.some(isNumber)).length;
  if (numericRows === 0) return 'other';
  if (named.length === 0) return 4 * numericRows >= head.length ? 'table' : 'other';
  return head.some((cells) => cells.some((cell) => named.includes(cell.normalize()))) ? 'table' : 'other';
}

export const table: Format = {
  endings: TABLE_ENDINGS,
  recognises: async () => true,
  bytesToRead: (input) => input.bytesOfCells(),
  kindInFolder,
  namesTrajectories: async (input, { id }) => hasCell(await input.rows(), id),
  readRecording: readTableRecording,
  readLabels: async (input, recording, spelling, choices) =>
    labelsFromTable(await input.rows(), recording, choices, spelling, input.reading),
};
