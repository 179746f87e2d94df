import { quote } from '../../base/errors.js';
import type { Column } from '../recording.js';
import { booleanIn, isNumber, type Mark, type Notation } from './numbers.js';
import type { NumberRow } from './rows.js';

const CHUNK_BITS = 12;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
const MISSING = /^(|na|nan|null|#?n\/a)$/i;

const CHUNK_BYTES = 8 << CHUNK_BITS;
const CHUNKS_IN_SLAB = 32;
const SHORT = 1024;
const NO_CHUNK: Float64Array = new Float64Array(0);

/** A list of numbers that grows without being copied. Places that were never set hold 0. */
export class Chunks {
  /** The first numbers. A study may have tens of thousands of short columns, which must not take a whole chunk each. */
  private first: number[] = [];
  private chunks: Float64Array[] = [];
  /**
   * The later chunks of a long list are cut from these buffers. They can be resized to nothing, which frees their memory
   * at once, without waiting for the garbage collector.
   */
  private readonly slabs: ArrayBuffer[] = [];

  /** The chunk that was last written to, and its place. Most numbers come in order, so the next goes there too. */
  private current = NO_CHUNK;
  private currentPlace = -1;

  private chunkAt(place: number): Float64Array {
    if (place < CHUNKS_IN_SLAB) return new Float64Array(CHUNK_MASK + 1);
    const bytes = CHUNKS_IN_SLAB * CHUNK_BYTES;
    const index = Math.floor(place / CHUNKS_IN_SLAB);
    this.slabs[index] ??= new ArrayBuffer(bytes, { maxByteLength: bytes });
    const slab = this.slabs[index];
    return new Float64Array(slab, (place % CHUNKS_IN_SLAB) * CHUNK_BYTES, CHUNK_MASK + 1);
  }

  set(index: number, value: number): void {
    if (index >= SHORT && index >> CHUNK_BITS === this.currentPlace) this.current[index & CHUNK_MASK] = value;
    else this.setElsewhere(index, value);
  }

  private setElsewhere(index: number, value: number): void {
    if (index < SHORT) {
      while (this.first.length < index) this.first.push(0);
      this.first[index] = value;
      return;
    }
    const place = index >> CHUNK_BITS;
    this.chunks[place] ??= this.chunkAt(place);
    this.current = this.chunks[place];
    this.currentPlace = place;
    this.current[index & CHUNK_MASK] = value;
  }

  release(): void {
    this.first = [];
    this.chunks = [];
    this.current = NO_CHUNK;
    this.currentPlace = -1;
    for (const slab of this.slabs.splice(0)) slab?.resize(0);
  }

  /** The first numbers, in one array. */
  joined(length: number): Float64Array {
    const all = new Float64Array(length);
    this.chunks.forEach((chunk, place) => {
      const start = place << CHUNK_BITS;
      all.set(chunk.subarray(0, length - start), start);
    });
    all.set(this.first);
    return all;
  }

  get(index: number): number {
    if (index < SHORT) return this.first[index] ?? 0;
    return this.chunks[index >> CHUNK_BITS]?.[index & CHUNK_MASK] ?? 0;
  }
}

export const isMissing = (cell: string): boolean => cell === '' || MISSING.test(cell);

/** Collects a column of a table. Numbers are kept as numbers, and each distinct text once. */
export class Cells implements Column {
  private readonly numbers = new Chunks();
  /** One more than the cell's index in `texts`, or 0. */
  private codes: Chunks | undefined;
  private readonly texts: string[] = [];
  /** Like `codes`, this is made only if the column needs it. */
  private codeOf: Map<string, number> | undefined;
  private codeOfEmpty = 0;
  private numberCount = 0;
  private textCount = 0;
  doubt: string | undefined;

  /** With `verbatim`, a number keeps its spelling too, as 007 must when it is a name. With `mayBeRough`, its last digit does not matter. */
  constructor(
    private readonly verbatim: boolean,
    readonly notation: Notation,
    readonly place: (row: number) => string,
    private readonly mayBeRough = false,
  ) {}

  get kind(): Column['kind'] {
    if (this.numberCount + this.textCount === 0) return 'empty';
    return this.numberCount >= this.textCount ? 'numbers' : 'text';
  }

  /** Takes a cell of a row of numbers. */
  setNumber(row: number, cells: NumberRow, index: number): void {
    const number = cells.numbers[index];
    const isEmpty = Number.isNaN(number);
    const isGoodEnough = this.mayBeRough || !cells.isRough[index];
    const isSimple = isEmpty ? this.codeOfEmpty > 0 : isGoodEnough && !this.verbatim && this.notation.mark === '.';
    if (!isSimple) return this.set(row, cells.cell(index));
    this.numbers.set(row, number);
    if (isEmpty) this.codes!.set(row, this.codeOfEmpty);
    else this.numberCount++;
  }

  set(row: number, cell: string): void {
    let number = this.notation.read(cell, row);
    if (Number.isNaN(number)) number = booleanIn(cell);
    this.numbers.set(row, number);
    if (!Number.isNaN(number)) {
      this.numberCount++;
      if (!this.verbatim || String(number) === cell) return;
    } else if (isNumber(cell)) this.numberCount++;
    else if (!isMissing(cell)) this.textCount++;
    this.codes ??= new Chunks();
    this.codeOf ??= new Map();
    if (!this.codeOf.has(cell)) {
      // A copy, since a slice would keep alive all the text that it was cut from.
      const text = Buffer.from(cell).toString();
      this.codeOf.set(text, this.texts.push(text.normalize()));
      if (text === '') this.codeOfEmpty = this.texts.length;
    }
    this.codes.set(row, this.codeOf.get(cell)!);
  }

  /** Settles cells such as 1,234 by the mark of the rest of the column, or else by the `usual` one. */
  settle(usual: Mark | undefined): void {
    const { doubtful, mark = usual } = this.notation;
    const [row] = doubtful[','];
    if (mark === undefined && row !== undefined) {
      const cell = this.number(row).toFixed(3).replace('.', ',');
      this.doubt = `${this.place(row)}: the comma in ${quote(cell)} may mark decimals or thousands. Say which with --decimal comma or --decimal point.`;
    }
    for (const grouped of doubtful[mark === ',' ? '.' : ','])
      this.numbers.set(grouped, Math.round(1000 * this.number(grouped)));
  }

  release(): void {
    this.numbers.release();
    this.codes?.release();
  }

  number(row: number): number {
    return this.numbers.get(row);
  }

  allNumbers(rowCount: number): Float64Array | undefined {
    return this.texts.every(isMissing) ? this.numbers.joined(rowCount) : undefined;
  }

  text(row: number): string {
    const code = this.codes?.get(row) ?? 0;
    return code === 0 ? String(this.numbers.get(row)) : this.texts[code - 1];
  }
}
