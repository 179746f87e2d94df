// The bytes of a file or a pipe, unpacked if they are gzipped.
import { constants } from 'node:buffer';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { checkRoom, type Reading } from './reading.js';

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
