import { fileError } from '../../base/errors.js';
import { openRows, type Reading, type Rows } from './rows.js';
import { openBytes, wholeOf, type Bytes, type OpenedBytes } from './text.js';

/** Beside its cells, a row takes about this many bytes while a table is read. */
const BYTES_FOR_EACH_ROW = 96;

/** A file that is open for reading. The formats all look at the same one, so it is unpacked and parsed only once. */
export class Input {
  /** The content, unpacked if the file is gzipped. */
  readonly bytes: Bytes;
  /** The first of those bytes. */
  readonly start: Buffer;
  /** About how many of them there are. */
  readonly size: number;
  private openedRows: Promise<Rows> | undefined;

  private constructor(
    readonly file: string,
    readonly reading: Reading,
    opened: OpenedBytes,
  ) {
    this.bytes = opened.bytes;
    this.start = opened.start;
    this.size = opened.size;
  }

  static async open(file: string, reading: Reading): Promise<Input> {
    try {
      return new Input(file, reading, await openBytes(file));
    } catch (error) {
      throw fileError('read', file, error);
    }
  }

  /** All of the content at once. */
  async whole(): Promise<Buffer> {
    return wholeOf(this).catch((error: unknown) => Promise.reject(fileError('read', this.file, error)));
  }

  /** The content as rows of cells. Rejects with an `InputError` if it is neither text nor a worksheet. */
  rows(): Promise<Rows> {
    this.openedRows ??= openRows(this.file, this, this.reading);
    return this.openedRows;
  }

  /** About how much memory the cells take while they are read. */
  async bytesOfCells(): Promise<number> {
    const { head, count } = await this.rows();
    const width = Math.max(0, ...head.map((cells) => cells.length));
    return count * (8 * width + BYTES_FOR_EACH_ROW);
  }

  /** Frees the rows that were parsed. They are parsed again if they are asked for. */
  forgetRows(): void {
    this.openedRows = undefined;
  }
}
