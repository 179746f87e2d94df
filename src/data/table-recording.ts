// Turns a table with a row for each frame into trajectories.
import { InputError, quote } from '../base/errors.js';
import type { ColumnChoices } from './columns.js';
import { startsOf } from './dataset.js';
import { columnOf, keyOf, type Table } from './read/table.js';
import { timesOf } from './read/times.js';
import { inOrder, withUnit, type Clock, type Column, type Recording } from './recording.js';
import { checkRepeatedTimes, sortByTime } from './time-order.js';

type Grouped = Pick<Recording, 'names' | 'lengths' | 'rows'>;

/** With fewer rows than this, the last can be the sum of the others by chance. */
const FEWEST_ROWS_TO_SUM = 10;

const TIME_UNIT_NAMED = new Map<string, ColumnChoices['timeUnit']>([
  ...['s', 'sec', 'secs', 'second', 'seconds'].map((name) => [name, 's'] as const),
  ['ms', 'ms'],
  ['min', 'min'],
  ['h', 'h'],
]);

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

/** Puts each trajectory's rows in order of time, and returns the time of each frame. */
function clockFrom(table: Table, grouped: Grouped, choices: ColumnChoices, notes: string[]): Clock {
  const column = table.columns.get(choices.time!)!;
  const times = timesOf(column, inOrder(table.rowCount));
  const trajectories = trajectoriesOf(grouped);
  for (const rows of trajectories) sortByTime(rows, column, times);
  notes.push(...checkRepeatedTimes(table, trajectories, column, times.values, choices.label));
  const clock = { kind: times.kind, values: times.values.map((_, frame) => times.values[grouped.rows[frame]]) };
  const stated =
    clock.kind === 'numbers' ? TIME_UNIT_NAMED.get(keyOf(table.units.get(choices.time!) ?? '')) : undefined;
  return interpreted(clock, { ...choices, timeUnit: choices.timeUnit ?? stated });
}

/** A row of sums need not say that it is one. */
function checkLastRowIsNoSum({ columns, rowCount }: Table): void {
  const last = rowCount - 1;
  const summed = [...columns.values()].filter(
    (column) => column.kind === 'numbers' && !Number.isNaN(column.number(last)),
  );
  let standsOut = false;
  for (const column of rowCount < FEWEST_ROWS_TO_SUM ? [] : summed) {
    let sum = 0;
    let largest = 0;
    for (let row = 0; row < last; row++) {
      sum += column.number(row) || 0;
      largest = Math.max(largest, Math.abs(column.number(row)) || 0);
    }
    if (Math.abs(column.number(last) - sum) > 1e-4 * Math.abs(sum) + 1e-9) return;
    standsOut ||= Math.abs(sum) > 2 * largest;
  }
  if (standsOut) throw new InputError(`${summed[0].place(last)}: the last row is the total of the others. Delete it.`);
}

export function recordingOfTable(table: Table, choices: ColumnChoices, notes: string[]): Recording {
  const { id, time, group } = choices;
  const [idColumn, timeColumn, groupColumn] = Object.entries({ '--id': id, '--time': time, '--group': group }).map(
    ([option, name]) => (name === undefined ? undefined : columnOf(table, name, option)),
  );
  checkLastRowIsNoSum(table);
  const grouped = idColumn
    ? gather(idColumn, table.rowCount)
    : { lengths: [table.rowCount], rows: inOrder(table.rowCount) };
  return {
    file: table.file,
    ...grouped,
    columns: table.columns,
    time: timeColumn,
    clock: timeColumn && clockFrom(table, grouped, choices, notes),
    groups: groupColumn && groupsOf(grouped, groupColumn),
    mayBeUnordered: !idColumn && !timeColumn,
  };
}
