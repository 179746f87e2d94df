// A plain table with a row for each frame, or a table of labels.
import type { ColumnChoices } from '../columns.js';
import { labelsFromTable } from '../labels/file.js';
import { headerOf, type Header } from '../read/header.js';
import type { Input } from '../read/input.js';
import { isNumber } from '../read/numbers.js';
import { hasCell, type Rows } from '../read/rows.js';
import { readPlainTable, readTable, type Table } from '../read/table.js';
import type { Recording } from '../recording.js';
import { recordingOfTable } from '../table-recording.js';
import { TABLE_ENDINGS, type Format, type Kind } from './format.js';

/** How one tool lays out its tables. */
export interface Layout {
  /** Undefined if the table is not of this tool. */
  headerOf(rows: Rows): Header | undefined;
  /** The column that orders the frames, unless the user names another. */
  readonly time: string;
}

/** Without a layout, any table has one. */
export async function headerIn(input: Input, layout?: Layout): Promise<Header | undefined> {
  const rows = await input.rows();
  return layout ? layout.headerOf(rows) : headerOf(rows, input.reading.named);
}

async function tableIn(
  input: Input,
  { id, time, label, group, otherLabels = [] }: ColumnChoices,
  layout?: Layout,
): Promise<Table> {
  const rows = await input.rows();
  const verbatim = [id, time, label, group, ...otherLabels];
  if (!layout) return readPlainTable(rows, input.reading, verbatim);
  return readTable(rows, layout.headerOf(rows)!, input.reading, (name) => verbatim.includes(name));
}

export async function readTableRecording(input: Input, choices: ColumnChoices, layout?: Layout): Promise<Recording> {
  const table = await tableIn(input, choices, layout);
  const time = choices.time ?? (layout && table.columns.has(layout.time) ? layout.time : undefined);
  return recordingOfTable(table, { ...choices, time }, input.reading.notes);
}

/** A folder may hold notes and other stray tables. One is data if it has numbers, and any column that the user named. */
async function kindInFolder(input: Input, { label }: ColumnChoices): Promise<Kind> {
  const rows = await input.rows();
  if (hasCell(rows, label)) return 'labelled';
  const { head } = rows;
  const { named } = input.reading;
  const numericRows = head.filter((cells) => cells.some(isNumber)).length;
  if (numericRows === 0) return 'other';
  if (named.length === 0) return 4 * numericRows >= head.length ? 'table' : 'other';
  return head.some((cells) => cells.some((cell) => named.includes(cell.normalize()))) ? 'table' : 'other';
}

export function tableFormat(layout?: Layout): Format {
  return {
    endings: TABLE_ENDINGS,
    recognises: async (input) => !layout || (await headerIn(input, layout)) !== undefined,
    bytesToRead: (input) => input.bytesOfCells(),
    kindInFolder,
    namesTrajectories: async (input, { id }) => hasCell(await input.rows(), id),
    readRecording: (input, choices) => readTableRecording(input, choices, layout),
    readLabels: async (input, recording, spelling, choices) =>
      labelsFromTable(await tableIn(input, choices, layout), recording, choices, spelling, input.reading),
  };
}
