// The exports of EthoVision: its raw data, and its log of manual scoring.
import { readEventTable } from '../labels/event-table.js';
import type { Header } from '../read/header.js';
import { isBlank, type Rows } from '../read/rows.js';
import { TABLE_ENDINGS, type Format } from './format.js';
import { poseTableFormat } from './pose-table.js';
import { tableFormat, type Layout } from './table.js';

/** The time from the first sample. "Trial time" also counts the wait before that. */
const TIME = 'Recording time';

/** Facts on the trial stand above the names of the columns, and their units below. */
function headerOf({ head }: Rows): Header | undefined {
  const [first = ''] = head.find((cells) => !isBlank(cells)) ?? [];
  const row = head.findIndex((cells) => cells.includes(TIME) && cells.includes('Trial time'));
  if (!/^(number of )?header lines/i.test(first) || row < 0) return undefined;
  return { row: row + 1, names: head[row], units: head[row + 1], missing: /^-$/ };
}

const layout: Layout = { headerOf, time: TIME };

/** The names that the columns of a log have in a table of events. */
const LOG_COLUMNS = new Map(
  Object.entries({ [TIME]: 'Time', Subject: 'Subject', Behavior: 'Behavior', Event: 'Status' }),
);

const scoring: Format = {
  endings: TABLE_ENDINGS,
  async recognises(input) {
    const names = headerOf(await input.rows())?.names ?? [];
    return names.includes('Behavior') && names.includes('Event');
  },
  bytesToRead: (input) => input.bytesOfCells(),
  async readEvents(input, choices) {
    const { row, names } = headerOf(await input.rows())!;
    const renamed = names.map((name) => LOG_COLUMNS.get(name) ?? '');
    return readEventTable(input, { row, names: renamed, unnamedAreKnown: true }, choices);
  },
};

export const ethoVision: readonly Format[] = [scoring, poseTableFormat(layout), tableFormat(layout)];
