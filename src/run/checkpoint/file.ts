import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { Packr } from 'msgpackr/pack';
import { fileError, InputError, plural } from '../../base/errors.js';
import { replaceFile } from '../../base/files.js';

const CHECKPOINT_FORMAT = 2;

// The envelope is the same in every format: the magic line, the file's length, and a SHA-256 of all that follows. Then
// come the format, the length of the head, the head as MessagePack, and the sections that the head describes.
const MAGIC = Buffer.from('optsynth checkpoint\n');
const LENGTH_AT = MAGIC.length;
const DIGEST_AT = LENGTH_AT + 8;
const BODY_AT = DIGEST_AT + 32;
const HEAD_AT = BODY_AT + 8;
const CHUNK_BYTES = 4 * 2 ** 20;

const packr = new Packr({ useRecords: false });

function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length;)
    done += writeSync(descriptor, bytes, done, Math.min(CHUNK_BYTES, bytes.length - done), position + done);
}

/** Replaces the file whole or not at all. */
export function writeCheckpoint(file: string, head: object, sections: readonly Uint8Array[]): void {
  const packed = packr.pack(head);
  const start = Buffer.alloc(HEAD_AT);
  MAGIC.copy(start);
  start.writeUInt32LE(CHECKPOINT_FORMAT, BODY_AT);
  start.writeUInt32LE(packed.length, BODY_AT + 4);
  replaceFile(file, (descriptor) => {
    const hash = createHash('sha256').update(start.subarray(BODY_AT));
    let length = HEAD_AT;
    for (const section of [packed, ...sections]) {
      for (let at = 0; at < section.length; at += CHUNK_BYTES) hash.update(section.subarray(at, at + CHUNK_BYTES));
      writeAll(descriptor, section, length);
      length += section.length;
    }
    start.writeBigUInt64LE(BigInt(length), LENGTH_AT);
    hash.digest().copy(start, DIGEST_AT);
    writeAll(descriptor, start, 0);
  });
}

/** A checkpoint whose checksum and format have been checked. It stays open, so a newer save cannot change it. */
export class CheckpointFile {
  readonly head: unknown;
  format = CHECKPOINT_FORMAT;
  readonly bytes: number;
  private readonly descriptor: number;
  private position = 0;

  constructor(readonly file: string) {
    try {
      this.descriptor = openSync(file, 'r');
    } catch (error) {
      throw fileError('read', file, error);
    }
    try {
      this.bytes = fstatSync(this.descriptor).size;
      this.head = this.check();
    } catch (error) {
      this.close();
      throw fileError('read', file, error);
    }
  }

  /** Fills a view with the next bytes, as far as there are any. */
  read<T extends Uint8Array>(view: T): T {
    for (let done = 0, got = 1; done < view.length && got > 0; done += got, this.position += got)
      got = readSync(this.descriptor, view, done, Math.min(CHUNK_BYTES, view.length - done), this.position);
    return view;
  }

  private check(): unknown {
    const { file, bytes } = this;
    const start = this.read(Buffer.alloc(HEAD_AT));
    const cut = (of: string): InputError =>
      new InputError(`${file} is cut short: it has ${plural(bytes, 'byte')}${of}.`);
    if (!start.subarray(0, Math.min(bytes, MAGIC.length)).equals(MAGIC.subarray(0, bytes)))
      throw new InputError(`${file} is not a checkpoint of optsynth fit, or its start is corrupt.`);
    if (bytes < HEAD_AT) throw cut('');
    const hash = createHash('sha256').update(start.subarray(BODY_AT));
    const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, bytes));
    for (let at = HEAD_AT; at < bytes; at += chunk.length) hash.update(this.read(chunk.subarray(0, bytes - at)));
    const intact = hash.digest().equals(start.subarray(DIGEST_AT, BODY_AT));
    const length = Number(start.readBigUInt64LE(LENGTH_AT));
    if (!intact && bytes < length) throw cut(` of ${length.toLocaleString('en-US')}`);
    if (!intact || bytes !== length) throw new InputError(`${file} is corrupt: its checksum does not match.`);
    const format = start.readUInt32LE(BODY_AT);
    if (format > CHECKPOINT_FORMAT) {
      throw new InputError(
        `${file} has the newer format ${format}, and this version reads up to format ${CHECKPOINT_FORMAT}. Update Optsynth.`,
      );
    }
    this.format = format;
    this.position = HEAD_AT;
    return packr.unpack(this.read(Buffer.alloc(start.readUInt32LE(BODY_AT + 4))));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
