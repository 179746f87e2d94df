// Reads BORIS exports, and plain tables of start and stop times.
import { quote } from '../../errors.js';
import { numberWith } from '../read/numbers.js';
import type { Reading, Rows } from '../read/rows.js';
import { columnLike, keyOf, readTable, type Header, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, type Clock, type Column } from '../recording.js';

/** A point event has no stop. */
export interface Event {
  readonly start: number;
  readonly stop?: number;
  readonly behaviour: string | undefined;
  readonly subject: string;
  readonly observation: string;
  readonly media: string;
  /** The name of its trajectory, if the file has the --id column. */
  readonly trajectory: string | undefined;
  /** The frame rates that the file gives for its videos. */
  readonly rates: readonly number[];
  readonly place: string;
  /** What is wrong with it. That matters only if it is chosen. */
  readonly fault?: string;
}

export interface Events {
  readonly file: string;
  readonly kind: Clock['kind'];
  readonly events: readonly Event[];
}

const UNIT = '(time|frame|s|sec|secs|seconds)*';
export const START = new RegExp(`^(start|begin|onset|from)${UNIT}$`);
export const STOP = new RegExp(`^(stop|end|offset|to)${UNIT}$`);
const BEHAVIOUR = /^(behaviou?r|label|event|class)$/;
const STATUS = /^(status|behaviou?rtype)$/;
const OFFSET = /^timeoffsets?$/;

/** The header of a file of events. A table that has the `label` as a column is not one. */
export function eventsHeaderOf({ head }: Rows, label?: string): Header | undefined {
  const row = head.findIndex((cells) => {
    const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(keyOf(cell)));
    return (has(START) && has(STOP)) || (has(/^time$/) && has(/^behaviou?r$/) && has(STATUS));
  });
  return row < 0 || head[row].includes(label!)
    ? undefined
    : { row, names: head[row].map((name, i, all) => (all.indexOf(name) < i ? `${name} ${i}` : name)) };
}

const anyNumber = (text: string): number => numberWith('.', text.replace(/^(-?\d+),(\d+)$/, '$1.$2'));

/** Joins each START to the STOP of the same subject, behaviour and modifiers. */
function paired(table: Table, moments: readonly Event[], status: Column): Event[] {
  const modifiers = [...table.columns].filter(([name]) => /^modifier/i.test(name)).map(([, column]) => column);
  const open = new Map<string, Event>();
  const unpaired = (event: Event, has: string, lacks: string): Event => ({
    ...event,
    fault: `this ${has} of ${quote(event.behaviour!)} has no ${lacks}`,
  });
  const events: Event[] = [];
  for (const row of [...moments.keys()].sort((a, b) => moments[a].start - moments[b].start)) {
    const event = moments[row];
    const key = JSON.stringify([
      event.observation,
      event.subject,
      event.behaviour,
      modifiers.map((column) => column.text(row)),
    ]);
    const began = open.get(key);
    const type = status.text(row).toUpperCase();
    if (type === 'START') {
      if (began) events.push(unpaired(began, 'START', 'STOP'));
      open.set(key, event);
    } else if (type === 'STOP') {
      events.push(began ? { ...began, stop: event.start } : unpaired(event, 'STOP', 'START'));
      open.delete(key);
    } else events.push(type === 'POINT' ? event : { ...event, fault: `${quote(type)} is not START, STOP or POINT` });
  }
  return [...events, ...[...open.values()].map((event) => unpaired(event, 'START', 'STOP'))];
}

export async function readEvents(
  rows: Rows,
  header: Header,
  id: string | undefined,
  reading: Reading,
): Promise<Events> {
  const { file, head } = rows;
  const isEmpty = head.slice(header.row + 1).every((cells) => cells.join('') === '');
  if (isEmpty) return { file, kind: 'numbers', events: [] };
  const table = await readTable(rows, header, reading, () => true);
  const cell = (pattern: RegExp): ((row: number) => string) => {
    const column = columnLike(table, pattern);
    const preamble = head.slice(0, header.row).find((cells) => pattern.test(keyOf(cells[0])))?.[1] ?? '';
    return (row) => column?.text(row) ?? preamble;
  };
  const [subject, observation, media, fps, offset] = [
    /^subject$/,
    /^observation(id)?$/,
    /^mediafile(name|path)?$/,
    /^fps(frames)?$/,
    OFFSET,
  ].map(cell);
  const [status, behaviour, stop] = [STATUS, /^behaviou?r$/, STOP].map((pattern) => columnLike(table, pattern));
  const start = (stop && columnLike(table, START)) ?? columnLike(table, /^time$/)!;
  const names = behaviour ?? columnLike(table, BEHAVIOUR);
  const all = inOrder(table.rowCount);
  const starts = timesOf(start, all);
  // Rounded, so that a time which falls on a frame still does so without its offset.
  const shifted = (time: number, row: number): number => {
    const shift = anyNumber(offset(row)) || 0;
    return shift === 0 ? time : Number((time - shift).toFixed(9));
  };
  const moments = Array.from(all, (row): Event => ({
    start: shifted(starts.values[row], row),
    behaviour: names?.text(row),
    subject: subject(row) || 'No focal subject',
    observation: observation(row),
    media: media(row),
    trajectory: id === undefined ? undefined : table.columns.get(id)?.text(row),
    rates: fps(row)
      .split(/[;|]/)
      .map((text) => anyNumber(text.trim()))
      .filter((rate) => rate > 0),
    place: start.place(row).replace(/, column .*$/s, ''),
  }));
  const isBoris =
    behaviour !== undefined && (status !== undefined || columnLike(table, /^observationid$/) !== undefined);
  const countsFrames = [...table.columns].some(([name, column]) => column === start && /frame/i.test(name));
  const kind = isBoris ? 'seconds' : countsFrames ? 'frames' : starts.kind;
  if (!stop || !columnLike(table, START)) return { file, kind, events: paired(table, moments, status!) };

  const ended = all.filter((row) => status?.text(row).toUpperCase() !== 'POINT');
  const timed = ended.filter((row) => !/^(|na)$/i.test(stop.text(row)));
  const stops = timesOf(stop, timed).values;
  for (const row of ended) moments[row] = { ...moments[row], fault: 'the bout has a start but no stop' };
  timed.forEach((row, i) => {
    const { start: from } = moments[row];
    const to = shifted(stops[i], row);
    moments[row] = {
      ...moments[row],
      stop: to === from ? undefined : to,
      fault: to < from ? 'the bout stops before it starts' : undefined,
    };
  });
  return { file, kind, events: moments };
}
