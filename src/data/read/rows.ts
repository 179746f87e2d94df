import { Readable } from 'node:stream';
import Papa from 'papaparse';
import { fileError, InputError, quote, suggest } from '../../base/errors.js';
import { isNumber } from './numbers.js';
import { textOf, wholeOf, type OpenedBytes } from './text.js';
import { dateText } from './times.js';

/** How to read tables. */
export interface Reading {
  /** Columns that the user has named. They help to find the header. */
  readonly named: readonly string[];
  readonly decimal?: string;
  readonly sheet?: string;
  /** Gets what the user should know of how a file was read. */
  readonly notes: string[];
}

/** The cells of a delimited file or of a worksheet, before anything is known of their meaning. */
export interface Rows {
  readonly file: string;
  readonly delimiter: string;
  /** The first rows, with blank ones. */
  readonly head: readonly (readonly string[])[];
  /** About how many rows there are. */
  readonly count: number;
  /** Goes through all rows from the first. Their cells are not yet trimmed. */
  each(visit: (cells: readonly string[], line: number) => void): Promise<void>;
}

const HEAD_ROWS = 200;
const HEAD_CHARACTERS = 1 << 20;
/** Of two that fit equally well, the first wins: commas may be decimal ones. */
const DELIMITERS = ['\t', ';', ',', '|'];

/** Without stray spaces, quotes that such spaces have hidden, and the apostrophe that keeps a text from being a formula. */
export function cleaned(cell: string): string {
  const text = cell.trim();
  if (text[0] === '"' && text !== cell && text.length > 1 && text.endsWith('"')) return text.slice(1, -1).trim();
  return text[0] === "'" && /^'[=+\-@]/.test(text) ? text.slice(1) : text;
}

export const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell.trim() === '');

/** How many rows have the most common number of cells, if that is more than one. */
function regularity(rows: readonly (readonly string[])[]): number {
  const counts = new Map<number, number>();
  for (const { length } of rows) if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
  return Math.max(0, ...counts.values());
}

function sniff(text: string): Pick<Rows, 'delimiter' | 'head'> {
  const split = (delimiter: string): ReturnType<typeof sniff> => ({
    delimiter,
    head: Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: HEAD_ROWS }).data.map((row) =>
      row.map(cleaned),
    ),
  });
  // A delimiter that only the cells of one text column hold parts no numbers from each other.
  const merit = ({ head }: ReturnType<typeof sniff>): number =>
    regularity(head) +
    2 * regularity(head.filter((row) => row.some(isNumber) && !row.some((cell) => /\t|;\d/.test(cell))));
  const best = DELIMITERS.map(split).reduce((a, b) => (merit(b) > merit(a) ? b : a));
  if (regularity(best.head) > 0) return best;
  // R's write.table parts cells by spaces.
  const spaced = split(' ');
  return spaced.head.filter((row) => row.filter(isNumber).length > 1).length > spaced.head.length / 3
    ? spaced
    : split(',');
}

async function delimitedRows(file: string, opened: OpenedBytes): Promise<Rows> {
  let start = '';
  for await (const piece of textOf(file, opened)) {
    start += piece;
    if (start.length < HEAD_CHARACTERS && start.split('\n', HEAD_ROWS + 2).length < HEAD_ROWS + 2) continue;
    start = start.slice(0, start.lastIndexOf('\n') + 1 || undefined);
    break;
  }
  const { delimiter, head } = sniff(start);
  async function each(visit: Parameters<Rows['each']>[0]): Promise<void> {
    const stream = Readable.from(textOf(file, opened), { highWaterMark: 1 });
    let line = 1;
    const chunk = ({ data, errors: [fault] }: Papa.ParseResult<string[]>): void =>
      // A fault in the chunk's unfinished last row is none yet; that row comes again with the next chunk.
      data.forEach((cells, row) => {
        if (row === fault?.row)
          throw new InputError(
            `${file}, line ${line}: a quotation mark is not closed, or stands inside a quoted cell.`,
          );
        visit(cells, line);
        line++;
        for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
      });
    await new Promise((complete, error) =>
      Papa.parse<string[]>(stream, { delimiter, newline: '\n', chunk, complete, error }),
    )
      .catch((error: unknown) => Promise.reject(fileError('read', file, error)))
      .finally(() => stream.destroy());
  }
  const linesInStart = opened.start.toString('latin1').split(/\r\0?\n?|\n/).length;
  return { file, delimiter, head, count: (linesInStart * opened.size) / (opened.start.length || 1), each };
}

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '');
  // A cell holds a share of a day, which can fall a little short of the second that was meant.
  const text = dateText(Math.round(cell.getTime() / 10) * 10);
  return text.replace(/^1899-12-3[01] /, '');
}

async function sheetRows(file: string, opened: OpenedBytes, { named, sheet: wanted, notes }: Reading): Promise<Rows> {
  const { default: readSheets } = await import('read-excel-file/node');
  const all = await readSheets(await wholeOf(opened)).catch((error: Error) => {
    throw new InputError(`${file} cannot be read as .xlsx (${error.message}). Save it as .xlsx or CSV.`);
  });
  const filled = all.filter(({ data }) => data.length > 0);
  const names = filled.map(({ sheet }) => sheet);
  if (filled.length === 0) throw new InputError(`${file} is empty.`);
  const fitting = filled.filter(({ sheet, data }) =>
    wanted === undefined
      ? data.slice(0, HEAD_ROWS).some((row) => row.some((cell) => named.includes(cellText(cell))))
      : sheet === wanted,
  );
  if (filled.length > 1 && fitting.length !== 1) {
    throw new InputError(
      wanted === undefined
        ? `${file} has the sheets ${names.map(quote).join(', ')}. Name one with --sheet.`
        : `${file} has no sheet ${quote(wanted)}. ${suggest(wanted, names)}`,
    );
  }
  const { sheet, data } = fitting[0] ?? filled[0];
  async function each(visit: Parameters<Rows['each']>[0]): Promise<void> {
    if (filled.length > 1 && wanted === undefined)
      notes.push(`${file}: read the sheet ${quote(sheet)}, which has your columns.`);
    data.forEach((row, i) => visit(row.map(cellText), i + 1));
  }
  return {
    file,
    delimiter: ',',
    head: data.slice(0, HEAD_ROWS).map((row) => row.map(cellText).map(cleaned)),
    count: data.length,
    each,
  };
}

/** Whether any of the first rows has a cell with just this text. */
export const hasCell = ({ head }: Rows, text: string | undefined): boolean =>
  text !== undefined && head.some((cells) => cells.includes(text));

export async function openRows(file: string, opened: OpenedBytes, reading: Reading): Promise<Rows> {
  try {
    const isZip = opened.start.toString('latin1', 0, 4) === 'PK\x03\x04';
    return await (isZip ? sheetRows(file, opened, reading) : delimitedRows(file, opened));
  } catch (error) {
    throw fileError('read', file, error);
  }
}
