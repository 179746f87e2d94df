import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { fileError, InputError, plural } from '../../errors.js';
import { inOrder, numberColumn, type Recording } from '../recording.js';

export interface NpyArray {
  readonly shape: readonly number[];
  /** The element at an index. Indices beyond the array's dimensions are 0. */
  at(i: number, j: number, k: number): number;
}

type Reader = (view: DataView, offset: number, littleEndian: boolean) => number;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 0
      ? fraction * 2 ** -24
      : exponent < 31
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction
          ? NaN
          : Infinity;
  return bits & 0x8000 ? -size : size;
}

const READERS = new Map<string, Reader>([
  ['b1', (view, at) => view.getUint8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u8', (view, at, little) => Number(view.getBigUint64(at, little))],
  ['i8', (view, at, little) => Number(view.getBigInt64(at, little))],
  ['f2', (view, at, little) => half(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
]);

export const isNpy = (file: string): boolean => /\.npy(\.gz)?$/i.test(file);
export const shapeText = (shape: readonly number[]): string => shape.join('×') || 'of a single number';

export async function readNpy(file: string): Promise<NpyArray> {
  const bytes = await readFile(file)
    .then((raw) => (raw[0] === 0x1f ? gunzipSync(raw) : raw))
    .catch((error: Error) => {
      throw 'syscall' in error
        ? fileError('read', file, error)
        : new InputError(`Cannot read ${file}: ${error.message}.`);
    });
  if (bytes.length === 0) throw new InputError(`${file} is empty.`);
  const notNpy = new InputError(`${file} is not a .npy file as numpy.save writes it.`);
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== '\x93NUMPY') throw notNpy;
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString('latin1', 10, start);
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(header);
  if (!dimensions) throw notNpy;
  const shape = (dimensions[1].match(/\d+/g) ?? []).map(Number);

  const [, order, type = 'a record'] = /'descr':\s*'([<>|=])([^']*)'/.exec(header) ?? [];
  const read = READERS.get(type);
  if (!read) {
    const found = type.startsWith('O') ? 'pickled Python objects, which are never loaded' : `elements of type ${type}`;
    throw new InputError(`${file} holds ${found}. Save an array of numbers, such as float64.`);
  }
  const width = Number(type.slice(1));
  const needed = shape.reduce((product, length) => product * length, width);
  if (bytes.length < start + needed) {
    throw new InputError(
      `${file} is cut short: the shape ${shapeText(shape)} needs ${plural(start + needed, 'byte')}, and it has ${bytes.length}.`,
    );
  }
  const fortran = /'fortran_order':\s*True/.test(header);
  const [a = 0, b = 0, c = 0] = shape.map((_, axis) =>
    (fortran ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((product, length) => product * length, width),
  );
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  return { shape, at: (i, j, k) => read(view, i * a + j * b + k * c, order !== '>') };
}

export async function readNpyRecording(file: string, featureNames?: readonly string[]): Promise<Recording> {
  const { shape, at } = await readNpy(file);
  if (shape.length !== 3 || shape.includes(0)) {
    throw new InputError(
      `${file} has the shape ${shapeText(shape)}, but data must be trajectories×frames×features, with at least one of each.`,
    );
  }
  const [count, length, width] = shape;
  if (featureNames && featureNames.length !== width) {
    throw new InputError(`${file} has ${plural(width, 'feature')}, but --feature-names lists ${featureNames.length}.`);
  }
  const columns = Array.from({ length: width }, (_, f) => {
    const column = numberColumn(
      (row) => at(Math.floor(row / length), row % length, f),
      (row) => `${file}, element [${Math.floor(row / length)}, ${row % length}, ${f}]`,
    );
    return [featureNames?.[f] ?? `f${f}`, column] as const;
  });
  const names = Array.from({ length: count }, (_, i) => String(i));
  return { file, names, lengths: names.map(() => length), rows: inOrder(count * length), columns: new Map(columns) };
}
