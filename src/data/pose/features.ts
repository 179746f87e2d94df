import type { PoseSettings } from '../columns.js';
import { Gaps } from '../fill.js';
import { inOrder, numberColumn, type Recording } from '../recording.js';
import type { Body } from './settings.js';
import { LANDMARKS, type Point, type Tracks } from './tracks.js';

type Signal = (frame: number) => number;

const DEGREES = 180 / Math.PI;
const DIGITS = 6;

/** Far finer than any tracker, and short enough to read in a table. */
function rounded(x: number): number {
  if (Math.abs(x) < 1e-12) return 0;
  const power = 10 ** Math.max(0, DIGITS - 1 - Math.floor(Math.log10(Math.abs(x))));
  return Math.round(x * power) / power;
}

function centreOf({ parts }: Body, frames: number): Point {
  const points = [...parts.values()];
  const mean = (axis: 'x' | 'y'): Float64Array =>
    new Float64Array(frames).map((_, t) => points.reduce((sum, point) => sum + point[axis][t], 0) / points.length);
  return { x: mean('x'), y: mean('y') };
}

const bearing =
  (from: Point, to: Point): Signal =>
  (t) =>
    Math.atan2(to.y[t] - from.y[t], to.x[t] - from.x[t]);
/** From 0 to 180. */
const angle = (radians: number): number => DEGREES * Math.abs(Math.atan2(Math.sin(radians), Math.cos(radians)));
const nameOf = (...words: string[]): string =>
  words
    .filter(Boolean)
    .join('_')
    .replace(/[^\p{L}\p{N}]+/gu, '_');

function signalsOf(
  bodies: readonly Body[],
  landmarks: ReadonlyMap<string, Point>,
  frames: number,
  { length, rate }: { length: number; rate: number },
): Map<string, Signal> {
  const signals = new Map<string, Signal>();
  const apart =
    (a: Point, b: Point): Signal =>
    (t) =>
      length * Math.hypot(a.x[t] - b.x[t], a.y[t] - b.y[t]);
  /** The rate of a change since the frame before. The first frame has that of the second. */
  const pace =
    (change: (t: number, before: number) => number): Signal =>
    (t) =>
      frames < 2 ? 0 : rate * change(t || 1, (t || 1) - 1);
  const animals = bodies.map((body) => {
    const centre = centreOf(body, frames);
    const heading = body.nose && bearing(body.tail ?? centre, body.nose);
    return { ...body, name: bodies.length > 1 ? body.name : '', centre, heading };
  });
  for (const { name, centre, nose, tail, heading } of animals) {
    const speed = pace(
      (t, before) => length * Math.hypot(centre.x[t] - centre.x[before], centre.y[t] - centre.y[before]),
    );
    signals.set(nameOf(name, 'speed'), speed);
    signals.set(
      nameOf(name, 'acceleration'),
      pace((t, before) => speed(t) - speed(before)),
    );
    if (nose && tail) signals.set(nameOf(name, 'length'), apart(nose, tail));
    if (heading)
      signals.set(
        nameOf(name, 'turning'),
        pace((t, before) => angle(heading(t) - heading(before))),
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
        const towards = bearing(centre, other.centre);
        signals.set(nameOf(name, 'facing', other.name), (t) => angle(towards(t) - heading(t)));
        signals.set(nameOf(name, 'nose_to', other.name, 'body'), apart(nose, other.centre));
        if (other.tail) signals.set(nameOf(name, 'nose_to', other.name, 'tail'), apart(nose, other.tail));
      }
    }
  }
  return signals;
}

/** Fills in the points that are missing, and derives the features. */
export function derive(
  tracks: Tracks,
  bodies: readonly Body[],
  settings: PoseSettings,
  factors: { length: number; rate: number },
): Recording {
  const { file, first, frames } = tracks;
  const landmarks = new Map(
    [...(tracks.animals.get(LANDMARKS) ?? [])]
      .filter(([name]) => settings.landmarks.includes(name))
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
  const gaps = new Gaps(frames);
  for (const { name, parts } of [...bodies, { name: '', parts: landmarks }]) {
    for (const [part, { x, y }] of parts) {
      gaps.fill(`${name} ${part}`.trim(), x, 0, frames, false);
      gaps.fill(undefined, y, 0, frames, false);
    }
  }
  const place = (row: number): string => `${file}, frame ${first + row}`;
  const columns = [...signalsOf(bodies, landmarks, frames, factors)].map(
    ([name, signal]) => [name, numberColumn((t) => rounded(signal(t)), place)] as const,
  );
  const clock = { kind: 'frames' as const, values: new Float64Array(frames).map((_, t) => first + t) };
  return { file, lengths: [frames], rows: inOrder(frames), columns: new Map(columns), clock, gaps };
}

export function unitsText({ length, time }: PoseSettings): string {
  const advice = [
    time === 'frame' ? '--fps gives seconds' : '',
    length === 'px' ? '--scale gives real lengths' : '',
  ].filter(Boolean);
  return `Lengths are in ${length === 'px' ? 'pixels' : length}, angles in degrees, and speeds per ${time}${advice.length > 0 ? ` (${advice.join('; ')})` : ''}.`;
}
