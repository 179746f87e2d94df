import Papa from 'papaparse';

/** What a spreadsheet would run as a formula. A negative number is not one. */
const FORMULA = /^(?![+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$)[=+\-@\t\r]/;

/** A user's text as a cell holds it. */
export const inert = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export type Cell = string | number | null;

const WRITING: Papa.UnparseConfig = {
  newline: '\n',
  escapeFormulae: FORMULA,
  // Some spreadsheets part cells at semicolons and tabs, which would start a new cell inside the text.
  quotes: (cell: Cell) => typeof cell === 'string' && /[;\t]/.test(cell),
};

/** The library is much faster on many rows at once than on each alone. */
const ROWS_AT_ONCE = 200;

/** The text of a table in pieces. Users' text stays text in it. */
export function* csvText(rows: Iterable<readonly Cell[]>): Iterable<string> {
  const batch: (readonly Cell[])[] = [];
  const written = (): string => `${Papa.unparse(batch.splice(0), WRITING)}\n`;
  for (const row of rows) {
    batch.push(row);
    if (batch.length === ROWS_AT_ONCE) yield written();
  }
  if (batch.length > 0) yield written();
}

export const csvCell = (cell: Cell): string => Papa.unparse([[cell]], WRITING);

/** A table with a header. */
export function csvOf<Row extends object>(
  header: readonly (keyof Row & string)[],
  rows: Iterable<Row>,
): Iterable<string> {
  function* cells(): Iterable<readonly Cell[]> {
    yield header;
    for (const row of rows) yield header.map((key) => row[key] as Cell);
  }
  return csvText(cells());
}
