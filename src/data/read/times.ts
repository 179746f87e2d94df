import { InputError, quote } from '../../base/errors.js';
import type { Column } from '../recording.js';
import { CLOCK, DateReader, secondsOfDay } from './dates.js';

/** Dates are seconds since 1970, and times of day seconds since midnight. */
export interface Times {
  readonly kind: 'numbers' | 'dates' | 'seconds';
  readonly values: Float64Array;
}

const TIME_OF_DAY = new RegExp(`^${CLOCK}$`, 'i');
const MINUTES = /^(\d+):(\d\d[.,]\d+)$/;

/** As in 2026-01-31 14:05:00, with a fraction only if there is one. */
export function dateText(milliseconds: number): string {
  return new Date(milliseconds)
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}

/** As in 26:05:00, with a fraction only if there is one. */
export function elapsedText(milliseconds: number): string {
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return dateText(milliseconds).replace(/^.* \d\d/, hours);
}

function clockOf(text: string): number {
  const minutes = MINUTES.exec(text);
  const parts = minutes ? ['0', ...minutes.slice(1)] : TIME_OF_DAY.exec(text)?.slice(1);
  return parts ? secondsOfDay(parts) : NaN;
}

/** Of the two ways to read 03/04/2026, the one that all cells allow. If both fit, they must order the rows alike. */
function datesOf(column: Column, rows: Int32Array): Float64Array {
  function read(dayFirst: boolean): Float64Array {
    const times = new Float64Array(rows.length);
    const reader = new DateReader(dayFirst);
    for (const [i, row] of rows.entries()) times[i] = reader.secondsOf(column.text(row), times[i - 1]);
    return times;
  }
  const dayFirst = read(true);
  if (/^\d{4}/.test(column.text(rows[0]))) return dayFirst;
  const monthFirst = read(false);
  const [dayFault, monthFault] = [dayFirst, monthFirst].map((times) => times.findIndex(Number.isNaN) >>> 0);
  if (dayFault !== monthFault || dayFault < rows.length) return dayFault > monthFault ? dayFirst : monthFirst;
  const order = Int32Array.from(rows.keys()).sort((a, b) => dayFirst[a] - dayFirst[b]);
  const turned = order.find((i, k) => k > 0 && monthFirst[i] < monthFirst[order[k - 1]]);
  const span = (times: Float64Array): number => times[order.at(-1)!] - times[order[0]];
  if (turned === undefined) return span(monthFirst) < span(dayFirst) ? monthFirst : dayFirst;
  throw new InputError(
    `${column.place(rows[turned])}: ${quote(column.text(rows[turned]))} may have the day or the month first, and the order of the rows depends on it. Write dates as 2026-01-31.`,
  );
}

/** The time in each of these rows: all numbers, all dates, or all times of day. */
export function timesOf(column: Column, rows: Int32Array): Times {
  let times: Times;
  if (column.kind !== 'text' || rows.length === 0)
    times = { kind: 'numbers', values: new Float64Array(rows.length).map((_, i) => column.number(rows[i])) };
  else if (Number.isNaN(clockOf(column.text(rows[0])))) times = { kind: 'dates', values: datesOf(column, rows) };
  else times = { kind: 'seconds', values: Float64Array.from(rows, (row) => clockOf(column.text(row))) };
  const row = rows[times.values.findIndex(Number.isNaN)];
  if (row === undefined) return times;
  const found = column.text(row) === '' ? 'is empty' : `is ${quote(column.text(row))}`;
  throw new InputError(
    `${column.place(row)}: the time ${found}. Times are all numbers, or all dates such as 2026-01-31 14:05:00, with any zone as +01:00 or Europe/Paris.`,
  );
}
