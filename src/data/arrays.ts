import { InputError, plural } from '../base/errors.js';
import { checkValue } from '../options/option.js';
import { assemble } from './assemble.js';
import type { Dataset } from './dataset.js';
import { ClassReader } from './labels/class-reader.js';
import { Spelling } from './labels/spelling.js';
import { LABEL_OPTIONS } from './options.js';
import { inOrder, labelFrames, type Column, type Recording } from './recording.js';

/** null and NaN are missing values, or unlabelled. */
type Cell = number | boolean | null;

/** Data that a program already holds. */
export interface ArrayData {
  /** Indexed by trajectory, frame and feature. Trajectories may differ in length. */
  trajectories: readonly (readonly ArrayLike<Cell>[])[];
  /** For each trajectory, one label or a label for each of its frames. */
  labels?: ArrayLike<Cell | ArrayLike<Cell>>;
  /** Default: f0, f1, … */
  featureNames?: readonly string[];
  /** With this, the labels are the numbers of several classes: those that are listed, or all. */
  classes?: readonly (string | number)[] | 'all';
}

function cellColumn(cell: (row: number) => unknown, place: Column['place']): Column {
  const number = (row: number): number => (['number', 'boolean'].includes(typeof cell(row)) ? Number(cell(row)) : NaN);
  return { kind: 'numbers', number, text: (row) => String(cell(row) ?? ''), place };
}

function labelsOf(
  { labels }: ArrayData,
  recording: Recording,
  starts: readonly number[],
  spelling: Spelling,
): Uint8Array | undefined {
  if (labels === undefined) return undefined;
  const { lengths } = recording;
  if (labels.length !== lengths.length)
    throw new InputError(`There are ${lengths.length} trajectories, but labels for ${labels.length}.`);
  const columns = lengths.map((length, i) => {
    const given = labels[i];
    if (typeof given !== 'object' || given === null)
      return cellColumn(
        () => given,
        () => `labels[${i}]`,
      );
    if (given.length !== length)
      throw new InputError(
        `trajectories[${i}] has ${plural(length, 'frame')}, but labels[${i}] has ${plural(given.length, 'label')}.`,
      );
    return cellColumn(
      (t) => given[t],
      (t) => `labels[${i}][${t}]`,
    );
  });
  const found = labelFrames(recording, (i, row) => spelling.at(columns[i], row - starts[i]));
  spelling.check();
  return found;
}

export function fromArrays(data: ArrayData): Dataset {
  const { trajectories, featureNames } = data ?? {};
  if (!Array.isArray(trajectories) || trajectories.length === 0) {
    throw new InputError(
      'The data must come from loadDataset, or be { trajectories, labels } with at least one trajectory.',
    );
  }
  const width = featureNames?.length ?? trajectories[0]?.[0]?.length;
  if (featureNames && new Set(featureNames).size < featureNames.length)
    throw new InputError('featureNames lists a name twice.');
  const frames: ArrayLike<Cell>[] = [];
  const starts = trajectories.map((trajectory: readonly ArrayLike<Cell>[], i) => {
    if (!Array.isArray(trajectory) || trajectory.length === 0)
      throw new InputError(`trajectories[${i}] must be an array of one or more frames.`);
    trajectory.forEach((frame, t) => {
      if (!width || frame?.length !== width)
        throw new InputError(`trajectories[${i}][${t}] must be an array of ${plural(width || 1, 'feature')}.`);
      frames.push(frame);
    });
    return frames.length - trajectory.length;
  });
  const columns = Array.from({ length: width }, (_, f) => {
    const place = (row: number): string => {
      const i = starts.findLastIndex((start) => start <= row);
      return `trajectories[${i}][${row - starts[i]}][${f}]`;
    };
    return [featureNames?.[f] ?? `f${f}`, cellColumn((row) => frames[row][f], place)] as const;
  });
  const recording = {
    file: 'The data',
    names: trajectories.map((_, i) => String(i)),
    lengths: trajectories.map((trajectory) => trajectory.length),
    rows: inOrder(frames.length),
    columns: new Map(columns),
  };
  const classes = data.classes && new ClassReader(checkValue(LABEL_OPTIONS.classes, data.classes, 'classes'), false);
  const labelled = [
    { ...recording, labels: labelsOf(data, recording, starts, new Spelling(undefined, undefined, classes)) },
  ];
  const join = (recordings: Recording[]): Dataset => assemble(recordings, {});
  return classes ? classes.dataset(labelled, join, []) : join(labelled);
}

export function asDataset(data: Dataset | ArrayData): Dataset {
  return (data as Dataset | undefined)?.starts instanceof Int32Array
    ? (data as Dataset)
    : fromArrays(data as ArrayData);
}
