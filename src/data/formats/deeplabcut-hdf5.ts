// The .h5 files of DeepLabCut, in both of the layouts in which pandas writes a table.
import { InputError } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import {
  animalsInColumns,
  isSkeleton,
  skeletonError,
  trainingImagesError,
  type ColumnName,
} from '../pose/deeplabcut.js';
import { tracksOf } from '../pose/from-table.js';
import type { Tracks } from '../pose/tracks.js';
import { isHdf5With, withHdf5, type Hdf5 } from '../read/hdf5.js';
import type { Input } from '../read/input.js';
import { unpickle } from '../read/pickle.js';
import { numberColumn } from '../recording.js';
import type { Format, Kind } from './format.js';

/** Columns of one type, which pandas stores together. */
interface Block {
  /** For each column, its name at each level: the scorer, perhaps the individual, the body part and the coordinate. */
  readonly names: readonly (readonly string[])[];
  /** Row after row. */
  readonly values: Float64Array;
  readonly isFloat32: boolean;
}

interface Frame {
  readonly index: Float64Array;
  readonly blocks: readonly Block[];
}

const tableKeysIn = (hdf5: Hdf5): string[] =>
  hdf5.keys().filter((key) => hdf5.attribute(key, 'pandas_type') !== undefined);

function fixedLayout(hdf5: Hdf5, key: string): Frame {
  const blockNames = hdf5.keys(key).flatMap((name) => /^(block\d+)_values$/.exec(name)?.[1] ?? []);
  const blocks = blockNames.map((block): Block => {
    const path = `${key}/${block}`;
    const depth = hdf5.keys(key).filter((name) => name.startsWith(`${block}_items_level`)).length;
    const levels = Array.from({ length: depth }, (_, k) => {
      const names = hdf5.texts(`${path}_items_level${k}`);
      return Array.from(hdf5.numbers(`${path}_items_label${k}`), (code) => names[code] ?? '');
    });
    const names = (levels[0] ?? []).map((_, column) => levels.map((level) => level[column] ?? ''));
    const isFloat32 = hdf5.layoutOf(`${path}_values`).elementBytes === 4;
    return { names, values: hdf5.numbers(`${path}_values`), isFloat32 };
  });
  return { index: hdf5.numbers(`${key}/axis1`), blocks };
}

function listIn(pickle: unknown): unknown[] {
  const list = unpickle(String(pickle));
  if (Array.isArray(list)) return list;
  throw new Error('the names of its columns are pickled objects, which are never loaded');
}

function tableLayout(hdf5: Hdf5, key: string): Frame {
  const path = `${key}/table`;
  const textOf = (name: unknown): string => (typeof name === 'object' ? '' : String(name).normalize());
  const blockNames = listIn(hdf5.attribute(key, 'values_cols')).map(textOf);
  const namesOfBlocks = blockNames.map((block) => listIn(hdf5.attribute(path, `${block}_kind`)));
  const fields = hdf5.fields(path, ['index', ...blockNames]);
  const blocks = blockNames.map((block, i) => ({
    names: namesOfBlocks[i].map((levels) => [levels].flat().map(textOf)),
    values: fields[block],
    isFloat32: hdf5.attribute(path, `${block}_dtype`) === 'float32',
  }));
  return { index: fields.index, blocks };
}

/** The shortest decimal that stands for a float32, which is what pandas writes to the CSV file of the same tracks. */
function asWritten(x: number): number {
  for (let digits = 6; digits < 9; digits++) {
    const short = Number(x.toPrecision(digits));
    if (Math.fround(short) === x) return short;
  }
  return Number(x.toPrecision(9));
}

function tracksIn(hdf5: Hdf5, { file, reading }: Input, choices: ColumnChoices): Tracks {
  const keys = tableKeysIn(hdf5);
  if (keys.length > 1)
    throw new InputError(`${file} holds ${keys.length} tables of pandas. Save the one with the tracks alone.`);
  if (holdsImages(hdf5, file)) throw trainingImagesError(file);
  if (isSkeleton(file)) throw skeletonError(file);
  const isTable = hdf5.attribute(keys[0], 'pandas_type') === 'frame_table';
  const { index, blocks } = (isTable ? tableLayout : fixedLayout)(hdf5, keys[0]);
  const columns = blocks.flatMap(({ names, values, isFloat32 }) => {
    if (values.length !== names.length * index.length || names.some((levels) => levels.length < 2))
      throw new InputError(`${file} holds a table of pandas, but not DeepLabCut's tracks. Save it as CSV.`);
    return names.map((levels, c) => {
      const name: ColumnName = {
        animal: levels.length > 3 ? levels.at(-3)! : '',
        part: levels.at(-2)!,
        coordinate: levels.at(-1)!,
      };
      const stored = (row: number): number => values[row * names.length + c];
      const place = (row: number): string => `${file}, row ${row}, column ${levels.slice(1).join(' ')}`;
      return { ...name, column: numberColumn(isFloat32 ? (row) => asWritten(stored(row)) : stored, place) };
    });
  });
  const frames = numberColumn(
    (row) => index[row],
    (row) => `${file}, row ${row}`,
  );
  const animals = animalsInColumns(file, columns, index.length);
  return tracksOf({ file, rowCount: index.length, frames, animals }, choices, reading);
}

/** The rows of training images are named by their paths, which pandas stores as several levels. */
function holdsImages(hdf5: Hdf5, file: string): boolean {
  return /CollectedData[^/\\]*$/.test(file) || hdf5.attribute(tableKeysIn(hdf5)[0], 'axis1_variety') === 'multi';
}

export const deepLabCutHdf5: Format = {
  endings: ['h5', 'hdf5'],
  recognises: (input) => isHdf5With(input, (hdf5) => tableKeysIn(hdf5).length > 0),
  bytesToRead: async ({ size }) => 2 * size,
  kindInFolder: (input) =>
    withHdf5(input, (hdf5): Kind => (holdsImages(hdf5, input.file) || isSkeleton(input.file) ? 'other' : 'pose')),
  readTracks: (input, choices) => withHdf5(input, (hdf5) => tracksIn(hdf5, input, choices)),
};
