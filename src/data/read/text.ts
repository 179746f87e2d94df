import { constants, isAscii, isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, plural } from '../../base/errors.js';
import { checkRoom, longestLine, type Reading } from './reading.js';

const CHUNK_BYTES = 1 << 16;
const MOST_GZIP_RATIO = 1032;

/** Gives a file's bytes, from its start at each call. */
export type Bytes = () => AsyncIterable<Buffer>;

export interface OpenedBytes {
  readonly bytes: Bytes;
  /** The first of the bytes. */
  readonly start: Buffer;
  /** About how many there are. */
  readonly size: number;
  readonly isPlainFile: boolean;
}

async function startOf(bytes: Bytes): Promise<Buffer> {
  // A copy, since a small file would otherwise keep a whole chunk's buffer alive.
  for await (const chunk of bytes()) return Buffer.from(chunk.subarray(0, CHUNK_BYTES));
  return Buffer.alloc(0);
}

/** A gzip file ends with the size of its last member, modulo 4 GiB. So this can be too low, but is usually exact. */
async function statedSize(file: string, size: number, held: Buffer | undefined): Promise<number> {
  if (size < 4) return 0;
  if (held) return held.readUInt32LE(size - 4);
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(4), 0, 4, size - 4).finally(() => handle.close());
  return buffer.readUInt32LE();
}

/** Unpacks gzip, whatever the file is called. */
export async function openBytes(file: string, reading: Reading): Promise<OpenedBytes> {
  const stats = await stat(file);
  // A pipe can be read only once.
  const held = stats.isFile() ? undefined : await collect(file, createReadStream(file), 0, reading);
  const size = held?.length ?? stats.size;
  const raw = (): Readable =>
    held ? Readable.from(piecesOf(held)) : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  const start = await startOf(raw);
  if (start[0] !== 0x1f || start[1] !== 0x8b) return { bytes: raw, start, size, isPlainFile: !held };
  async function* unpacked(): AsyncIterable<Buffer> {
    try {
      yield* pipeline(raw(), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
    } catch (error) {
      throw new InputError(`${file} is a broken gzip file: ${(error as Error).message}.`);
    }
  }
  // The end of a file that is cut short is not its size. No gzip file unpacks to more than this.
  const most = MOST_GZIP_RATIO * size;
  const stated = await statedSize(file, size, held);
  return {
    bytes: unpacked,
    start: await startOf(unpacked),
    size: stated <= most ? Math.max(stated, size) : size,
    isPlainFile: false,
  };
}

function* piecesOf(bytes: Buffer): Iterable<Buffer> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

/** Reads chunks into one buffer, without holding them twice if their `size` is known. */
async function collect(file: string, chunks: AsyncIterable<Buffer>, size: number, reading: Reading): Promise<Buffer> {
  let whole = Buffer.alloc(0);
  let length = 0;
  for await (const chunk of chunks) {
    if (length + chunk.length > whole.length) {
      const larger = length + chunk.length <= size ? size : 2 * (length + chunk.length);
      checkRoom(reading, larger, file);
      if (larger > constants.MAX_LENGTH)
        throw new InputError(`${file} is too large to read at once. Split it into several files.`);
      whole = Buffer.concat([whole], larger);
    }
    length += chunk.copy(whole, length);
  }
  return whole.subarray(0, length);
}

export const wholeOf = (file: string, { bytes, size }: OpenedBytes, reading: Reading): Promise<Buffer> =>
  collect(file, bytes(), size, reading);

/** UTF-16 shows by its mark, or by the zero beside each ASCII character. */
function wideEncodingOf(start: Buffer): string | undefined {
  const zeros = [0, 1].map((side) => start.subarray(0, 400).filter((byte, i) => byte === 0 && i % 2 === side).length);
  const mark = start.toString('hex', 0, 2);
  if (mark === 'feff' || (zeros[0] > 3 && zeros[1] === 0)) return 'utf-16be';
  return mark === 'fffe' || (zeros[1] > 3 && zeros[0] === 0) ? 'utf-16le' : undefined;
}

/** The beginning of a file as text, for recognising its format. */
export const startText = ({ start }: OpenedBytes): string => new TextDecoder(wideEncodingOf(start)).decode(start);

/** The first bytes beyond ASCII decide between UTF-8 and Windows-1252. */
async function* decodeNarrow(file: string, chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  let isWindows: boolean | undefined;
  const windows = new TextDecoder('windows-1252');
  function decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    isWindows ??= !isUtf8(bytes);
    // Without `stream`, some versions of Node decode Latin-1 in its place.
    if (isWindows) return windows.decode(bytes, { stream: true });
    if (isUtf8(bytes)) return bytes.toString('utf8');
    throw new InputError(`${file} mixes UTF-8 with another encoding. Save it again as "CSV UTF-8".`);
  }
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // A character of UTF-8 may go on in the next chunk. It begins with a byte of 0xc0 or more, and has at most four.
    const lastLead = bytes.findLastIndex((byte, i) => byte < 0x80 || byte >= 0xc0 || i < bytes.length - 4);
    const end = bytes[lastLead] >= 0xc0 ? lastLead : bytes.length;
    rest = bytes.subarray(end);
    yield decode(bytes.subarray(0, end));
  }
  yield decode(rest);
}

async function* decodeWide(encoding: string, chunks: AsyncIterable<Buffer>): AsyncIterable<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
}

/** The text in pieces, without a byte order mark, and with every line end as "\n". */
async function* decoded(file: string, { bytes, start }: OpenedBytes): AsyncIterable<string> {
  const wide = wideEncodingOf(start);
  if (!wide && start.includes(0)) throw new InputError(`${file} is not text. Save it as CSV, .xlsx or .npy.`);
  // This character is dropped if the next piece begins with it: first a byte order mark, and later the second half of a
  // line end that was cut in two.
  let surplus = '\uFEFF';
  for await (const piece of wide ? decodeWide(wide, bytes()) : decodeNarrow(file, bytes())) {
    if (piece === '') continue;
    const text = piece.slice(piece[0] === surplus ? 1 : 0);
    yield text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
    surplus = piece.endsWith('\r') ? '\n' : '';
  }
}

/** The text in pieces that each end at a line's end, or at the file's. */
export async function* textOf(file: string, opened: OpenedBytes, reading: Reading): AsyncIterable<string> {
  const most = longestLine(reading);
  let unfinished = '';
  for await (const piece of decoded(file, opened)) {
    const end = piece.lastIndexOf('\n') + 1;
    if (end > 0) yield unfinished + piece.slice(0, end);
    unfinished = end > 0 ? piece.slice(end) : unfinished + piece;
    if (unfinished.length > most) {
      throw new InputError(
        `${file} has a line of more than ${plural(most, 'character')}, which is too long to read within the memory limit. Check that it is a table with a row on each line, or raise --memory-limit.`,
      );
    }
  }
  if (unfinished !== '') yield unfinished;
}

export async function* linesOf(file: string, opened: OpenedBytes, reading: Reading): AsyncIterable<string> {
  for await (const piece of textOf(file, opened, reading)) yield* piece.replace(/\n$/, '').split('\n');
}
