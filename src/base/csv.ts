/** What a spreadsheet would run as a formula. A negative number is not one. */
const FORMULA = /^(?![+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$)[=+\-@\t\r]/;

/** A user's text as a cell holds it. */
export const inert = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

type Cell = string | number | null;

function cellOf(value: Cell): string {
  if (value === null) return '';
  if (typeof value === 'number') return String(value);
  // Some spreadsheets part cells at semicolons and tabs, which would start a new cell inside the text.
  return /[",;\t\r\n]|^ | $/.test(value) || FORMULA.test(value) ? `"${inert(value).replaceAll('"', '""')}"` : value;
}

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cellOf).join()}\n`;

/** A table with a header, in which users' text stays text. */
export function* csvOf<Row extends object>(
  header: readonly (keyof Row & string)[],
  rows: Iterable<Row>,
): Iterable<string> {
  yield csvLine(header);
  for (const row of rows) yield csvLine(header.map((key) => row[key] as Cell));
}
