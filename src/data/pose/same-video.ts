// Tells two files of one video by the way that the animals take.
import { quantile } from '../../base/numbers.js';
import type { Profile } from '../recording.js';

/** With fewer places than this, two paths can agree by chance. */
const FEWEST_PLACES = 20;
/** Two copies differ by no more pixels than this, which is from how their numbers were written. */
const ROUNDING = 1e-3;
/** Two trackers put an animal closer together than this share of its length, and of how far it ranges. */
const NEAR = 0.5;

/**
 * Whether two recordings show the same moments: as copies, or by two trackers under the name of one video. The name
 * alone is not enough, since each day's folder may have its "trial1".
 */
export function haveOnePath(a: Profile, b: Profile): boolean {
  if (!a.path || !b.path) return false;
  const isOfOneName = a.path.video === b.path.video;
  if (!isOfOneName && !(Math.abs(a.path.x[0] - b.path.x[0]) <= ROUNDING)) return false;
  const stride = Math.max(a.path.stride, b.path.stride);
  const [first, second] = [a.path, b.path].map(({ x, y, stride: own }) =>
    [x, y].map((values) => values.filter((_, k) => (k * own) % stride === 0)),
  );
  const places = Math.min(first[0].length, second[0].length);
  const distancesTo = (x: (k: number) => number, y: (k: number) => number): Float64Array =>
    Float64Array.from({ length: places }, (_, k) => Math.hypot(first[0][k] - x(k), first[1][k] - y(k))).sort();
  if (places < FEWEST_PLACES) return false;
  const apart = distancesTo(
    (k) => second[0][k],
    (k) => second[1][k],
  );
  const [middleX, middleY] = first.map((values) => quantile(values.toSorted(), 0.5));
  const range = distancesTo(
    () => middleX,
    () => middleY,
  );
  if (apart.at(-1)! <= ROUNDING) return range.at(-1)! > ROUNDING;
  return isOfOneName && quantile(apart, 0.5) < NEAR * Math.min(a.bodyLength ?? Infinity, quantile(range, 0.5));
}
