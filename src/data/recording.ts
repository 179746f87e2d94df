import { InputError, plural } from '../base/errors.js';
import type { Gaps } from './fill.js';
import { numberOrBoolean } from './read/numbers.js';

/** What a feature's values rest on: the frame rate, the length of a pixel, or where the zones lie in the picture. */
export type Basis = 'rate' | 'length' | 'zones';

/** One column of a file, by row. */
export interface Column {
  /** Whether most cells that are filled in hold numbers, or text, or none is filled in. */
  readonly kind: 'numbers' | 'text' | 'empty';
  /** Why its numbers cannot be trusted, if they are ambiguous or their unit is not known. */
  readonly doubt?: string;
  /** Present if it was computed, and not read as it stands. */
  readonly bases?: readonly Basis[];
  /** NaN unless the cell holds a number, true, false, yes or no. */
  number(row: number): number;
  /** A copy of all its numbers, which is faster than asking for each. There is none if a cell holds a word. */
  allNumbers?(rowCount: number): Float64Array | undefined;
  text(row: number): string;
  /** Names a cell in a message, with its file. */
  place(row: number): string;
  /** Its numbers, if it holds them in one array. */
  readonly values?: Float64Array;
  /** Frees its memory. No cell may be read after this. */
  release?(): void;
}

/** When each frame was. Dates are seconds since 1970, and `numbers` are in the unit of the user's time column. */
export interface Clock {
  readonly kind: 'numbers' | 'dates' | 'seconds' | 'frames';
  readonly values: Float64Array;
  /** If the user named the unit of their time column: its length in seconds, and the times as the file has them. */
  readonly written?: { readonly unit: number; readonly values: Float64Array };
}

export function isInSeconds(clock: Clock | undefined): clock is Clock & { kind: 'seconds' | 'dates' } {
  return clock?.kind === 'seconds' || clock?.kind === 'dates';
}

export const TIME_UNITS = ['s', 'ms', 'min', 'h'] as const;
export const SECONDS_IN = { s: 1, ms: 0.001, min: 60, h: 3600 };

/** A clock of plain numbers in a known unit is one of seconds. */
export function withUnit(clock: Clock, timeUnit: keyof typeof SECONDS_IN): Clock {
  const unit = SECONDS_IN[timeUnit];
  return { kind: 'seconds', values: clock.values.map((time) => time * unit), written: { unit, values: clock.values } };
}

/** Gives the label in a row of a column: 0, 1, or 2 for none. */
export interface LabelReader {
  at(column: Column, row: number): number;
}

/** What one row of a study says of one trajectory. */
export interface StudyRow {
  /** Its cells in the columns that only describe it, such as the animal or the treatment. */
  readonly further: Readonly<Record<string, string>>;
  /** The frames that count, from the trajectory's first on, and the study's start and stop on the data's clock. */
  readonly interval?: { readonly from: number; readonly to: number; readonly start?: number; readonly stop?: number };
  /** Why the interval could not be placed. */
  readonly fault?: string;
}

/** Where the animals were on average, at every `stride`-th frame. */
export interface Path {
  /** The name of the video, as far as that of the tracks tells it. */
  readonly video: string;
  readonly stride: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** How a recording was made. This tells whether a program means the same on it, and whether it is another one over again. */
export interface Profile {
  readonly file: string;
  /** The same for recordings whose files' names say that they are one. */
  readonly key: string;
  /** Frames a second, if that is known. Rows that come at uneven times have their usual rate, which is not steady. */
  readonly rate?: { readonly perSecond: number; readonly isSteady: boolean };
  /** The animals' usual length, in the pixels of the tracks. */
  readonly bodyLength?: number;
  /** Whether the user has said how long its pixels are. */
  readonly isScaled?: boolean;
  /** Whether its zones were drawn for it, and not taken over from a fit. */
  readonly hasOwnZones?: boolean;
  readonly path?: Path;
  /** The animals that may stand first in its features, by their names in its file. */
  readonly animals?: readonly string[];
}

/** One file, as any reader gives it. */
export interface Recording {
  readonly file: string;
  /** The name of each trajectory, unless the file is a single one. */
  readonly names?: readonly string[];
  readonly lengths: readonly number[];
  /** For each frame, trajectory by trajectory and in order of time, its row in the file. */
  readonly rows: Int32Array;
  /** The columns that may be features. */
  readonly columns: ReadonlyMap<string, Column>;
  readonly time?: Column;
  /** Absent if frames are only counted, from 0 in each trajectory. */
  readonly clock?: Clock;
  /** The frames that follow a time in which nothing was recorded, in rising order. */
  readonly pauses?: readonly number[];
  /** Set for a table of which nothing says that its rows follow each other in time. */
  readonly mayBeUnordered?: boolean;
  /** Set if the file stops at the last frame in which an animal was found, so that the video may be longer. */
  readonly mayEndEarly?: boolean;
  readonly profile?: Profile;
  /** For each frame. */
  readonly labels?: Uint8Array;
  /** Reads them, if the file's format holds labels. */
  readonly labelsInside?: (spelling: LabelReader) => Uint8Array;
  /** The length of every trajectory in an array, before any padding was left out. */
  readonly paddedLength?: number;
  /** For each trajectory. */
  readonly groups?: readonly string[];
  /** For each trajectory, the rows of the study that list it. */
  readonly studyRows?: readonly (readonly StudyRow[])[];
  /** What was filled in before the columns were derived. */
  readonly gaps?: Gaps;
  /** A coordinate of a tracked point at each frame, in the unit of lengths. */
  readonly coordinateOf?: (point: string, axis: 'x' | 'y' | 'z') => Float64Array;
}

export function inOrder(length: number): Int32Array {
  const rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  return rows;
}

/** A column that holds nothing but numbers. */
export function numberColumn(number: (row: number) => number, place: (row: number) => string): Column {
  return { kind: 'numbers', number, text: (row) => String(number(row)), place };
}

/** A column of texts, which may spell numbers. */
export function textColumn(text: (row: number) => string, place: (row: number) => string): Column {
  return { kind: 'text', number: (row) => numberOrBoolean(text(row)), text, place };
}

/** The names of features that a file only numbers. */
export function featureNamesFor(file: string, count: number, { featureNames }: { featureNames?: string[] }): string[] {
  if (!featureNames) return Array.from({ length: count }, (_, f) => `f${f}`);
  if (featureNames.length === count) return featureNames;
  throw new InputError(`${file} has ${plural(count, 'feature')}, but --feature-names lists ${featureNames.length}.`);
}

/** For each row of the file, its frame. */
export function framesOfRows({ rows }: Recording): Int32Array {
  const frames = new Int32Array(rows.length);
  for (let frame = 0; frame < rows.length; frame++) frames[rows[frame]] = frame;
  return frames;
}

/** A label for each frame, from a function of the trajectory and of the frame's row. */
export function labelFrames(
  { lengths, rows }: Recording,
  label: (trajectory: number, row: number) => number,
): Uint8Array {
  const labels = new Uint8Array(rows.length);
  let frame = 0;
  lengths.forEach((length, trajectory) => {
    for (const end = frame + length; frame < end; frame++) labels[frame] = label(trajectory, rows[frame]);
  });
  return labels;
}

/** With `fps`, a clock that counts frames becomes one of seconds. */
export function clockOf({ clock, lengths }: Pick<Recording, 'clock' | 'lengths'>, fps?: number): Clock {
  if (!clock) {
    const values = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
    let start = 0;
    for (const length of lengths) {
      for (let t = 0; t < length; t++) values[start + t] = t;
      start += length;
    }
    clock = { kind: 'frames', values };
  }
  if (clock.kind !== 'frames' || !fps) return clock;
  const seconds = clock.values.slice();
  for (let frame = 0; frame < seconds.length; frame++) seconds[frame] /= fps;
  return { kind: 'seconds', values: seconds };
}

/** The frames' times, in the unit that their file uses. */
export function timesAsWritten(recording: Recording): Float64Array {
  const clock = clockOf(recording);
  return (clock.written ?? clock).values;
}

/** The median step from one frame to the next, of those that are not 0, from a sample. */
export function usualStep(times: Float64Array): number {
  const steps: number[] = [];
  // If the stride were a multiple of the trajectories' length, every sample could fall on the jump between two of them.
  // Dividing by π rules that out.
  const stride = Math.max(1, times.length / (1000 * Math.PI));
  for (let at = 1; at < times.length; at += stride) steps.push(times[Math.floor(at)] - times[Math.floor(at) - 1]);
  const rising = steps.filter((step) => step > 0).sort((a, b) => a - b);
  return rising[(rising.length - 1) >> 1] ?? 1;
}
