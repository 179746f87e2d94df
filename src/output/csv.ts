import Papa from 'papaparse';

/** What a spreadsheet would run as a formula. A negative number is not one. */
const FORMULA = /^(?![+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$)[=+\-@\t\r]/;

/** A table with a header, in which users' text stays text. */
export function csvOf(rows: readonly object[]): string {
  return `${Papa.unparse([...rows], { newline: '\n', escapeFormulae: FORMULA })}\n`;
}
