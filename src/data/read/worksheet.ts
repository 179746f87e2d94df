// Rows from an .xlsx file.
import { constants } from 'node:buffer';
import { InputError, quote, suggest } from '../../base/errors.js';
import { checkRoom, type Reading } from './reading.js';
import { cleaned, HEAD_ROWS, type Rows, type VisitCells } from './rows.js';
import { dateText } from './times.js';
import { unzip } from './zip.js';

/** Parsing a workbook takes about this much for each byte of its XML. */
const BYTES_FOR_EACH_BYTE = 10;
/** Every cell between the first and the last is given a place, even if it is empty. */
const BYTES_FOR_EACH_CELL = 24;
const BYTES_FOR_EACH_ROW = 100;
const MOST_CELLS = 2 ** 28;
const CELL_ADDRESS = /<(?:\w+:)?(?:c|row|dimension)\s[^>]*?\b(?:r|ref)="(?:\w+:)?([A-Z]*)(\d+)"/g;

function textOfCell(cell: unknown, uncorrected: boolean): string {
  if (!(cell instanceof Date)) return String(cell ?? '');
  const milliseconds = uncorrected ? Math.round(cell.getTime() / 10) * 10 : cell.getTime();
  return dateText(milliseconds).replace(/^1899-12-3[01] /, '');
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
async function checkedArchive(file: string, archive: Buffer, reading: Reading): Promise<Buffer> {
  const parts = await unzip(file, archive, (name) => /\.(xml|rels)$/i.test(name), BYTES_FOR_EACH_BYTE, reading);
  checkFits(file, parts, reading);
  const { zipSync } = await import('fflate');
  const packed = zipSync(Object.fromEntries(parts), { level: 1 });
  return Buffer.from(packed.buffer, packed.byteOffset, packed.length);
}

export async function sheetRows(file: string, archive: Buffer, reading: Reading): Promise<Rows> {
  const { named, sheet: wanted, notes } = reading;
  const cellText = (cell: unknown): string => textOfCell(cell, reading.uncorrected);
  const checked = await checkedArchive(file, archive, reading);
  const { default: readSheets } = await import('read-excel-file/node');
  const all = await readSheets(checked).catch((error: Error) => {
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
  async function each(visit: VisitCells): Promise<void> {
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
