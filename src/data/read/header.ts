// Finds the header among the first rows of a table.
import { isMissing } from './cells.js';
import { booleanIn, isNumber } from './numbers.js';
import { isBlank, type Rows } from './rows.js';

export interface Header {
  /** The index of its last row, which is −1 if the data begins with the file. */
  readonly row: number;
  /** A column without a name is not kept. */
  readonly names: readonly string[];
  /** The cells of the row of units, if the header ends with one. */
  readonly units?: readonly string[];
  /** Set if the file has no header, and the names are made up. */
  readonly isAbsent?: boolean;
  /** Whether the columns without a name were left out on purpose, so that they need no note. */
  readonly unnamedAreKnown?: boolean;
  /** How this kind of file writes a missing value, beside the usual ways. */
  readonly missing?: RegExp;
  /** The columns whose numbers may be off in the last digit. */
  readonly rough?: readonly string[];
}

const MADE_UP_NAME = /^c[1-9]\d*$/;
const DATE_OR_TIME = /^\d+([-/.]\d+[-/.]|:)\d/;
const UNIT =
  /^[[(].*[\])]$|[/%°²µ]|^(m?s|secs?|seconds?|min|h|[ucmk]?m|px|pixels?|[mk]?g|n|m?v|m?a|hz|deg|rad|[kh]?pa|bar|c|k|lu?x|ppm|bpm)$/i;

const filledIn = (cells: readonly string[]): number => cells.filter((cell) => cell !== '').length;
const isValue = (cell: string): boolean => isNumber(cell) || DATE_OR_TIME.test(cell);

/** Whether a row is of the same kind as those below it: each of its words comes again in its column. */
function isData(cells: readonly string[], below: Rows['head']): boolean {
  const numbers = cells.filter(isNumber);
  // pandas numbers the columns that have no names.
  const isNumbering = numbers.length > 2 && numbers.every((cell, i) => cell === String(i));
  const fits = (cell: string, c: number): boolean =>
    isValue(cell) || isMissing(cell) || !Number.isNaN(booleanIn(cell)) || below.some((row) => row[c] === cell);
  return (
    numbers.length > 0 &&
    !isNumbering &&
    cells.every(fits) &&
    !below.some((row) => String(row) === String(cells) && !cells.every(isValue))
  );
}

/** Whether a row has words, and no value, above columns of numbers. One stray word is an error, and no unit. */
function isUnits(cells: readonly string[], [next = []]: Rows['head']): boolean {
  const words = cells.filter((cell, c) => !isMissing(cell) && Number.isNaN(booleanIn(cell)) && isValue(next[c] ?? ''));
  return !cells.some(isValue) && (words.length > 1 || words.some((cell) => UNIT.test(cell)));
}

/** The row with most of the names that the user gave, or else the fullest row of text above the first full row of data. */
export function headerOf({ head }: Rows, named: readonly string[]): Header {
  const wanted = new Set(named);
  const widest = Math.max(...head.map(filledIn));
  const firstData = head.findIndex(
    (cells) => filledIn(cells) > Math.min(2, widest - 1) && filledIn(cells) >= widest - 1 && cells.some(isNumber),
  );
  const knownIn = (cells: readonly string[]): number => {
    const found = new Set(cells.map((cell) => cell.normalize()).filter((name) => wanted.has(name)));
    return 2 * filledIn(cells) > widest ? named.filter((name) => found.has(name)).length : 0;
  };
  const merits = head.map((cells, row) => {
    const isAbove = (firstData < 0 || row < firstData) && !cells.some(isNumber) && !/^sep=/i.test(cells[0]);
    const penalty = isBlank(cells) ? 1 : 0;
    return knownIn(cells) * (widest + 1) + (isAbove ? filledIn(cells) : -penalty);
  });
  const row = merits.indexOf(Math.max(...merits));
  const names = (head[row] ?? []).map((name) => name.normalize());

  const isTitle = row < firstData && filledIn(names) === 1 && widest > 2;
  const isNamedByPlace = named.some((name) => MADE_UP_NAME.test(name));
  const first = isTitle ? firstData : row;
  const looksLikeData =
    isData(head[first] ?? [], head.slice(first + 1)) || (isNamedByPlace && head[first]?.some(isNumber));
  if (knownIn(names) === 0 && looksLikeData)
    return { row: first - 1, names: head[first].map((_, c) => `c${c + 1}`), isAbsent: true };
  const [units = [], ...below] = head.slice(row + 1);
  const isRepeated = String(units) === String(head[row]);
  return !isRepeated &&
    isUnits(
      units,
      below.filter((cells) => !isBlank(cells)),
    )
    ? { row: row + 1, names, units }
    : { row, names };
}
