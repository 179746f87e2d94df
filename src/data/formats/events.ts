// Reads BORIS exports, and plain tables of start and stop times.
import { quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { START, STOP, type Event, type Events } from '../labels/events.js';
import type { Input } from '../read/input.js';
import { numberWith } from '../read/numbers.js';
import { hasCell, type Rows } from '../read/rows.js';
import { columnLike, keyOf, readTable, type Header, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, type Column } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const BEHAVIOUR = /^(behaviou?r|label|event|class)$/;
const STATUS = /^(status|behaviou?rtype)$/;
const OFFSET = /^timeoffsets?$/;

/** The header of a file of events. A table that has the `label` as a column is not one. */
function eventsHeaderOf({ head }: Rows, label?: string): Header | undefined {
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

async function readEvents(input: Input, { id, label }: ColumnChoices): Promise<Events> {
  const { file, reading } = input;
  const rows = await input.rows();
  const { head } = rows;
  const header = eventsHeaderOf(rows, label)!;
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
  const statedKind = countsFrames ? 'frames' : starts.kind;
  const kind = isBoris ? 'seconds' : statedKind;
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

export const events: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input, { label }) => eventsHeaderOf(await input.rows(), label) !== undefined,
  bytesToRead: (input) => input.bytesOfCells(),
  namesTrajectories: async (input, { id }) => hasCell(await input.rows(), id),
  readEvents,
};
