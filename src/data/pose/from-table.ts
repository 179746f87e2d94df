// Turns columns of coordinates into tracks, whatever the file that they come from.
import { InputError, plural, quote } from '../../base/errors.js';
import type { ColumnChoices } from '../columns.js';
import { isMissing } from '../read/cells.js';
import { checkRoom, type Reading } from '../read/reading.js';
import type { Column } from '../recording.js';
import { LANDMARKS, pointWith, type Point, type Tracks } from './tracks.js';
import { dropWildValues } from './wild-points.js';

/** DeepLabCut gives a point that it does not see a position all the same, with a likelihood near 0. */
const USUAL_LEAST_LIKELIHOOD = 0.1;
const MOST_FRAMES = 50_000_000;
/** A long recording with fewer rows than one in this many frames has a wrong frame number, or is a set of training frames. */
const SPARSEST = 1000;
const LONG_FRAMES = 1_000_000;
/** What a frame takes beside its points: about ten features, a centre and a time for each animal. */
const BYTES_FOR_EACH_ANIMAL = 120;

export interface PointColumns {
  readonly x: Column;
  readonly y: Column;
  readonly z?: Column;
  readonly likelihood?: Column;
}

export interface AnimalRows {
  readonly name: string;
  readonly rows: Int32Array;
  readonly parts: ReadonlyMap<string, PointColumns>;
}

interface PointRows {
  readonly file: string;
  readonly rowCount: number;
  /** The number of each row's frame. */
  readonly frames: Column;
  readonly animals: readonly AnimalRows[];
  /** By default, the tracks begin at the lowest number. */
  readonly firstFrame?: number;
  /** By default, they end at the highest. */
  readonly lastFrame?: number;
}

function numberAt(column: Column, row: number): number {
  const number = column.number(row);
  if (!Number.isNaN(number) || isMissing(column.text(row))) return number;
  throw new InputError(`${column.place(row)}: found ${quote(column.text(row))} in a column of numbers. Correct it.`);
}

function frameAt(column: Column, row: number): number {
  const frame = column.number(row);
  if (Number.isInteger(frame) && frame >= 0 && frame < MOST_FRAMES) return frame;
  throw new InputError(`${column.place(row)}: ${quote(column.text(row))} is not the number of a frame.`);
}

/** The frames that the rows span, and for each row its place among them. */
interface Span {
  readonly first: number;
  readonly frames: number;
  readonly frameOfRow: Int32Array;
  /** Whether the rows are the frames, in their order. */
  readonly isRowByRow: boolean;
}

function spanOf(
  { file, rowCount, frames: column, animals, firstFrame, lastFrame = 0 }: PointRows,
  reading: Reading,
): Span {
  if (rowCount === 0) throw new InputError(`${file} has no point of any animal.`);
  const numbers = new Int32Array(rowCount);
  let lowest = MOST_FRAMES;
  let highest = 0;
  let isRising = true;
  for (let row = 0; row < rowCount; row++) {
    numbers[row] = frameAt(column, row);
    isRising &&= row === 0 || numbers[row] > highest;
    lowest = Math.min(lowest, numbers[row]);
    highest = Math.max(highest, numbers[row]);
  }
  const first = firstFrame ?? lowest;
  const last = Math.max(highest, lastFrame);
  const frames = last - first + 1;
  const lastPlace = column.place(numbers.indexOf(highest));
  if (frames > LONG_FRAMES && frames > SPARSEST * rowCount) {
    throw new InputError(
      `${lastPlace}: the frame number is ${last}, but there are only ${plural(rowCount, 'row')}. Nearly all frames would be guessed, so check that number.`,
    );
  }
  const bytes = animals.reduce((sum, { parts }) => sum + 16 * parts.size + BYTES_FOR_EACH_ANIMAL, 0);
  const advice = `check the frame number at ${lastPlace}, and join any broken tracks`;
  checkRoom(reading, bytes * frames, `the ${plural(frames, 'frame')} of ${file}`, advice);
  const frameOfRow = first === 0 ? numbers : numbers.map((number) => number - first);
  return { first, frames, frameOfRow, isRowByRow: isRising && rowCount === frames };
}

function checkOneRowEach({ name, rows }: AnimalRows, { first, frames, frameOfRow }: Span, column: Column): void {
  const taken = new Uint8Array(frames);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (taken[frameOfRow[row]] === 1) {
      const advice =
        name === '' ? ' Without tracking, animals cannot be told apart: run the tracker, and export again.' : '';
      throw new InputError(`${column.place(row)}: a second row for frame ${first + frameOfRow[row]}.${advice}`);
    }
    taken[frameOfRow[row]] = 1;
  }
}

/** A column's number in each frame. It is NaN where the animal has no row. */
function byFrame(column: Column, rows: Int32Array, { frames, frameOfRow, isRowByRow }: Span): Float64Array {
  const all = isRowByRow && rows.length === frames ? column.allNumbers?.(frames) : undefined;
  if (all) return all;
  const values = new Float64Array(frames).fill(NaN);
  for (const row of rows) values[frameOfRow[row]] = numberAt(column, row);
  return values;
}

/** Makes a point missing where it was not found, or is less likely than `least`. */
function dropUnfound({ x, y, z = x, likelihood }: Point, least: number): void {
  for (let t = 0; t < x.length; t++) {
    // Trackers write 0 or −1 in every coordinate of a point that they did not find.
    const isPlaceholder = x[t] === y[t] && y[t] === z[t] && (x[t] === 0 || x[t] === -1);
    const isFound = !isPlaceholder && Number.isFinite(x[t] + y[t] + z[t]);
    if (likelihood && !isFound) likelihood[t] = 0;
    // A point that a person placed has no likelihood, and is kept.
    else if (likelihood && Number.isNaN(likelihood[t])) likelihood[t] = 1;
    if (isFound && !(least > 0 && likelihood && likelihood[t] < least)) continue;
    x[t] = NaN;
    y[t] = NaN;
    z[t] = NaN;
  }
}

function pointOf(columns: PointColumns, rows: Int32Array, span: Span, least: number, reading: Reading): Point {
  const depth = columns.z?.kind === 'empty' ? undefined : columns.z;
  const doubt = columns.x.doubt ?? columns.y.doubt ?? depth?.doubt;
  if (doubt) throw new InputError(doubt);
  const { keepsLikelihoods } = reading;
  const confidence = keepsLikelihoods || least > 0 ? columns.likelihood : undefined;
  const [x, y, z, likelihood] = [columns.x, columns.y, depth, confidence].map(
    (column) => column && byFrame(column, rows, span),
  );
  const isKept = keepsLikelihoods && likelihood && !likelihood.every(Number.isNaN);
  const point = pointWith({ x: x!, y: y!, z, likelihood });
  dropUnfound(point, least);
  return isKept ? point : pointWith({ ...point, likelihood: undefined });
}

/** A point is missing if it is empty, a placeholder, too unlikely, or far outside any image. */
export function tracksOf(source: PointRows, choices: ColumnChoices, reading: Reading): Tracks {
  const { minLikelihood: least = USUAL_LEAST_LIKELIHOOD } = choices;
  const { file } = source;
  const { notes } = reading;
  const span = spanOf(source, reading);
  const animals = new Map<string, Map<string, Point>>();
  const unseen: string[] = [];
  let wild = 0;
  for (const animal of source.animals) {
    checkOneRowEach(animal, span, source.frames);
    const points = new Map<string, Point>();
    for (const [part, columns] of animal.parts) {
      const point = pointOf(columns, animal.rows, span, least, reading);
      wild += dropWildValues(point);
      if (!point.x.every(Number.isNaN)) points.set(part, point);
    }
    const lacking = [...animal.parts.keys()].filter((part) => !points.has(part));
    if (points.size > 0) animals.set(animal.name, points);
    if (points.size === 0 && animal.name !== '') unseen.push(animal.name);
    else unseen.push(...lacking.map((part) => `${animal.name} ${part}`.trim()));
  }
  if (unseen.length > 0) notes.push(`${file}: left out, as they are never seen: ${unseen.map(quote).join(', ')}.`);
  if (wild > 0)
    notes.push(`Warning: ${file} has ${plural(wild, 'point')} far outside any image. Such points count as missing.`);
  if (![...animals.keys()].some((name) => name !== LANDMARKS))
    throw new InputError(
      `${file} has no point of any animal${least > 0 ? ` with a likelihood of ${least} or more (--min-likelihood)` : ''}.`,
    );
  return { file, first: span.first, frames: span.frames, animals };
}
