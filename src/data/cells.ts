import type { Column } from './recording.js';

const CHUNK_BITS = 12;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
const MISSING = /^(|na|nan|null|n\/a)$/i;
const BOOLEANS = new Map([
  ['true', 1],
  ['false', 0],
]);

/** A list of numbers that grows without being copied. Places that were never set hold 0. */
export class Chunks {
  private readonly chunks: Float64Array[] = [];

  set(index: number, value: number): void {
    (this.chunks[index >> CHUNK_BITS] ??= new Float64Array(CHUNK_MASK + 1))[index & CHUNK_MASK] = value;
  }

  get(index: number): number {
    return this.chunks[index >> CHUNK_BITS]?.[index & CHUNK_MASK] ?? 0;
  }
}

function parseNumber(cell: string): number {
  const number = Number(cell);
  // `Number` also takes an empty cell, and 0x10, 0o7 and 0b1.
  if (Number.isFinite(number)) return cell === '' || (cell.length > 2 && 'xXoObB'.includes(cell[1])) ? NaN : number;
  return BOOLEANS.get(cell.toLowerCase()) ?? NaN;
}

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** Collects a column of a table. Numbers are kept as numbers, and each distinct text once. */
export class Cells implements Column {
  private readonly numbers = new Chunks();
  /** One more than the cell's index in `texts`, or 0. */
  private readonly codes = new Chunks();
  private readonly texts: string[] = [];
  private readonly codeOf = new Map<string, number>();
  private numberCount = 0;
  private textCount = 0;

  /** With `verbatim`, a number keeps its spelling too, as 007 must when it is a name. */
  constructor(
    private readonly verbatim: boolean,
    readonly place: (row: number) => string,
  ) {}

  get kind(): Column['kind'] {
    if (this.numberCount + this.textCount === 0) return 'empty';
    return this.numberCount >= this.textCount ? 'numbers' : 'text';
  }

  set(row: number, cell: string): void {
    const number = parseNumber(cell);
    this.numbers.set(row, number);
    if (!Number.isNaN(number)) {
      this.numberCount++;
      if (!this.verbatim || String(number) === cell) return;
    } else if (!isMissing(cell)) this.textCount++;
    if (!this.codeOf.has(cell)) {
      // A copy, since a slice would keep alive all the text that it was cut from.
      const text = Buffer.from(cell).toString();
      this.codeOf.set(text, this.texts.push(text));
    }
    this.codes.set(row, this.codeOf.get(cell)!);
  }

  number(row: number): number {
    return this.numbers.get(row);
  }

  text(row: number): string {
    const code = this.codes.get(row);
    return code === 0 ? String(this.numbers.get(row)) : this.texts[code - 1];
  }
}
