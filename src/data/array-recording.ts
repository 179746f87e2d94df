// Turns arrays of numbers into trajectories, and into their labels.
import { InputError, plural } from '../base/errors.js';
import { axesOf } from './axes.js';
import type { ColumnChoices } from './columns.js';
import { startsOf, trajectoryOf } from './dataset.js';
import { mismatch, spread } from './labels/file.js';
import { AXES } from './options.js';
import { shapeText, type NpyArray } from './read/npy.js';
import { checkRoom, type Reading } from './read/reading.js';
import {
  featureNamesFor,
  inOrder,
  numberColumn,
  textColumn,
  type Column,
  type LabelReader,
  type Recording,
} from './recording.js';

/** What a trajectory's name and its entries in a data set take. */
const BYTES_FOR_EACH_TRAJECTORY = 200;
const BYTES_FOR_EACH_FEATURE = 2000;

/** Series of unequal length are stored with NaN in every feature after their end. */
function unpaddedLength(frames: number, features: number, valueAt: (frame: number, feature: number) => number): number {
  for (let length = frames; length > 1; length--) {
    for (let f = 0; f < features; f++) if (!Number.isNaN(valueAt(length - 1, f))) return length;
  }
  return 1;
}

export function recordingOfArray(file: string, array: NpyArray, choices: ColumnChoices, reading: Reading): Recording {
  const { source, shape, strides } = array;
  if (array.textAt)
    throw new InputError(`${source} holds text. Save the data as an array of numbers, such as float64.`);
  const axes = axesOf(array, choices, reading.notes);
  const [count, longest, width] = AXES.map((axis) => shape[axes.indexOf(axis)] ?? 1);
  const [perTrajectory, perFrame, perFeature] = AXES.map((axis) => strides[axes.indexOf(axis)] ?? 0);
  const kept = Math.min(width, choices.features?.length ?? width);
  const bytes = count * (BYTES_FOR_EACH_TRAJECTORY + longest * (8 * kept + 14)) + width * BYTES_FOR_EACH_FEATURE;
  checkRoom(reading, bytes, source);

  const valueAt = (i: number, t: number, f: number): number =>
    array.numberAt(i * perTrajectory + t * perFrame + f * perFeature);
  const lengths = Array.from({ length: count }, (_, i) =>
    axes.includes('trajectory') ? unpaddedLength(longest, width, (t, f) => valueAt(i, t, f)) : longest,
  );
  const padded = lengths.filter((length) => length < longest).length;
  if (padded > 0)
    reading.notes.push(
      `${source}: left out the NaN that pads ${plural(padded, 'trajectory', 'trajectories')} at the end.`,
    );

  const starts = startsOf(lengths);
  const ownerOf = (row: number): number => (padded > 0 ? trajectoryOf({ starts }, row) : Math.floor(row / longest));
  function columnOf(f: number): Column {
    function place(row: number): string {
      const index = { trajectory: ownerOf(row), frame: row - starts[ownerOf(row)], feature: f };
      return `${source}, element [${axes.map((axis) => index[axis]).join(', ')}]`;
    }
    return numberColumn((row) => {
      const i = ownerOf(row);
      return valueAt(i, row - starts[i], f);
    }, place);
  }
  return {
    file,
    names: axes.includes('trajectory') ? lengths.map((_, i) => String(i)) : undefined,
    lengths,
    paddedLength: longest,
    rows: inOrder(starts[count]),
    columns: new Map(featureNamesFor(source, width, choices).map((name, f) => [name, columnOf(f)])),
  };
}

/** The array has a label for each trajectory, or for each frame, or a row of labels for each trajectory. */
export function labelsInArray(array: NpyArray, recording: Recording, spelling: LabelReader): Uint8Array {
  const { source, shape, strides, textAt } = array;
  const [count = 0, width = 1, ...rest] = shape;
  const { lengths, rows } = recording;
  const offsetOf = (i: number): number => Math.floor(i / width) * strides[0] + (i % width) * (strides[1] ?? 0);
  const place = (i: number): string =>
    `${source}, element [${shape.length > 1 ? `${Math.floor(i / width)}, ${i % width}` : i}]`;
  const column = textAt
    ? textColumn((i) => textAt(offsetOf(i)), place)
    : numberColumn((i) => array.numberAt(offsetOf(i)), place);
  const labelAt = (i: number): number => spelling.at(column, i);

  function rowForEachTrajectory(): Uint8Array | undefined {
    const fits = (length: number): boolean => (recording.paddedLength ?? length) === width;
    if (count !== lengths.length || !lengths.every(fits)) return undefined;
    // These are in the order of time, whatever the order of the rows in the data file.
    const starts = startsOf(lengths);
    const labels = new Uint8Array(rows.length);
    for (const [i, length] of lengths.entries())
      for (let t = 0; t < length; t++) labels[starts[i] + t] = labelAt(i * width + t);
    return labels;
  }

  const isFlat = rest.every((length) => length === 1);
  const labels = isFlat && (width === 1 ? spread(labelAt, count, recording) : rowForEachTrajectory());
  if (!labels) throw mismatch(`${source} has the shape ${shapeText(shape)}`, recording);
  return labels;
}
