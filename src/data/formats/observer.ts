// The event logs of The Observer.
import { readEventTable } from '../labels/event-table.js';
import type { Header } from '../read/header.js';
import type { Rows } from '../read/rows.js';
import { keyOf } from '../read/table.js';
import { TABLE_ENDINGS, type Format } from './format.js';

/** The time since the observation began, from the most exact down. */
const TIMES = ['timerelativesf', 'timerelativehmsf', 'timerelativehms'];
const KEPT = /^(observation|subject|behaviou?r|modifier\d*)$/;

/** The header, with the names that its columns have in a table of events. */
function headerOf({ head }: Rows): Header | undefined {
  const row = head.findIndex(
    (cells) => cells.some((cell) => keyOf(cell) === 'eventtype') && cells.some((cell) => TIMES.includes(keyOf(cell))),
  );
  if (row < 0) return undefined;
  const keys = head[row].map(keyOf);
  const renamed = new Map([
    [TIMES.find((key) => keys.includes(key)), 'Time'],
    ['eventtype', 'Status'],
  ]);
  return { row, names: keys.map((key) => renamed.get(key) ?? (KEPT.test(key) ? key : '')), unnamedAreKnown: true };
}

export const observer: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input) => headerOf(await input.rows()) !== undefined,
  bytesToRead: (input) => input.bytesOfCells(),
  readEvents: async (input, choices) => readEventTable(input, headerOf(await input.rows())!, choices),
};
