// The tab-delimited export of ELAN, with a column for each tier.
import { InputError } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { observationOfVideos, placeOfRow, type Event, type Events } from '../labels/events.js';
import type { Input } from '../read/input.js';
import { isBlank, type Rows } from '../read/rows.js';
import { readTable, type Table } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';

/** How many of each unit make a second. */
const UNITS = new Map(Object.entries({ 'ss.msec': 1, msec: 1000, 'hh:mm:ss.ms': 1 }));
const NO_TIER = /^((Begin Time|End Time|Duration) - |File( Path)?$)/;

const headerRow = ({ head }: Rows): number =>
  head.findIndex((cells) => cells.some((cell) => cell.startsWith('Begin Time - ')));

function secondsIn({ file, columns, rowCount }: Table, edge: string): Float64Array {
  const unit = [...UNITS.keys()].find((name) => columns.has(`${edge} - ${name}`));
  if (unit === undefined)
    throw new InputError(`${file} has no "${edge} - ss.msec". Export it from ELAN with that format of time.`);
  return timesOf(columns.get(`${edge} - ${unit}`)!, inOrder(rowCount)).values.map((time) => time / UNITS.get(unit)!);
}

/** An annotation names its behaviour, and its tier is the subject. Some labs have a tier for each behaviour instead. */
async function readEvents(input: Input, { label, classes }: ColumnChoices): Promise<Events> {
  const { file, reading } = input;
  const rows = await input.rows();
  const row = headerRow(rows);
  if (rows.head.slice(row + 1).every(isBlank)) return { file, kind: 'seconds', events: [], observations: new Map() };
  const table = await readTable(rows, { row, names: rows.head[row] }, reading, () => true);
  const [starts, stops] = ['Begin Time', 'End Time'].map((edge) => secondsIn(table, edge));
  const tiers = [...table.columns].filter(([name]) => !NO_TIER.test(name));
  const wanted = [label, ...(Array.isArray(classes) ? classes : [])];
  const fileAt = (at: number): string => table.columns.get('File')?.text(at) ?? '';
  const events = tiers.flatMap(([tier, column]) =>
    [...starts.keys()]
      .filter((at) => column.text(at) !== '')
      .map((at): Event => ({
        start: starts[at],
        stop: stops[at],
        behaviour: wanted.includes(tier) ? tier : column.text(at),
        subject: tier,
        observation: fileAt(at),
        place: placeOfRow(column, at),
        fault: stops[at] < starts[at] ? 'the bout stops before it starts' : undefined,
      })),
  );
  const files = new Set(events.map(({ observation }) => observation));
  return {
    file,
    kind: 'seconds',
    events,
    observations: new Map([...files].map((name) => [name, observationOfVideos([name].filter(Boolean))])),
  };
}

export const elan: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input) => headerRow(await input.rows()) >= 0,
  bytesToRead: (input) => input.bytesOfCells(),
  readEvents,
};
