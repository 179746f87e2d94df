// The arrays that numpy.save writes.
import { InputError, plural } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { mismatch, spread } from '../labels/file.js';
import type { Spelling } from '../labels/spelling.js';
import type { Input } from '../read/input.js';
import { inOrder, numberColumn, type Recording } from '../recording.js';
import type { Format } from './format.js';

interface NpyArray {
  readonly shape: readonly number[];
  /** The element at an index. Indices beyond the array's dimensions are 0. */
  at(i: number, j: number, k: number): number;
}

type Reader = (view: DataView, offset: number, littleEndian: boolean) => number;

function half(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 0) return sign * fraction * 2 ** -24;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (1024 + fraction) * 2 ** (exponent - 25);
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

const MAGIC = '\x93NUMPY';

const shapeText = (shape: readonly number[]): string => shape.join('×') || 'of a single number';

/** `start` is where the elements begin. */
function headerOf(file: string, bytes: Buffer): { header: string; shape: number[]; start: number } {
  if (bytes.length === 0) throw new InputError(`${file} is empty.`);
  const notNpy = new InputError(`${file} is not a .npy file as numpy.save writes it.`);
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== MAGIC) throw notNpy;
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString('latin1', 10, start);
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(header);
  if (!dimensions) throw notNpy;
  return { header, shape: (dimensions[1].match(/\d+/g) ?? []).map(Number), start };
}

async function readArray(input: Input): Promise<NpyArray> {
  const { file } = input;
  const bytes = await input.whole();
  const { header, shape, start } = headerOf(file, bytes);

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

async function readRecording(input: Input, { featureNames }: ColumnChoices): Promise<Recording> {
  const { file } = input;
  const { shape, at } = await readArray(input);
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

async function readLabels(input: Input, recording: Recording, spelling: Spelling): Promise<Uint8Array> {
  const { file } = input;
  const { shape, at } = await readArray(input);
  const [count = 0, width = 1, ...rest] = shape;
  const { lengths, rows } = recording;
  const fits =
    rest.every((length) => length === 1) &&
    (width === 1 || (count === lengths.length && lengths.every((length) => length === width)));
  const column = numberColumn(
    (i) => at(Math.floor(i / width), i % width, 0),
    (i) => `${file}, element [${shape.length > 1 ? `${Math.floor(i / width)}, ${i % width}` : i}]`,
  );
  const labelAt = (i: number): number => spelling.at(column, i);
  // A trajectories×frames array is in the order of time, whatever the order of the rows in the data file.
  const labels =
    fits &&
    (width > 1 ? new Uint8Array(rows.length).map((_, frame) => labelAt(frame)) : spread(labelAt, count, recording));
  if (!labels) throw mismatch(`${file} has the shape ${shapeText(shape)}`, recording);
  return labels;
}

/** The file's bytes are held while its values are copied out of them. */
async function bytesToRead(input: Input, { features }: ColumnChoices): Promise<number> {
  const { size, start } = input;
  const [count = 0, length = 1, width = 1] = headerOf(input.file, start).shape;
  const values = count * length * Math.min(width, features?.length ?? width);
  // A file that is too short for its shape gets a message that says so when it is read.
  return size + 8 * Math.min(size, values) + 10 * Math.min(size, count * length);
}

export const npy: Format = {
  endings: ['npy'],
  recognises: async ({ file, start }) => /\.npy(\.gz)?$/i.test(file) || start.toString('latin1', 0, 6) === MAGIC,
  bytesToRead,
  readRecording,
  readLabels,
};
