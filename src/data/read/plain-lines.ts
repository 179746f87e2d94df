// Most lines of a large file hold nothing but plain numbers. They are read here without making a text of each cell.
import type { NumberRow, VisitCells, VisitNumbers } from './rows.js';

const ZERO = '0'.charCodeAt(0);
const POINT = '.'.charCodeAt(0);
const MINUS = '-'.charCodeAt(0);
/** These powers are exact in float64. A whole number that is exact too, divided by one of them, is rounded correctly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
/** A longer cell could be too large for a number. */
const LONGEST_CELL = 40;

/** Splits text without quotation marks into rows. */
export class PlainLines implements NumberRow {
  readonly numbers: number[] = [];
  readonly isRough: boolean[] = [];
  private text = '';
  /** Where each cell begins in that text, and then where one more would. */
  private readonly starts: number[] = [];
  private readonly separator: number;

  constructor(
    private readonly delimiter: string,
    private readonly visitCells: VisitCells,
    private readonly visitNumbers: VisitNumbers | undefined,
  ) {
    this.separator = delimiter.charCodeAt(0);
  }

  /** Visits each line of a text whose first has the number `line`, and returns the number of the next. */
  read(text: string, line: number): number {
    const { visitCells, visitNumbers } = this;
    this.text = text;
    // Bytes are faster to read than characters. They stand at the same places only in a text that is all ASCII.
    const bytes = Buffer.from(text);
    const takesNumbers = visitNumbers !== undefined && bytes.length === text.length;
    for (let start = 0; start < text.length; line++) {
      const lineEnd = text.indexOf('\n', start);
      const end = lineEnd < 0 ? text.length : lineEnd;
      const isTaken = takesNumbers && this.parse(bytes, start, end) && visitNumbers(this, line);
      if (!isTaken) visitCells(text.slice(start, end).split(this.delimiter), line);
      start = end + 1;
    }
    return line;
  }

  cell(index: number): string {
    return this.text.slice(this.starts[index], this.starts[index + 1] - 1);
  }

  /** Fills `numbers` from a line, and says whether each cell is empty or of the form -12.5. */
  private parse(bytes: Uint8Array, start: number, end: number): boolean {
    const { numbers, isRough, starts, separator } = this;
    let count = 0;
    for (let at = start; at <= end; at++) {
      const first = at;
      starts[count] = first;
      const isNegative = at < end && bytes[at] === MINUS;
      if (isNegative) at++;
      let digits = 0;
      let point = -1;
      for (; at < end; at++) {
        const code = bytes[at];
        if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
        else if (code === separator) break;
        else if (code === POINT && point < 0) point = at;
        else return false;
      }
      const length = at - first;
      const hasDigits = length > Number(isNegative) + Number(point >= 0);
      if (length > LONGEST_CELL || (length > 0 && !hasDigits)) return false;
      const decimals = point < 0 ? 0 : at - point - 1;
      if (decimals >= POWERS_OF_TEN.length) return false;
      numbers[count] = length === 0 ? NaN : (isNegative ? 0 - digits : digits) / POWERS_OF_TEN[decimals];
      isRough[count] = digits > Number.MAX_SAFE_INTEGER;
      count++;
    }
    starts[count] = end + 1;
    if (numbers.length > count) numbers.length = count;
    return true;
  }
}
