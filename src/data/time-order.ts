// Puts the rows of a table in order of time, where that leaves no doubt.
import { InputError, quote } from '../base/errors.js';
import { quantile } from '../base/numbers.js';
import { keyOf, type Table } from './read/table.js';
import type { Times } from './read/times.js';
import type { Column } from './recording.js';
import { sortedRising } from './sampling.js';

const HALF_A_DAY = 43_200;
/** Rows whose times go back more often than this were shuffled, and are not in the order in which they were recorded. */
const MOST_SHARE_OF_RETURNS = 0.25;
/** Moving a block of rows to its place parts this many pairs of neighbours. */
const SEAMS_OF_A_BLOCK = 3;
/** Rows crowd each other if this share of the steps between them is under `CROWDED` times the usual step. */
const SHARE_OF_CROWDED = 0.25;
const CROWDED = 0.75;
const NAME_OF_AN_ID = /(^|[a-z]{3})id$|^(animal|individual|subject|track|trial|sensor|device|tag|vessel|vehicle)/;

/**
 * The row at which a clock goes back into time that other rows have already, if there is one. Rows that are merely out of
 * place fill the holes that they have left. Those of a clock that was set back meet other rows' times, or crowd between them.
 */
function rowSetBack(inFile: Int32Array, sorted: Int32Array, times: Float64Array): number | undefined {
  const stepTo = (rows: Int32Array, i: number): number => times[rows[i]] - times[rows[i - 1]];
  const [falls, rises] = [-1, 1].map((sign) => inFile.filter((_, i) => sign * stepTo(inFile, i) > 0));
  // Some loggers write the newest row first.
  const returns = falls.length <= rises.length ? falls : rises;
  if (returns.length === 0 || returns.length > MOST_SHARE_OF_RETURNS * inFile.length) return undefined;
  const passOf = new Map<number, number>();
  let pass = 0;
  for (const row of inFile) {
    if (row === returns[pass]) pass++;
    passOf.set(row, pass);
  }
  const steps = Float64Array.from(sorted, (_, i) => stepTo(sorted, i) || 0);
  const usual = quantile(sortedRising(steps), 0.75);
  const seams = [...sorted.keys()].filter((i) => i > 0 && passOf.get(sorted[i]) !== passOf.get(sorted[i - 1]));
  const crowded = seams.filter((i) => steps[i] < CROWDED * usual);
  const areInterleaved =
    seams.length > SEAMS_OF_A_BLOCK * returns.length && crowded.length >= SHARE_OF_CROWDED * seams.length;
  const seam = seams.find((i) => steps[i] === 0) ?? (areInterleaved ? crowded[0] : undefined);
  return seam === undefined
    ? undefined
    : returns[Math.max(passOf.get(sorted[seam])!, passOf.get(sorted[seam - 1])!) - 1];
}

/** Sorts the rows of one trajectory. */
export function sortByTime(rows: Int32Array, time: Column, { kind, values: times }: Times): void {
  if (rows.every((row, i) => i === 0 || times[row] >= times[rows[i - 1]])) return;
  const wrapped = kind === 'seconds' ? rows.find((row, i) => times[rows[i - 1]] - times[row] > HALF_A_DAY) : undefined;
  if (wrapped !== undefined)
    throw new InputError(
      `${time.place(wrapped)}: ${quote(time.text(wrapped))} may be on the next day. Add the date to each time.`,
    );
  const inFile = rows.slice();
  rows.sort((a, b) => times[a] - times[b] || a - b);
  const row = rowSetBack(inFile, rows, times);
  if (row === undefined) return;
  const cause =
    kind === 'numbers'
      ? 'If the clock was set back, correct the times.'
      : 'If summer time ends here, give each time its zone, as +01:00 or Europe/Paris.';
  throw new InputError(
    `${time.place(row)}: the clock goes back from ${quote(time.text(inFile[inFile.indexOf(row) - 1]))} to ${quote(time.text(row))}, into time that other rows have. ` +
      `${cause} If another trajectory begins, name its column with --id. If the rows are only out of order, sort them by time.`,
  );
}

/**
 * Rows may share a time because the clock is coarse. If a column of names tells all such rows apart, they are of different
 * trajectories, and must not be read as one.
 */
export function checkRepeatedTimes(
  table: Table,
  trajectories: readonly Int32Array[],
  time: Column,
  times: Float64Array,
  label: string | undefined,
): string[] {
  const pairs = trajectories.flatMap((rows) =>
    [...rows.keys()].filter((i) => times[rows[i]] === times[rows[i - 1]]).map((i) => [rows[i - 1], rows[i]]),
  );
  if (pairs.length === 0) return [];
  const [[, repeated]] = pairs;
  const found = `${time.place(repeated)}: the time ${quote(time.text(repeated))} stands twice in one trajectory`;
  function isId([name, column]: [string, Column]): boolean {
    if (name === label || !(column.kind === 'text' || NAME_OF_AN_ID.test(keyOf(name)))) return false;
    if (pairs.some(([a, b]) => column.text(a) === column.text(b))) return false;
    return 2 * new Set(pairs.flat().map((row) => column.text(row))).size <= pairs.length;
  }
  const [id] = [...table.columns].find(isId) ?? [];
  if (id !== undefined)
    throw new InputError(`${found}, and the column ${quote(id)} tells such rows apart. Name it with --id.`);
  return [
    `Warning: ${found}. Such rows keep their order in the file. If they belong to different trajectories, name the column that says so with --id.`,
  ];
}
