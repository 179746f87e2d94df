// The export of Solomon Coder: a row for each sample, and a column for each category that holds a behaviour or nothing.
import { InputError } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { NO_SUBJECT, placeOfRow, type Event, type Events } from '../labels/events.js';
import { isSteady } from '../labels/held.js';
import type { Input } from '../read/input.js';
import { booleanIn, isNumber } from '../read/numbers.js';
import { isBlank, type Rows } from '../read/rows.js';
import { readTable } from '../read/table.js';
import { timesOf } from '../read/times.js';
import { inOrder, usualStep } from '../recording.js';
import { TABLE_ENDINGS, type Format } from './format.js';

const headerRow = ({ head }: Rows): number =>
  head.findIndex(([first, second]) => /^time$/i.test(first) && Boolean(second));

/** It is a plain table of labels if an option names one of its columns, or says that they hold classes in every row. */
async function recognises(input: Input, { label, positive, classes }: ColumnChoices): Promise<boolean> {
  const rows = await input.rows();
  const [names, ...below] = rows.head.slice(headerRow(rows)).filter((cells) => !isBlank(cells));
  if (headerRow(rows) < 0 || names.includes(label!) || positive !== undefined) return false;
  const cells = below.flatMap((row) => row.slice(1, names.length));
  const isName = (cell: string): boolean => !isNumber(cell) && Number.isNaN(booleanIn(cell)) && !/^[tfyn]$/i.test(cell);
  const isChosen = label !== undefined || (classes !== undefined && names[0] === 'Time' && cells.includes(''));
  return below.length > 0 && cells.every(isName) && (isChosen || classes === undefined);
}

async function readEvents(input: Input): Promise<Events> {
  const { file, reading } = input;
  const rows = await input.rows();
  const row = headerRow(rows);
  const table = await readTable(rows, { row, names: rows.head[row] }, reading, () => true);
  const [time, ...categories] = table.columns.values();
  const { kind, values: times } = timesOf(time, inOrder(table.rowCount));
  if (!isSteady(times))
    throw new InputError(
      `${file} names a behaviour at uneven times, which may be moments or the starts of bouts. Give each bout a start and a stop.`,
    );
  const end = times.at(-1)! + usualStep(times);
  const events: Event[] = [];
  for (const column of categories) {
    let from = 0;
    for (let to = 1; to <= times.length; to++) {
      const behaviour = column.text(from);
      if (to < times.length && column.text(to) === behaviour) continue;
      const bout = { start: times[from], stop: times[to] ?? end, behaviour, subject: NO_SUBJECT, observation: '' };
      if (behaviour !== '') events.push({ ...bout, place: placeOfRow(column, from) });
      from = to;
    }
  }
  return {
    file,
    kind: kind === 'dates' ? kind : 'seconds',
    events,
    observations: new Map(),
    watched: { start: times[0], stop: end },
  };
}

export const solomon: Format = {
  endings: TABLE_ENDINGS,
  recognises,
  bytesToRead: (input) => input.bytesOfCells(),
  readEvents,
};
