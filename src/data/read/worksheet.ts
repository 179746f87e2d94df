// Rows from an .xlsx file.
import { constants } from 'node:buffer';
import { InputError, quote, suggest } from '../../base/errors.js';
import { checkRoom, type Reading } from './reading.js';
import { cleaned, HEAD_ROWS, type Rows, type VisitCells } from './rows.js';
import { dateText, elapsedText } from './times.js';
import { unzip, zip } from './zip.js';

/** Parsing a workbook takes about this much for each byte of its XML. */
const BYTES_FOR_EACH_BYTE = 10;
/** Every cell between the first and the last is given a place, even if it is empty. */
const BYTES_FOR_EACH_CELL = 24;
const BYTES_FOR_EACH_ROW = 100;
const MOST_CELLS = 2 ** 28;
const CELL_ADDRESS = /<(?:\w+:)?(?:c|row|dimension)\s[^>]*?\b(?:r|ref)="(?:\w+:)?([A-Z]*)(\d+)"/g;

const DAY_MILLISECONDS = 86_400_000;
/** A workbook counts days from 1900 or 1904. A time within the first year of that is an elapsed time, and no date. */
const MOST_ELAPSED_DAYS = 366;

interface Sheet {
  readonly sheet: string;
  readonly data: readonly (readonly unknown[])[];
}

/** A cell's time as text. The library's `date` is cut off at a millisecond, so it is rounded by the `days` in the cell. */
function timeText(date: Date, days: number): string {
  const milliseconds = Math.round(days * DAY_MILLISECONDS);
  if (days >= 0 && days < MOST_ELAPSED_DAYS) return elapsedText(milliseconds);
  const epoch = Math.round((date.getTime() - milliseconds) / DAY_MILLISECONDS) * DAY_MILLISECONDS;
  const moment = Number.isNaN(days) ? date.getTime() : epoch + milliseconds;
  return Number.isNaN(new Date(moment).getTime()) ? String(days) : dateText(moment);
}

const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

/** A small sheet takes much memory if one of its cells is very far from the others. */
function checkFits(file: string, parts: ReadonlyMap<string, Buffer>, reading: Reading): void {
  let cellBytes = 0;
  for (const [name, xml] of parts) {
    if (!/worksheets\//i.test(name)) continue;
    if (xml.length > constants.MAX_STRING_LENGTH)
      throw new InputError(`${file} is too large to read as a workbook. Save it as CSV.`);
    let rows = 0;
    let lastColumn = '';
    for (const [, letters, row] of xml.toString('latin1').matchAll(CELL_ADDRESS)) {
      rows = Math.max(rows, Number(row));
      if (letters.length > lastColumn.length || (letters.length === lastColumn.length && letters > lastColumn))
        lastColumn = letters;
    }
    const advice = `delete any stray cells, as a sheet reaches to ${lastColumn}${rows}`;
    if (rows * columnNumber(lastColumn) > MOST_CELLS)
      throw new InputError(`${file} is too large to read as a workbook. Save it as CSV, or ${advice}.`);
    cellBytes += rows * (BYTES_FOR_EACH_ROW + BYTES_FOR_EACH_CELL * columnNumber(lastColumn));
    checkRoom(reading, cellBytes, file, advice);
  }
}

/** The library that parses a workbook can hang on a damaged archive. So it gets a new one, of the parts that were checked. */
async function sheetsOf(file: string, parts: ReadonlyMap<string, Buffer>): Promise<Sheet[]> {
  const { default: readSheets } = await import('read-excel-file/node');
  try {
    return await readSheets(await zip(parts));
  } catch (error) {
    throw new InputError(`${file} cannot be read as .xlsx (${(error as Error).message}). Save it as .xlsx or CSV.`);
  }
}

/** The same workbook with the general format in every cell, so that a time is read as the number that it is stored as. */
function withoutFormats(parts: ReadonlyMap<string, Buffer>): Map<string, Buffer> {
  const general = (xml: Buffer): Buffer =>
    Buffer.from(xml.toString().replace(/(<(?:\w+:)?xf\s[^>]*?\bnumFmtId=")\d+/g, (_, before) => `${before}0`));
  return new Map([...parts].map(([name, xml]) => [name, /styles\.xml$/i.test(name) ? general(xml) : xml]));
}

/** The cells of a sheet, with each time as text. */
async function withExactTimes(
  file: string,
  parts: ReadonlyMap<string, Buffer>,
  { sheet, data }: Sheet,
): Promise<Sheet['data']> {
  if (!data.some((row) => row.some((cell) => cell instanceof Date))) return data;
  const stored = (await sheetsOf(file, withoutFormats(parts))).find((other) => other.sheet === sheet)!.data;
  const daysAt = (row: number, column: number): number =>
    typeof stored[row][column] === 'number' ? stored[row][column] : NaN;
  return data.map((cells, row) =>
    cells.map((cell, column) => (cell instanceof Date ? timeText(cell, daysAt(row, column)) : cell)),
  );
}

const cellText = (cell: unknown): string => String(cell ?? '');

export async function sheetRows(file: string, archive: Buffer, reading: Reading): Promise<Rows> {
  const { named, sheet: wanted, notes } = reading;
  const parts = await unzip(file, archive, (name) => /\.(xml|rels)$/i.test(name), BYTES_FOR_EACH_BYTE, reading);
  checkFits(file, parts, reading);
  const all = await sheetsOf(file, parts);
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
  const chosen = fitting[0] ?? filled[0];
  const data = await withExactTimes(file, parts, chosen);
  async function each(visit: VisitCells): Promise<void> {
    if (filled.length > 1 && wanted === undefined)
      notes.push(`${file}: read the sheet ${quote(chosen.sheet)}, which has your columns.`);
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
