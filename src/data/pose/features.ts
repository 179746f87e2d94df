import type { ColumnChoices, PoseSettings } from '../columns.js';
import { startsOf } from '../dataset.js';
import { Gaps } from '../fill.js';
import { longGaps } from '../lost.js';
import { clockOf, framesOfRows, inOrder, numberColumn, type Column, type Recording } from '../recording.js';
import type { Body } from './bodies.js';
import { coordinatesOf, distanceBetween, type Point, type Tracks } from './tracks.js';

type Signal = (frame: number) => number;

const DEGREES = 180 / Math.PI;
const DIGITS = 6;
/** Looking a power up is much faster than computing it. These reach the digits of the smallest value that is kept. */
const POWERS_OF_TEN = Array.from({ length: 20 }, (_, exponent) => 10 ** exponent);

/** Far finer than any tracker, and short enough to read in a table. */
function rounded(x: number): number {
  if (Math.abs(x) < 1e-12) return 0;
  const power = POWERS_OF_TEN[Math.max(0, DIGITS - 1 - Math.floor(Math.log10(Math.abs(x))))];
  return Math.round(x * power) / power;
}

function centreOf({ parts }: Body, frames: number): Point {
  const points = [...parts.values()];
  const mean = (axis: keyof Point): Float64Array =>
    new Float64Array(frames).map((_, t) => points.reduce((sum, point) => sum + point[axis]![t], 0) / points.length);
  return { x: mean('x'), y: mean('y'), z: points[0].z && mean('z') };
}

/** The direction from one point to another. */
type Arrow = readonly [from: Point, to: Point];

const bearing = ([from, to]: Arrow, t: number): number => Math.atan2(to.y[t] - from.y[t], to.x[t] - from.x[t]);

/** The angle between one arrow at a frame and another at a frame, from 0 to 180 degrees. */
function angleBetween(a: Arrow, frameOfA: number, b: Arrow, frameOfB: number): number {
  if (!a[0].z) {
    const radians = bearing(a, frameOfA) - bearing(b, frameOfB);
    return DEGREES * Math.abs(Math.atan2(Math.sin(radians), Math.cos(radians)));
  }
  const vectorOf = ([from, to]: Arrow, t: number): number[] => [
    to.x[t] - from.x[t],
    to.y[t] - from.y[t],
    to.z![t] - from.z![t],
  ];
  const [ax, ay, az] = vectorOf(a, frameOfA);
  const [bx, by, bz] = vectorOf(b, frameOfB);
  const cross = Math.hypot(ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx);
  return DEGREES * Math.atan2(cross, ax * bx + ay * by + az * bz);
}

const nameOf = (...words: string[]): string =>
  words
    .filter(Boolean)
    .join('_')
    .replace(/[^\p{L}\p{N}]+/gu, '_');

function signalsOf(
  bodies: readonly Body[],
  landmarks: ReadonlyMap<string, Point>,
  frames: number,
  starts: readonly number[],
  { length, rate }: { length: number; rate: number },
): Map<string, Signal> {
  const beginsTrajectory = new Uint8Array(frames + 1);
  for (const start of starts) beginsTrajectory[start] = 1;
  const signals = new Map<string, Signal>();
  const apart =
    (a: Point, b: Point): Signal =>
    (t) =>
      length * distanceBetween(a, t, b, t);
  /** The rate of a change since the frame before. A trajectory's first frame has that of the second. */
  const pace =
    (change: (t: number, before: number) => number): Signal =>
    (t) => {
      const later = t + beginsTrajectory[t];
      return beginsTrajectory[later] ? 0 : rate * change(later, later - 1);
    };
  const animals = bodies.map((body) => {
    const centre = centreOf(body, frames);
    const heading: Arrow | undefined = body.nose && [body.tail ?? centre, body.nose];
    return { ...body, name: bodies.length > 1 ? body.name : '', centre, heading };
  });
  for (const { name, centre, nose, tail, heading } of animals) {
    const speed = pace((t, before) => length * distanceBetween(centre, t, centre, before));
    signals.set(nameOf(name, 'speed'), speed);
    signals.set(
      nameOf(name, 'acceleration'),
      pace((t, before) => speed(t) - speed(before)),
    );
    if (nose && tail) signals.set(nameOf(name, 'length'), apart(nose, tail));
    if (heading)
      signals.set(
        nameOf(name, 'turning'),
        pace((t, before) => angleBetween(heading, t, heading, before)),
      );
    for (const [place, point] of landmarks)
      signals.set(nameOf(name, nose ? 'nose' : 'body', 'to', place), apart(nose ?? centre, point));
  }
  for (const [i, a] of animals.entries()) {
    for (const b of animals.slice(i + 1)) {
      const pair = animals.length > 2 ? [a.name, b.name] : [];
      const distance = apart(a.centre, b.centre);
      signals.set(nameOf(...pair, 'distance'), distance);
      signals.set(
        nameOf(...pair, 'approach_speed'),
        pace((t, before) => distance(before) - distance(t)),
      );
      if (a.nose && b.nose) signals.set(nameOf(...pair, 'nose_to_nose'), apart(a.nose, b.nose));
      for (const [{ name, nose, heading, centre }, other] of [
        [a, b],
        [b, a],
      ]) {
        if (!nose || !heading) continue;
        const towards: Arrow = [centre, other.centre];
        signals.set(nameOf(name, 'facing', other.name), (t) => angleBetween(towards, t, heading, t));
        signals.set(nameOf(name, 'nose_to', other.name, 'body'), apart(nose, other.centre));
        if (other.tail) signals.set(nameOf(name, 'nose_to', other.name, 'tail'), apart(nose, other.tail));
      }
    }
  }
  return signals;
}

/** Fills in the points that are missing, within each trajectory. */
function fillPoints(owners: readonly Pick<Body, 'name' | 'parts'>[], starts: Int32Array): Gaps {
  const gaps = new Gaps(starts.at(-1)!);
  for (const { name, parts } of owners) {
    for (const [part, point] of parts) {
      for (const values of coordinatesOf(point)) {
        // A point is missing in all its coordinates at once, so it is counted only in the first.
        const counted = values === point.x ? `${name} ${part}`.trim() : undefined;
        for (let i = 1; i < starts.length; i++) gaps.fill(counted, values, starts[i - 1], starts[i], false);
      }
    }
  }
  return gaps;
}

/** The tracks of a tracker's file are one trajectory, with a row for each frame. */
function framesOf({ file, first, frames }: Tracks): Recording {
  const clock = { kind: 'frames' as const, values: new Float64Array(frames).map((_, t) => first + t) };
  return { file, lengths: [frames], rows: inOrder(frames), columns: new Map(), clock };
}

/** Derives the features. Of the other columns of a plain table, only the `label` is kept. */
export function derive(
  tracks: Tracks,
  bodies: readonly Body[],
  landmarks: ReadonlyMap<string, Point>,
  factors: { length: number; rate: number },
  { label, maxFill, fps }: ColumnChoices,
): Recording {
  const { file, first, table = framesOf(tracks) } = tracks;
  const starts = startsOf(table.lengths);
  const gaps = fillPoints(bodies, starts);
  // A place does not move, so a frame in which it is hidden loses nothing.
  gaps.includeCounts(fillPoints([{ name: '', parts: landmarks }], starts));
  const frameOfRow = framesOfRows(table);
  const place = (row: number): string => `${file}, frame ${first + frameOfRow[row]}`;
  const columns = new Map<string, Column>();
  const timed = { starts, clock: clockOf(table, fps), source: file };
  // A speed must not be measured from a frame that is unknown, so the frame after a long gap is like a trajectory's first.
  const resumptions = maxFill === undefined ? [] : longGaps(timed, gaps, maxFill).map(([, to]) => to);
  for (const [name, signal] of signalsOf(bodies, landmarks, table.rows.length, [...starts, ...resumptions], factors))
    columns.set(
      name,
      numberColumn((row) => rounded(signal(frameOfRow[row])), place),
    );
  if (table.columns.has(label!)) columns.set(label!, table.columns.get(label!)!);
  return { ...table, columns, gaps };
}

export function unitsText({ length, time, dimensions }: PoseSettings): string {
  const unscaled = dimensions === 3 ? 'the unit of the tracks, over x, y and z' : 'pixels';
  const advice = [
    time === 'frame' ? '--fps gives seconds' : '',
    length === 'px' ? '--scale gives real lengths' : '',
  ].filter(Boolean);
  return `Lengths are in ${length === 'px' ? unscaled : length}, angles in degrees, and speeds per ${time}${advice.length > 0 ? ` (${advice.join('; ')})` : ''}.`;
}
