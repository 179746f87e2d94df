// Reads HDF5 files through h5wasm, which is loaded only when a file needs it.
import type { Dataset, File, Group } from 'h5wasm/node';
import { InputError } from '../../base/errors.js';
import type { Input } from './input.js';
import { checkRoom } from './reading.js';

/** Rows of a compound type come as nested arrays, which are large, so they are read this many at a time. */
const ROWS_AT_ONCE = 2048;

export const isHdf5 = ({ start }: Input): boolean => start.toString('latin1', 0, 8) === '\x89HDF\r\n\x1a\n';

/** An open file. Its methods throw if a path does not hold what they expect. */
export class Hdf5 {
  constructor(
    private readonly handle: File,
    private readonly input: Input,
  ) {}

  /** The names in a group. */
  keys(path = '/'): string[] {
    const group = this.handle.get(path);
    return group && 'keys' in group ? group.keys() : [];
  }

  attribute(path: string, name: string): unknown {
    const attributes = (this.handle.get(path) as Group | null)?.attrs;
    return attributes?.[name]?.value;
  }

  private dataset(path: string): Dataset {
    const found = this.handle.get(path);
    if (found && 'slice' in found) return found;
    throw new Error(`it has no array ${path}`);
  }

  /** The bytes of one element, and the length of each axis. */
  layoutOf(path: string): { elementBytes: number; shape: number[] } {
    const { metadata, shape } = this.dataset(path);
    return { elementBytes: metadata.size, shape: shape ?? [] };
  }

  /** Refuses an array that would not fit in memory, `copies` times over. Returns the number of its elements. */
  private checkRoomFor(path: string, copies: number): number {
    const { elementBytes, shape } = this.layoutOf(path);
    const elements = shape.reduce((product, length) => product * length, 1);
    checkRoom(this.input.reading, copies * elements * Math.max(8, elementBytes), this.input.file);
    return elements;
  }

  /** All elements, with the last axis running fastest. */
  numbers(path: string): Float64Array {
    // The library holds one copy, and hands over another.
    if (this.checkRoomFor(path, 3) === 0) return new Float64Array(0);
    const { value } = this.dataset(path);
    if (value instanceof Float64Array) return value;
    if (!ArrayBuffer.isView(value)) throw new Error(`${path} holds no numbers`);
    return Float64Array.from(value as ArrayLike<number | bigint>, Number);
  }

  texts(path: string): string[] {
    if (this.checkRoomFor(path, 8) === 0) return [];
    return [this.dataset(path).value].flat().map((text) => String(text).normalize());
  }

  /** sleap-io.js writes a table as a plain array of rows, and names its fields in an attribute. */
  private fieldsOfArray(path: string, names: readonly string[]): Float64Array[] {
    const listed = JSON.parse(String(this.attribute(path, 'field_names') ?? '[]')) as string[];
    const values = this.numbers(path);
    return names.map((name) => {
      const index = listed.indexOf(name);
      if (index < 0) throw new Error(`${path} has no field ${name}`);
      return Float64Array.from(
        { length: values.length / listed.length },
        (_, row) => values[row * listed.length + index],
      );
    });
  }

  /** The fields of a table. A field that holds several numbers in each row has them one row after another. */
  fields<Name extends string>(path: string, names: readonly Name[]): Record<Name, Float64Array> {
    const isCompound = this.dataset(path).metadata.compound_type !== undefined;
    const fields = isCompound ? this.fieldsOfRecords(path, names) : this.fieldsOfArray(path, names);
    return Object.fromEntries(names.map((name, i) => [name, fields[i]])) as Record<Name, Float64Array>;
  }

  private fieldsOfRecords(path: string, names: readonly string[]): Float64Array[] {
    const rows = this.checkRoomFor(path, 3);
    const dataset = this.dataset(path);
    const members = dataset.metadata.compound_type?.members ?? [];
    const fields = names.map((name) => {
      const index = members.findIndex((member) => member.name === name);
      if (index < 0) throw new Error(`${path} has no field ${name}`);
      const width = members[index].array_type?.total_size ?? 1;
      return { index, width, values: new Float64Array(rows * width) };
    });
    for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
      const some = dataset.slice([[first, Math.min(rows, first + ROWS_AT_ONCE)]]) as unknown[][];
      for (const [i, row] of some.entries()) {
        for (const { index, width, values } of fields) {
          const cell = row[index];
          if (typeof cell === 'object') values.set(cell as ArrayLike<number>, (first + i) * width);
          else values[first + i] = Number(cell);
        }
      }
    }
    return fields.map(({ values }) => values);
  }
}

type Library = typeof import('h5wasm/node');

/** An error leaves the library's memory in disorder, so the next file is opened with a fresh copy of it. */
let failures = 0;

async function loadLibrary(): Promise<Library> {
  const library: Library = await import(`${import.meta.resolve('h5wasm/node')}?copy=${failures}`);
  // Without this, the library prints its errors and goes on.
  (await library.ready).activate_throwing_error_handler();
  return library;
}

function closeQuietly(handle: File | undefined): void {
  try {
    handle?.close();
  } catch {
    failures++;
  }
}

/** Opens an HDF5 file for as long as `read` runs. Whatever goes wrong in it becomes an `InputError`. */
export async function withHdf5<T>(input: Input, read: (hdf5: Hdf5) => T): Promise<T> {
  const { file } = input;
  if (!input.isPlainFile)
    throw new InputError(`${file} is HDF5, which cannot be read from gzip or a pipe. Unpack it to a file.`);
  const library = await loadLibrary();
  let handle: File | undefined;
  try {
    handle = new library.File(file, 'r');
    return read(new Hdf5(handle, input));
  } catch (error) {
    if (error instanceof InputError) throw error;
    failures++;
    const cause = String((error as Error)?.message ?? error);
    const reason = /#\d+: .*\(\): (.*)\n.*\n.*\s*$/.exec(cause)?.[1] ?? cause.split('\n')[0];
    throw new InputError(`${file} is an HDF5 file that cannot be read: ${reason}. Export it again, or as CSV.`);
  } finally {
    closeQuietly(handle);
  }
}

/** Says whether a file is HDF5 and passes a test. */
export async function isHdf5With(input: Input, test: (hdf5: Hdf5) => boolean): Promise<boolean> {
  return isHdf5(input) && withHdf5(input, test);
}
