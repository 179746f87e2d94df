// Trackers sometimes put a point far outside any image. One such value would be a huge speed, and would set a feature's scale.
import { quantile } from '../../base/numbers.js';
import { coordinatesOf, distanceBetween, sortedSample, type Point } from './tracks.js';

/** More pixels than the side of any camera's image. */
const WIDEST_IMAGE = 8192;
/** A point may lie a little outside the image, as the tip of a tail does, but not this many pixels. */
const IMAGE_MARGIN = 900;
/** Tracks need not be in pixels, so a wild point must also be this many times as far out as the animal usually ranges. */
const RANGES = 10;

/** Where a coordinate may lie, by the values that it usually has. */
function limitsOf(values: Float64Array): { least: number; most: number; jump: number } {
  const sorted = sortedSample(values.length, (frame) => values[frame]);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  const reach = Math.max(WIDEST_IMAGE, RANGES * (high - low));
  // Pixels count from a corner of the image, so they are never far below 0.
  const belowImage = -Math.max(IMAGE_MARGIN, high);
  const least = low > 0 ? Math.max(belowImage, middle - reach) : middle - reach;
  return { least, most: middle + reach, jump: (middle - least) / 2 };
}

/** Whether all values lie where they are within the limits, whatever those are. That is so in most tracks. */
function isInAnyImage(values: Float64Array): boolean {
  for (let frame = 0; frame < values.length; frame++)
    if (values[frame] < -IMAGE_MARGIN || values[frame] > WIDEST_IMAGE - IMAGE_MARGIN) return false;
  return true;
}

/** Makes the wild values of a point missing, and returns how many there were. */
export function dropWildValues(point: Point): number {
  const coordinates = coordinatesOf(point);
  if (coordinates.every(isInAnyImage)) return 0;
  const limits = coordinates.map(limitsOf);
  const jump = Math.min(...limits.map((limit) => limit.jump));
  let lastKept: number | undefined;
  let dropped = 0;
  for (let frame = 0; frame < point.x.length; frame++) {
    if (Number.isNaN(point.x[frame])) continue;
    let isOutside = false;
    for (let axis = 0; axis < coordinates.length; axis++)
      isOutside ||= coordinates[axis][frame] < limits[axis].least || coordinates[axis][frame] > limits[axis].most;
    // An animal that has really gone that far has got there step by step.
    if (!isOutside || (lastKept !== undefined && distanceBetween(point, frame, point, lastKept) < jump)) {
      lastKept = frame;
      continue;
    }
    for (const values of coordinates) values[frame] = NaN;
    dropped++;
  }
  return dropped;
}
