import Papa from 'papaparse';

/** What a spreadsheet would run as a formula. A negative number is not one. */
const FORMULA = /^(?![+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$)[=+\-@\t\r]/;

/** A user's text as a cell holds it. */
export const inert = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

type Cell = string | number | null;

const WRITING: Papa.UnparseConfig = {
  escapeFormulae: FORMULA,
  // Some spreadsheets part cells at semicolons and tabs, which would start a new cell inside the text.
  quotes: (cell: Cell) => typeof cell === 'string' && /[;\t]/.test(cell),
};

export const csvLine = (cells: readonly Cell[]): string => `${Papa.unparse([cells], WRITING)}\n`;

/** A table with a header, in which users' text stays text. */
export function* csvOf<Row extends object>(
  header: readonly (keyof Row & string)[],
  rows: Iterable<Row>,
): Iterable<string> {
  yield csvLine(header);
  for (const row of rows) yield csvLine(header.map((key) => row[key] as Cell));
}
