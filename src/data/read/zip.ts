import { InputError } from '../../base/errors.js';
import { checkRoom, type Reading } from './reading.js';

export const isZip = (start: Buffer): boolean => start.toString('latin1', 0, 4) === 'PK\x03\x04';

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Unpacks the members of a zip archive that are `wanted`. Each byte of them must leave room for `bytesForEach` bytes in
 * memory, which is checked before anything is unpacked.
 */
export async function unzip(
  file: string,
  archive: Buffer,
  wanted: (name: string) => boolean,
  bytesForEach: number,
  reading: Reading,
): Promise<Map<string, Buffer>> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } = await import('@zip.js/zip.js');
  try {
    const reader = new ZipReader(new Uint8ArrayReader(archive), { checkSignature: true, useWebWorkers: false });
    const entries = (await reader.getEntries()).filter(({ filename }) => wanted(filename));
    const size = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
    checkRoom(reading, bytesForEach * size, file);
    const members = new Map<string, Buffer>();
    for (const entry of entries) {
      if (!entry.directory) members.set(entry.filename, asBuffer(await entry.getData(new Uint8ArrayWriter())));
    }
    return members;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is a broken archive (${(error as Error).message}). Save it again.`);
  }
}

/** Packs files into an archive, without compression. */
export async function zip(members: ReadonlyMap<string, Buffer>): Promise<Buffer> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import('@zip.js/zip.js');
  const writer = new ZipWriter(new Uint8ArrayWriter(), { level: 0, dataDescriptor: false, useWebWorkers: false });
  for (const [name, bytes] of members) await writer.add(name, new Uint8ArrayReader(bytes));
  return asBuffer(await writer.close());
}
