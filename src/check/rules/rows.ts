import { bitsIn } from '../corners.js';
import type { ClauseTables, Literal } from './tables.js';
/** Some rows of one side of the tables. Only the words that are not 0 are listed. */
export class Rows {
  /** How many rows it has. */
  size = 0;
  private length = 0;
  private readonly places: Int32Array;
  private readonly words: Int32Array;
  private readonly bitsets: Int32Array;

  /** It begins with all rows. */
  constructor(
    tables: ClauseTables,
    private readonly side: number,
  ) {
    this.bitsets = tables.shared.bitsets[side];
    this.size = tables.rows[side];
    this.length = tables.words[side];
    this.places = Int32Array.from({ length: this.length }, (_, place) => place);
    this.words = this.places.map((place) => (32 * (place + 1) <= this.size ? -1 : (1 << (this.size & 31)) - 1));
  }

  /** Becomes the rows of `outer`, which may be this set itself, that pass a literal from one of its bins on. */
  narrow(outer: Rows, { starts, sign }: Literal, bin: number): void {
    const { places, words, length } = outer;
    const start = starts[this.side][bin];
    const flip = sign > 0 ? 0 : -1;
    this.length = 0;
    this.size = 0;
    for (let i = 0; i < length; i++) {
      const word = words[i] & (this.bitsets[start + places[i]] ^ flip);
      if (word === 0) continue;
      this.places[this.length] = places[i];
      this.words[this.length] = word;
      this.length++;
      this.size += bitsIn(word);
    }
  }

  /** Its rows that are not in a subset. */
  rowsOutside(subset: Rows): number[] {
    const rows: number[] = [];
    for (let i = 0, k = 0; i < this.length; i++) {
      const place = this.places[i];
      const isShared = k < subset.length && subset.places[k] === place;
      let word = isShared ? this.words[i] & ~subset.words[k] : this.words[i];
      if (isShared) k++;
      for (; word !== 0; word &= word - 1) rows.push(32 * place + 31 - Math.clz32(word & -word));
    }
    return rows;
  }

  /** How many of its rows pass a literal from a bin on. It may stop at any count above `limit`. */
  passing({ starts, sign }: Literal, bin: number, limit = this.size): number {
    const { places, words, length, bitsets } = this;
    const start = starts[this.side][bin];
    const flip = sign > 0 ? 0 : -1;
    let count = 0;
    for (let i = 0; i < length && count <= limit; i++) count += bitsIn(words[i] & (bitsets[start + places[i]] ^ flip));
    return count;
  }

  /** Whether at least `needed` of its rows pass a literal from a bin on. */
  keeps({ starts, sign }: Literal, bin: number, needed: number): boolean {
    const { places, words, length, bitsets } = this;
    const start = starts[this.side][bin];
    const flip = sign > 0 ? -1 : 0;
    let left = this.size;
    for (let i = 0; i < length && left >= needed; i++) left -= bitsIn(words[i] & (bitsets[start + places[i]] ^ flip));
    return left >= needed;
  }
}
