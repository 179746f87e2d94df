// A table with a row for each bout, or for each start and each stop of one.
import { getOrCreate } from '../../base/objects.js';
import type { ColumnChoices } from '../columns.js';
import type { Header } from '../read/header.js';
import type { Input } from '../read/input.js';
import { numberWith } from '../read/numbers.js';
import { checkRoom } from '../read/reading.js';
import { isBlank, type Rows } from '../read/rows.js';
import { columnLike, keyOf, readTable, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, type Clock, type Column } from '../recording.js';
import { OF_PICTURES, videosIn } from './boris.js';
import { behaviourColumn, RATER, recordingColumn } from './bout-columns.js';
import {
  BEHAVIOUR,
  NO_SUBJECT,
  paired,
  placeOfRow,
  shifted,
  START,
  STOP,
  type Event,
  type Events,
  type Observation,
} from './events.js';

/** Matches the key of the column that says whether a row is a start, a stop or a point. */
export const STATUS = /^(status|behaviou?rtype)$/;
const BYTES_FOR_EACH_EVENT = 600;

/** The Observer and EthoVision write "State start" and "point event". */
const typeIn = (status: string): string => (/\b(start|stop|point)\b/i.exec(status)?.[1] ?? status).toUpperCase();

const anyNumber = (text: string): number => numberWith('.', text.trim().replace(/^(-?\d+),(\d+)$/, '$1.$2'));
const numbersIn = (list: string): number[] =>
  list
    .split(/[;|]/)
    .map(anyNumber)
    .filter((x) => x > 0);

/** A table of events, with the preamble that EthoVision and older versions of BORIS write above it. */
class EventTable {
  private readonly recording: Column | undefined;
  /** Whether a program for labelling has written it, so that its times are seconds. */
  private readonly isLog: boolean;
  private readonly status: Column | undefined;
  /** Absent if each row is one moment. */
  private readonly stop: Column | undefined;
  private readonly start: Column;

  constructor(
    private readonly table: Table,
    private readonly preamble: Rows['head'],
    private readonly choices: ColumnChoices,
  ) {
    this.status = columnLike(table, STATUS);
    this.isLog = Boolean(columnLike(table, BEHAVIOUR) && (this.status ?? columnLike(table, /^observationid$/)));
    this.recording = this.isLog ? undefined : recordingColumn(table, choices);
    const start = columnLike(table, START);
    this.stop = start && columnLike(table, STOP);
    this.start = (this.stop && start) ?? columnLike(table, /^time$/)!;
  }

  /** For each row, the text in the column that matches, or else in the line of the preamble that does. */
  private texts(pattern: RegExp): (row: number) => string {
    const column = columnLike(this.table, pattern);
    const above = this.preamble.find((cells) => pattern.test(keyOf(cells[0])))?.[1] ?? '';
    return (row) => column?.text(row) ?? above;
  }

  private observationNames(): (row: number) => string {
    const named = this.texts(/^observation(id)?$/);
    return (row) => named(row) || (this.recording?.text(row) ?? '');
  }

  private observations(): Map<string, Observation> {
    const nameAt = this.observationNames();
    const rowsByName = new Map<string, number[]>();
    for (let row = 0; row < this.table.rowCount; row++) getOrCreate(rowsByName, nameAt(row), () => []).push(row);
    const [media, source, durations, rates, type, total] = [
      /^(mediafile(name|path)?|videofile)$/,
      /^source$/,
      /^mediadurations?$/,
      /^fps(frames)?$/,
      /^observationtype$/,
      /^totallength$/,
    ].map((pattern) => this.texts(pattern));
    const observationOf = (rows: number[]): Observation => {
      const [first] = rows;
      const named = [...new Set(rows.map((row) => this.recording?.text(row) ?? media(row)))].filter(
        (name) => !/^(|NA)$/.test(name),
      );
      // Older exports name each event's video, and say only how long all of them are together.
      const listed = this.isLog ? videosIn(source(first), numbersIn(durations(first)), numbersIn(rates(first))) : [];
      return {
        videos: listed.length > 0 ? listed : videosIn(named.join(';'), numbersIn(total(first)), []),
        rates: [...new Set(rows.flatMap((row) => numbersIn(rates(row))))],
        fault: /pictures|images/i.test(type(first)) ? OF_PICTURES : undefined,
      };
    };
    return new Map([...rowsByName].map(([name, rows]) => [name, observationOf(rows)]));
  }

  read(): Events {
    const { table, choices, start, status } = this;
    const observations = this.observations();
    const observationAt = this.observationNames();
    const rows = inOrder(table.rowCount).filter((row) => !observations.get(observationAt(row))!.fault);
    const starts = timesOf(start, rows);
    const subject = this.texts(/^subject$/);
    const offset = this.texts(/^timeoffsets?$/);
    const offsetAt = (row: number): number => anyNumber(offset(row)) || 0;
    const behaviours = behaviourColumn(table, choices);
    const raters = columnLike(table, RATER);
    const startFrames = columnLike(table, /^imageindex(start)?$/);
    const events = Array.from(rows, (row, i): Event => ({
      start: shifted(starts.values[i], offsetAt(row)),
      startFrame: frameIn(startFrames, row),
      behaviour: behaviours?.text(row),
      subject: subject(row) || NO_SUBJECT,
      rater: raters?.text(row),
      observation: observationAt(row),
      trajectory: table.columns.get(choices.id!)?.text(row),
      place: placeOfRow(start, row),
    }));
    const found = { file: table.file, kind: this.kindOf(starts.kind), observations };
    if (this.stop) return { ...found, events: this.withStops(events, rows, this.stop, offsetAt) };
    const modifiers = [...table.columns].filter(([name]) => /^modifier/i.test(name)).map(([, column]) => column);
    const moments = events.map((event, i) => ({
      event,
      type: typeIn(status!.text(rows[i])),
      modifiers: JSON.stringify(modifiers.map((column) => column.text(rows[i]))),
    }));
    return { ...found, events: paired(moments) };
  }

  private kindOf(ofCells: Clock['kind']): Clock['kind'] {
    if (this.isLog) return 'seconds';
    const countsFrames = [...this.table.columns].some(([name, column]) => column === this.start && /frame/i.test(name));
    return countsFrames ? 'frames' : ofCells;
  }

  private withStops(events: Event[], rows: Int32Array, stop: Column, offsetAt: (row: number) => number): Event[] {
    const isPoint = (row: number): boolean => this.status?.text(row).toUpperCase() === 'POINT';
    const timed = rows.filter((row) => !isPoint(row) && !/^(|na)$/i.test(stop.text(row)));
    const { values } = timesOf(stop, timed);
    const stopOfRow = new Map(Array.from(timed, (row, i) => [row, shifted(values[i], offsetAt(row))]));
    const stopFrames = columnLike(this.table, /^imageindexstop$/);
    return events.map((event, i) => {
      const time = stopOfRow.get(rows[i]);
      if (time === undefined) return isPoint(rows[i]) ? event : { ...event, fault: 'the bout has a start but no stop' };
      if (time < event.start) return { ...event, fault: 'the bout stops before it starts' };
      return time === event.start ? event : { ...event, stop: time, stopFrame: frameIn(stopFrames, rows[i]) };
    });
  }
}

function frameIn(column: Column | undefined, row: number): number | undefined {
  const frame = column?.number(row);
  return Number.isInteger(frame) ? frame : undefined;
}

/** Reads the events below a header. */
export async function readEventTable(input: Input, header: Header, choices: ColumnChoices): Promise<Events> {
  const { file, reading } = input;
  const rows = await input.rows();
  if (rows.head.slice(header.row + 1).every(isBlank))
    return { file, kind: 'numbers', events: [], observations: new Map() };
  const table = await readTable(rows, header, reading, () => true);
  checkRoom(reading, BYTES_FOR_EACH_EVENT * table.rowCount, file);
  return new EventTable(table, rows.head.slice(0, header.row), choices).read();
}
