// Projects with one animal track corners and objects as if they were body parts. This tells the two apart.
import { quantile } from '../../base/numbers.js';
import { keyOf } from '../read/table.js';
import { distanceBetween, pointWith, sortedSample, usualDistance, type Point } from './tracks.js';

/** The animal may rest for most of the time, and the tracker may lose a place now and then, so several shares are tried. */
const SHARES_OF_FRAMES = [0.8, 0.9, 0.95, 0.99];
/** An animal that has moved this many body lengths has not merely turned on the spot. */
const LENGTHS_TRAVELLED = 1.25;
/** A place moves less than this share of what the animal does. */
const STILLNESS = 0.1;
/** No body part lies this many body lengths from both the nose and the base of the tail. */
const LENGTHS_AWAY = 2;
/** Where a point usually is need only be known roughly. */
const FRAMES_FOR_MIDDLE = 400;

/** `unknown` is the verdict where the animal stays put too, as one that freezes does. */
export type Verdict = 'place' | 'body' | 'unknown';

/** A point's distances from where it usually is, in rising order. */
function excursionsOf(point: Point): Float64Array {
  const frames = point.x.length;
  const middleOf = (values: Float64Array): Float64Array =>
    Float64Array.of(
      quantile(
        sortedSample(frames, (t) => values[t], FRAMES_FOR_MIDDLE),
        0.5,
      ),
    );
  const usual = pointWith({ x: middleOf(point.x), y: middleOf(point.y), z: point.z && middleOf(point.z) });
  return sortedSample(frames, (t) => distanceBetween(point, t, usual, 0));
}

/** For each point of one animal, what it is. `ends` are those of its nose and its tail that are known. */
export function verdictsOn(points: ReadonlyMap<string, Point>, ends: readonly string[]): Map<string, Verdict> {
  const excursions = new Map([...points].map(([name, point]) => [name, excursionsOf(point)]));
  const movementOf = (name: string, share: number): number => quantile(excursions.get(name)!, share);
  // An end that is not known is replaced by the point that moves most.
  const others = [...points.keys()].filter((name) => !ends.includes(name));
  const mostMoving = others.sort((a, b) => movementOf(b, 0.9) - movementOf(a, 0.9));
  const anchors = [...new Set([...ends, ...mostMoving])].slice(0, 2);
  const [front, back = front] = anchors.map((name) => points.get(name)!);
  const length = usualDistance(front, back);

  function verdictOn(name: string): Verdict {
    if (anchors.includes(name)) return ends.includes(name) ? 'body' : 'unknown';
    const travels = SHARES_OF_FRAMES.map((share) => ({
      animal: Math.min(...anchors.map((anchor) => movementOf(anchor, share))),
      point: movementOf(name, share),
    })).filter(({ animal }) => animal > LENGTHS_TRAVELLED * length);
    if (travels.some(({ animal, point }) => point < STILLNESS * animal)) return 'place';
    if (travels.length > 0) return 'body';
    const isStill = movementOf(name, 0.8) < length / 4;
    const isFar = [front, back].every((end) => usualDistance(points.get(name)!, end) > LENGTHS_AWAY * length);
    return ends.length === 2 && isStill && isFar && !keyOf(name).startsWith('tail') ? 'place' : 'unknown';
  }
  return new Map([...points.keys()].map((name) => [name, verdictOn(name)]));
}
