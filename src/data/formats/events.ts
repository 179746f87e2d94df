// The tabular and aggregated exports of BORIS, and plain tables of start and stop times.
import type { ColumnChoices } from '../columns.js';
import { withoutVariables } from '../labels/boris.js';
import { readEventTable, STATUS } from '../labels/event-table.js';
import { BEHAVIOUR, START, STOP } from '../labels/events.js';
import type { Header } from '../read/header.js';
import { hasCell, type Rows } from '../read/rows.js';
import { keyOf } from '../read/table.js';
import { TABLE_ENDINGS, type Format } from './format.js';

/** The header of a file of events. A table that has the `label` as a column is not one. */
function eventsHeaderOf({ head }: Rows, { label, id }: ColumnChoices): Header | undefined {
  const row = head.findIndex((cells) => {
    const has = (pattern: RegExp): boolean => cells.some((cell) => pattern.test(keyOf(cell)));
    return (has(START) && has(STOP)) || (has(/^time$/) && has(BEHAVIOUR) && has(STATUS));
  });
  if (row < 0) return undefined;
  const names = withoutVariables(head[row], id);
  if (names.includes(label!)) return undefined;
  const distinct = names.map((name, i) => (name !== '' && names.indexOf(name) < i ? `${name} ${i}` : name));
  return { row, names: distinct, unnamedAreKnown: names !== head[row] };
}

export const events: Format = {
  endings: TABLE_ENDINGS,
  recognises: async (input, choices) => eventsHeaderOf(await input.rows(), choices) !== undefined,
  bytesToRead: (input) => input.bytesOfCells(),
  namesTrajectories: async (input, { id }) => hasCell(await input.rows(), id),
  readEvents: async (input, choices) => readEventTable(input, eventsHeaderOf(await input.rows(), choices)!, choices),
};
