import { quantile } from '../../base/numbers.js';
import type { Recording } from '../recording.js';

/** A coordinate for each frame. All are NaN where the point is missing. */
export interface Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Present if the tracks are triangulated. */
  readonly z?: Float64Array;
  /** The tracker's confidence, if it is wanted: 0 where it found nothing, and 1 where a person placed the point. */
  readonly likelihood?: Float64Array;
  /** The frames at which it jumps to another place and stays there. No speed is measured into them. */
  readonly jumps?: readonly number[];
}

/** The points of one animal, by their names. */
export type Parts = ReadonlyMap<string, Point>;

export interface Tracks {
  readonly file: string;
  /** The number of the first frame. None is left out after it. */
  readonly first: number;
  readonly frames: number;
  /** By animal and then by body part. Points that are never seen are not here. */
  readonly animals: ReadonlyMap<string, Parts>;
  /** The plain table that the points stand in, if they do. It may hold several trajectories, times and labels. */
  readonly table?: Recording;
  /** Set if the file stops at the last frame in which an animal was found, so that the video may be longer. */
  readonly mayEndEarly?: boolean;
}

/** DeepLabCut's name for the owner of points that belong to no animal. */
export const LANDMARKS = 'single';

/** Code that meets points of many different forms runs much slower, so every point is made here. */
export const pointWith = ({ x, y, z, likelihood, jumps }: Point): Point => ({ x, y, z, likelihood, jumps });

export const coordinatesOf = ({ x, y, z }: Point): Float64Array[] => (z ? [x, y, z] : [x, y]);

/** The same to the last bit as Node's `Math.hypot`, which is several times slower. */
function hypot(dx: number, dy: number): number {
  const larger = Math.max(Math.abs(dx), Math.abs(dy));
  if (larger === 0 || larger === Infinity) return larger;
  const x = dx / larger;
  const y = dy / larger;
  return Math.sqrt(x * x + y * y) * larger;
}

/** The distance from `a` at one frame to `b` at another. */
export function distanceBetween(a: Point, frameOfA: number, b: Point, frameOfB: number): number {
  const dx = a.x[frameOfA] - b.x[frameOfB];
  const dy = a.y[frameOfA] - b.y[frameOfB];
  return a.z && b.z ? Math.hypot(dx, dy, a.z[frameOfA] - b.z[frameOfB]) : hypot(dx, dy);
}

/** About this many frames are enough to tell where a point usually is. */
const SAMPLED_FRAMES = 2000;

/** The values at evenly spaced frames that are not NaN, in rising order. */
export function sortedSample(frames: number, valueAt: (frame: number) => number, most = SAMPLED_FRAMES): Float64Array {
  const stride = Math.ceil(frames / most);
  const values = new Float64Array(Math.ceil(frames / stride));
  let count = 0;
  for (let frame = 0; frame < frames; frame += stride) {
    values[count] = valueAt(frame);
    if (!Number.isNaN(values[count])) count++;
  }
  return values.subarray(0, count).sort();
}

/** All the arrays that the points of some tracks hold. */
export function arraysOf({ animals }: Tracks): Float64Array[] {
  const points = [...animals.values()].flatMap((parts) => [...parts.values()]);
  return points.flatMap(({ x, y, z, likelihood }) => [x, y, z, likelihood].filter((array) => array !== undefined));
}

export const hasZ = ({ animals }: Tracks): boolean =>
  [...animals.values()].some((points) => [...points.values()].some(({ z }) => z));

/** The median distance between two points, over the frames that have both. */
export function usualDistance(a: Point, b: Point): number {
  return quantile(
    sortedSample(a.x.length, (t) => distanceBetween(a, t, b, t)),
    0.5,
  );
}

/** The mean of those of an animal's points that are seen, in the plane. It is NaN where none is. */
export function whereaboutsOf(parts: Parts): Point {
  const [{ x: first }] = parts.values();
  const x = new Float64Array(first.length);
  const y = new Float64Array(first.length);
  const seen = new Uint16Array(first.length);
  for (const { x: ownX, y: ownY } of parts.values()) {
    for (let t = 0; t < x.length; t++) {
      if (Number.isNaN(ownX[t])) continue;
      x[t] += ownX[t];
      y[t] += ownY[t];
      seen[t]++;
    }
  }
  for (let t = 0; t < x.length; t++) {
    x[t] /= seen[t];
    y[t] /= seen[t];
  }
  return pointWith({ x, y });
}

/** For each frame, 1 if any of an animal's points is seen. */
export function presenceOf(parts: Parts): Uint8Array {
  const [{ x: first }] = parts.values();
  const seen = new Uint8Array(first.length);
  for (const { x } of parts.values()) for (let t = 0; t < x.length; t++) if (!Number.isNaN(x[t])) seen[t] = 1;
  return seen;
}
