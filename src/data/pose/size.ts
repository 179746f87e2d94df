// How long an animal is, which is the yardstick for its jumps and for the pixels of its recording.
import { quantile } from '../../base/numbers.js';
import { distanceBetween, sortedSample, usualDistance, type Point } from './tracks.js';

/** Two points of one body keep their distance: its quartiles lie within this share of its median. */
const STEADY = 0.5;
/** Pairs grow with the square of the number of points, so only this many are paired. */
const MOST_POINTS = 12;

export interface Shape {
  readonly nose?: Point;
  readonly tail?: Point;
  readonly points: readonly Point[];
}

function steadyDistance(a: Point, b: Point): number {
  const sorted = sortedSample(a.x.length, (t) => distanceBetween(a, t, b, t));
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  return high - low <= STEADY * middle ? middle : 0;
}

/** The median from nose to tail base. Without those, it is the longest distance that two points keep, if any do. */
export function lengthOf({ nose, tail, points }: Shape): number | undefined {
  const fromEndToEnd = nose && tail && usualDistance(nose, tail);
  if (fromEndToEnd) return fromEndToEnd;
  const some = points.slice(0, MOST_POINTS);
  return Math.max(0, ...some.flatMap((a, i) => some.slice(i + 1).map((b) => steadyDistance(a, b)))) || undefined;
}

/** The mean length of those animals that have one. */
export function meanLengthOf(shapes: readonly Shape[]): number | undefined {
  const lengths = shapes.flatMap((shape) => lengthOf(shape) ?? []);
  return lengths.length > 0 ? lengths.reduce((sum, length) => sum + length) / lengths.length : undefined;
}
