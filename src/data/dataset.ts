import { firstWhere } from '../base/bisect.js';
import { InputError, plural, quote, suggest } from '../base/errors.js';
import { getOrCreate } from '../base/objects.js';
import { UNLABELLED } from '../objective/objective.js';
import { printTerm, summaryValues, type Summary } from '../terms/term.js';
import type { ColumnChoices } from './columns.js';
import type { Basis, Clock, Profile, StudyRow } from './recording.js';

/** A numeric column, or with `value` the flag that says whether a text column holds that text. With `statistic`, a term over either. */
export interface FeatureName extends Summary {
  readonly column: string;
  readonly value?: string;
}

export interface Feature extends FeatureName {
  /** Whether it holds only 0 and 1. */
  readonly flag: boolean;
  /** One value for each frame, over a SharedArrayBuffer. */
  readonly values: Float64Array;
  /** Whether a language derived it from the user's columns. */
  readonly derived?: boolean;
}

/** What a search reads. All arrays are shared, so handing this to a worker copies no data. */
export interface Trajectories {
  readonly features: readonly Feature[];
  /** Trajectory i holds the frames from starts[i] up to starts[i + 1]. None is empty. */
  readonly starts: Int32Array;
  /** When each frame was, if that is known in seconds. */
  readonly seconds?: Float64Array;
}

/** Stands for the class of a frame that is unlabelled, or whose prediction is unknown. */
export const NO_CLASS = 255;

export interface Classes {
  readonly names: readonly string[];
  /** For each frame, the place of its class among the names, or 255 if it is unlabelled. */
  readonly ofFrame: Uint8Array;
  /** Set if the user has not listed them, and so has not fixed their order. */
  readonly mayBeReordered?: boolean;
}

/** Trajectories in shared memory, with what is needed to speak of them as the user does. */
export interface Dataset extends Trajectories {
  /** For each frame 0, 1, or 2 if it is unlabelled. */
  readonly labels?: Uint8Array;
  /** Present if it was read with `classes`. The `labels` are then 1 for the first class. */
  readonly classes?: Classes;
  /** The name of each trajectory. */
  readonly names: readonly string[];
  /** For each trajectory, its file. */
  readonly recordings: readonly string[];
  /** For each trajectory, the group that folds must keep together. */
  readonly groups?: readonly string[];
  /** For each frame, its place in the input. */
  readonly rows: Int32Array;
  /** For each frame, its time as the user wrote it. Absent when there is no time column. */
  readonly times?: (frame: number) => string;
  /** Absent if frames are only counted. */
  readonly clock?: Clock;
  readonly columns: ColumnChoices;
  /** How many missing values were filled in. */
  readonly filled: number;
  /** For each frame: 1 if a value was filled in, 2 if it is unknown, or else 0. */
  readonly filling?: Uint8Array;
  /** The frames that follow a time in which nothing was recorded, in rising order. */
  readonly pauses?: readonly number[];
  /** Set if nothing says that the rows follow each other in time. */
  readonly mayBeUnordered?: boolean;
  /** For each trajectory, how its recording was made. */
  readonly profiles?: readonly Profile[];
  /** For each column that was computed, what its values rest on. */
  readonly bases?: ReadonlyMap<string, readonly Basis[]>;
  /** For each trajectory, the rows of the study that list it. */
  readonly studyRows?: readonly (readonly StudyRow[])[];
  /** Where the data came from, for messages. */
  readonly source: string;
  /** The files that it was read from, by their absolute paths. */
  readonly origin?: {
    readonly files: readonly string[];
    readonly labels: readonly string[];
    readonly study?: string;
    readonly zones?: readonly string[];
  };
  /** What the user should know about how it was read, such as columns that were left out. */
  readonly notes: readonly string[];
}

/** What gets one prediction. */
export type Unit = 'frame' | 'trajectory';

export function examplesText(count: number, unit: Unit): string {
  return plural(count, unit, unit === 'frame' ? 'frames' : 'trajectories');
}

/** Beyond this, sums and differences of values could overflow. */
export const LARGEST_VALUE = 1e150;

interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: SharedArrayBuffer): T;
}

export function sharedArray<T>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
}

export function featureOf(name: FeatureName, values: Float64Array): Feature {
  return { ...name, flag: values.every((x) => x === 0 || x === 1), values };
}

export function startsOf(lengths: readonly number[]): Int32Array {
  const starts = sharedArray<Int32Array>(Int32Array, lengths.length + 1);
  for (const [i, length] of lengths.entries()) starts[i + 1] = starts[i] + length;
  return starts;
}

/** Every file that a data set was read from. */
export function filesBehind({ origin }: Dataset): string[] {
  return origin
    ? [
        ...origin.files,
        ...origin.labels,
        ...(origin.zones ?? []),
        ...(origin.study === undefined ? [] : [origin.study]),
      ]
    : [];
}

export const trajectoryCount = ({ starts }: Trajectories): number => starts.length - 1;
export const frameCount = ({ starts }: Trajectories): number => starts[starts.length - 1];

export function longestTrajectory({ starts }: Trajectories): number {
  return starts.reduce((longest, start, i) => (i === 0 ? 0 : Math.max(longest, start - starts[i - 1])), 0);
}

export function trajectoryOf({ starts }: Pick<Trajectories, 'starts'>, frame: number): number {
  return firstWhere(starts.length - 2, (trajectory) => starts[trajectory + 1] > frame);
}

const indices = new WeakMap<readonly Feature[], Map<string, Feature[]>>();

function indexByColumn(features: readonly Feature[]): Map<string, Feature[]> {
  const byColumn = new Map<string, Feature[]>();
  for (const feature of features) getOrCreate(byColumn, feature.column, () => []).push(feature);
  return byColumn;
}

/** The one feature of a numeric column, or the flags of a text column. A table may have many thousands of columns. */
export function featuresOfColumn({ features }: Trajectories, column: string): readonly Feature[] {
  if (!indices.has(features)) indices.set(features, indexByColumn(features));
  return indices.get(features)!.get(column) ?? [];
}

export function findFeature(
  data: Trajectories,
  { column, value, statistic, extent }: FeatureName,
): Feature | undefined {
  return featuresOfColumn(data, column).find(
    (feature) => feature.value === value && feature.statistic === statistic && feature.extent === extent,
  );
}

/**
 * A feature's values, found by name. A term is computed if the data does not hold it. A text that the data never holds
 * gives a flag that is never set.
 */
export function valuesOf(data: Trajectories, name: FeatureName): Float64Array {
  const { column, value, statistic } = name;
  const feature = findFeature(data, name);
  if (feature) return feature.values;
  if (statistic !== undefined) return summaryValues(name, valuesOf(data, { column, value }), data);
  const [sibling] = featuresOfColumn(data, column);
  if (!sibling) {
    const columns = [...new Set(data.features.map((f) => f.column))];
    throw new InputError(`The program uses ${quote(column)}, which the data lacks. ${suggest(column, columns)}`);
  }
  if (value !== undefined && sibling.value !== undefined) return new Float64Array(frameCount(data));
  const [wanted, found] = value === undefined ? ['numbers', 'text'] : ['text', 'numbers'];
  throw new InputError(`The program reads ${quote(column)} as ${wanted}, but in the data it holds ${found}.`);
}

/** The same features and these terms, whose values are then computed only once. */
export function withTerms(data: Trajectories, terms: readonly FeatureName[]): Feature[] {
  const distinct = new Map(
    terms.map((term) => [JSON.stringify([term.column, term.value, term.statistic, term.extent]), term]),
  );
  const lacking = [...distinct.values()].filter((term) => term.statistic !== undefined && !findFeature(data, term));
  return [...data.features, ...lacking.map((term) => ({ ...term, flag: false, values: valuesOf(data, term) }))];
}

/** The data with only these features, just as reading it with --features gives it. */
export function withFeatures(data: Dataset, columns: readonly string[] | undefined): Dataset {
  if (!columns) return data;
  const features = data.features.filter(({ column }) => columns.includes(column));
  return { ...data, features, columns: { ...data.columns, features: [...columns] } };
}

/** The feature of the data that a user's sketch names. */
export function featureNamed(data: Trajectories, name: FeatureName): Feature {
  const feature = findFeature(data, name);
  if (feature) return feature;
  valuesOf(data, name);
  if (name.statistic !== undefined)
    throw new InputError(`${printTerm(name, name.column)} is not among the terms of this search.`);
  const texts = featuresOfColumn(data, name.column).map(({ value }) => value!);
  throw new InputError(
    `Column ${quote(name.column)} never holds ${quote(name.value!)}. ${suggest(name.value!, texts)}`,
  );
}

export function checkFlag(data: Trajectories, name: FeatureName): void {
  const stray = valuesOf(data, name).find((x) => x !== 0 && x !== 1);
  if (stray === undefined) return;
  throw new InputError(`The program reads ${quote(name.column)} as a flag, 0 or 1, but it holds ${stray}.`);
}

function frameLabels({ labels, source }: Dataset): Uint8Array {
  if (labels) return labels;
  throw new InputError(`${source} has no labels. Name their column with --label, or their file with --labels.`);
}

/** The name of the first trajectory whose frames have different labels or classes, if there is one. */
export function firstMixedTrajectory(data: Dataset): string | undefined {
  const labels = data.classes?.ofFrame ?? frameLabels(data);
  const none = data.classes ? NO_CLASS : UNLABELLED;
  return data.names.find((_, i) => {
    const ofFrames = labels.subarray(data.starts[i], data.starts[i + 1]);
    const first = ofFrames.find((label) => label !== none);
    return ofFrames.some((label) => label !== none && label !== first);
  });
}

export function checkOneLabelEach(data: Dataset): void {
  const mixed = firstMixedTrajectory(data);
  if (mixed !== undefined) {
    throw new InputError(
      `${data.source}: the labels vary within trajectory ${quote(mixed)}, but this language gives a ` +
        'trajectory one label. Name the column that tells trajectories apart with --id, or choose a --language that labels each frame.',
    );
  }
}

/** One label for each frame or for each trajectory, in shared memory. */
export function labelsOf(data: Dataset, unit: Unit): Uint8Array {
  const labels = frameLabels(data);
  if (unit === 'frame') return labels;
  checkOneLabelEach(data);
  const result = sharedArray<Uint8Array>(Uint8Array, trajectoryCount(data));
  for (let i = 0; i < result.length; i++) {
    const ofFrames = labels.subarray(data.starts[i], data.starts[i + 1]);
    result[i] = ofFrames.find((label) => label !== UNLABELLED) ?? UNLABELLED;
  }
  return result;
}
