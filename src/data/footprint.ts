import { open, stat } from 'node:fs/promises';
import { isNpy } from './read/npy.js';

const SAMPLE_BYTES = 1 << 18;

/** A table's cells are held as they are read, and then move to shared memory a column at a time. */
async function bytesToLoad(file: string, features: number | undefined): Promise<number> {
  const { size } = await stat(file);
  if (size < SAMPLE_BYTES) return 0;
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(SAMPLE_BYTES)).finally(() => handle.close());
  const text = buffer.toString('latin1');
  if (isNpy(file)) {
    const [count = 0, length = 1, width = 1] =
      /'shape':\s*\(([^)]*)\)/.exec(text)?.[1].match(/\d+/g)?.map(Number) ?? [];
    // A file that is too short for its shape gets its own message later.
    return (
      size +
      Math.min(size, count * length * Math.min(width, features ?? width)) * 8 +
      Math.min(size, count * length) * 10
    );
  }
  const lines = text.split(/\r\n?|\n/);
  const width = Math.max(...[',', ';', '\t'].map((delimiter) => lines[0].split(delimiter).length));
  return ((size * lines.length) / SAMPLE_BYTES) * (8 * width + 96);
}

/** About how much memory it takes to load these files, from their sizes and first bytes. The readers report any fault. */
export async function footprintOf(files: readonly string[], features: number | undefined): Promise<number> {
  let bytes = 0;
  for (const file of files) bytes += await bytesToLoad(file, features).catch(() => 0);
  return bytes;
}
