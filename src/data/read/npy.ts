// Parses the arrays that numpy.save writes.
import { InputError, plural } from '../../base/errors.js';

export interface NpyArray {
  /** Names it in messages. */
  readonly source: string;
  readonly shape: readonly number[];
  /** For each axis, the bytes from one element to the next. */
  readonly strides: readonly number[];
  /** The element at an offset in bytes. */
  numberAt(offset: number): number;
  /** Present if the elements are texts. */
  readonly textAt?: (offset: number) => string;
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

export const isNpy = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 6) === MAGIC;

export const shapeText = (shape: readonly number[]): string => shape.join('×') || 'of a single number';

/** `start` is where the elements begin. */
export function headerOf(file: string, bytes: Buffer): { header: string; shape: number[]; start: number } {
  if (bytes.length === 0) throw new InputError(`${file} is empty.`);
  const notNpy = new InputError(`${file} is not a .npy file as numpy.save writes it.`);
  if (bytes.length < 12 || !isNpy(bytes)) throw notNpy;
  const start = bytes[6] === 1 ? 10 + bytes.readUInt16LE(8) : 12 + bytes.readUInt32LE(8);
  const header = bytes.toString('latin1', 10, start);
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(header);
  if (!dimensions) throw notNpy;
  return { header, shape: (dimensions[1].match(/\d+/g) ?? []).map(Number), start };
}

/** Texts have a fixed width, and are filled up with zeros. Type U has four bytes for each character, and type S has UTF-8. */
function textIn(view: DataView, offset: number, type: string, littleEndian: boolean): string {
  const length = Number(type.slice(1));
  if (type[0] === 'S')
    return new TextDecoder().decode(new Uint8Array(view.buffer, view.byteOffset + offset, length)).replaceAll('\0', '');
  const codes = Array.from({ length }, (_, i) => view.getUint32(offset + 4 * i, littleEndian));
  return codes.map((code) => (code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '')).join('');
}

export function parseArray(source: string, bytes: Buffer): NpyArray {
  const { header, shape, start } = headerOf(source, bytes);
  const [, order, type = 'a record'] = /'descr':\s*'([<>|=])([^']*)'/.exec(header) ?? [];
  const read = READERS.get(type);
  const isText = /^[US][1-9]\d*$/.test(type);
  if (!read && !isText) {
    const found = type.startsWith('O') ? 'pickled Python objects, which are never loaded' : `elements of type ${type}`;
    throw new InputError(
      `${source} holds ${found}. Save an array of numbers, such as float64, or class names with astype(str).`,
    );
  }
  const width = Number(type.slice(1)) * (type[0] === 'U' ? 4 : 1);
  const needed = shape.reduce((product, length) => product * length, width);
  if (!(bytes.length >= start + needed)) {
    throw new InputError(
      `${source} is cut short: the shape ${shapeText(shape)} needs ${plural(start + needed, 'byte')}, and it has ${bytes.length}.`,
    );
  }
  const fortran = /'fortran_order':\s*True/.test(header);
  const strides = shape.map((_, axis) =>
    (fortran ? shape.slice(0, axis) : shape.slice(axis + 1)).reduce((product, length) => product * length, width),
  );
  const view = new DataView(bytes.buffer, bytes.byteOffset + start, needed);
  const littleEndian = order !== '>';
  if (read) return { source, shape, strides, numberAt: (offset) => read(view, offset, littleEndian) };
  return {
    source,
    shape,
    strides,
    numberAt: () => NaN,
    textAt: (offset) => textIn(view, offset, type, littleEndian).trim().normalize(),
  };
}
