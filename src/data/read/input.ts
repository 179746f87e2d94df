import { fileError } from '../../base/errors.js';
import { openBytes, wholeOf, type Bytes, type OpenedBytes } from './bytes.js';
import { delimitedRows } from './delimited.js';
import type { Reading } from './reading.js';
import type { Rows } from './rows.js';
import { startText } from './text.js';
import { sheetRows } from './worksheet.js';
import { isZip } from './zip.js';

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
  /** False for a pipe or a gzipped file, which a library cannot open by its name. */
  readonly isPlainFile: boolean;
  private decodedStart: Promise<string> | undefined;
  private openedRows: Promise<Rows> | undefined;

  private constructor(
    readonly file: string,
    readonly reading: Reading,
    opened: OpenedBytes,
  ) {
    this.bytes = opened.bytes;
    this.start = opened.start;
    this.size = opened.size;
    this.isPlainFile = opened.isPlainFile;
  }

  static async open(file: string, reading: Reading): Promise<Input> {
    try {
      return new Input(file, reading, await openBytes(file, reading));
    } catch (error) {
      throw fileError('read', file, error);
    }
  }

  /** Whether the first of the content, as text, matches. */
  async beginsLike(pattern: RegExp): Promise<boolean> {
    if (isZip(this.start)) return false;
    this.decodedStart ??= startText(this);
    return pattern.test(await this.decodedStart);
  }

  /** All of the content at once. */
  async whole(): Promise<Buffer> {
    return wholeOf(this.file, this, this.reading).catch((error: unknown) =>
      Promise.reject(fileError('read', this.file, error)),
    );
  }

  /** The content as rows of cells. Rejects with an `InputError` if it is neither text nor a worksheet. */
  rows(): Promise<Rows> {
    this.openedRows ??= this.openRows();
    return this.openedRows;
  }

  private async openRows(): Promise<Rows> {
    const { file, reading } = this;
    try {
      return await (isZip(this.start)
        ? sheetRows(file, await this.whole(), reading)
        : delimitedRows(file, this, reading));
    } catch (error) {
      throw fileError('read', file, error);
    }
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
    this.decodedStart = undefined;
  }
}
