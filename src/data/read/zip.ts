import { crc32 } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { checkRoom, type Reading } from './reading.js';

export const isZip = (start: Buffer): boolean => start.toString('latin1', 0, 4) === 'PK\x03\x04';

const DIRECTORY_ENTRY = Buffer.from('PK\x01\x02', 'latin1');
const CHECKSUM_OFFSET = 16;

/** The checksums that the archive's directory states. fflate does not compare them with what it unpacks. */
function checksumsIn(archive: Buffer): Set<number> {
  const checksums = new Set<number>();
  let at = archive.indexOf(DIRECTORY_ENTRY);
  while (at >= 0 && at + CHECKSUM_OFFSET + 4 <= archive.length) {
    checksums.add(archive.readUInt32LE(at + CHECKSUM_OFFSET));
    at = archive.indexOf(DIRECTORY_ENTRY, at + 1);
  }
  return checksums;
}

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
  const { unzipSync } = await import('fflate');
  try {
    let size = 0;
    unzipSync(archive, {
      filter({ name, originalSize }) {
        if (wanted(name)) size += originalSize;
        return false;
      },
    });
    checkRoom(reading, bytesForEach * size, file);
    const members = Object.entries(unzipSync(archive, { filter: ({ name }) => wanted(name) }));
    const checksums = checksumsIn(archive);
    const [damaged] = members.find(([, bytes]) => !checksums.has(crc32(bytes))) ?? [];
    if (damaged !== undefined) throw new Error(`the checksum of ${damaged} is wrong`);
    return new Map(members.map(([name, bytes]) => [name, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)]));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file} is a broken archive (${(error as Error).message}). Save it again.`);
  }
}
