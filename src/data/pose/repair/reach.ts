// How far an animal can get in a given time.
import { quantile } from '../../../base/numbers.js';
import type { ColumnChoices } from '../../columns.js';
import { keyOf } from '../../read/table.js';
import { NOSES, TAILS } from '../names.js';
import { lengthOf } from '../size.js';
import { distanceBetween, sortedSample, type Parts, type Point } from '../tracks.js';

/** Body lengths in one frame. At 30 frames a second, that is several times the sprint of a mouse. */
const USUAL_MOST_JUMP = 2;
/** Below this frame rate, an animal gets further in one frame. */
const SLOW_RATE = 10;
/** Whatever the rate is, a jump is this many times as long as the animal's fast steps. */
const TIMES_A_FAST_STEP = 3;
/** In each further frame for which it is not seen, an animal gets this share of one frame's reach. */
const SHARE_WHILE_UNSEEN = 0.25;
/** An animal that is tracked as one point is taken to be this share of its range long. */
const SHARE_OF_RANGE = 1 / 6;

export class Reach {
  /** The animal's length. */
  readonly length: number;
  private readonly inOneFrame: number;

  /** `where` is the mean of the animal's points. */
  constructor(
    parts: Parts,
    where: Point,
    { nose, tail, pose, fps = SLOW_RATE, maxJump = USUAL_MOST_JUMP }: ColumnChoices,
  ) {
    const frames = where.x.length;
    const byKey = new Map([...parts].map(([name, point]) => [keyOf(name), point]));
    const find = (names: readonly (string | undefined)[]): Point | undefined =>
      names.map((name) => byKey.get(keyOf(name ?? ''))).find(Boolean);
    const rangeOf = (values: Float64Array): number => {
      const sorted = sortedSample(frames, (t) => values[t]);
      return quantile(sorted, 0.95) - quantile(sorted, 0.05);
    };
    const points = [...byKey.keys()].sort().map((key) => byKey.get(key)!);
    const shape = { nose: find([nose, pose?.nose, ...NOSES]), tail: find([tail, pose?.tail, ...TAILS]), points };
    this.length = lengthOf(shape) ?? (SHARE_OF_RANGE * Math.hypot(rangeOf(where.x), rangeOf(where.y)) || Infinity);
    const fastStep =
      quantile(
        sortedSample(frames, (t) => distanceBetween(where, t, where, t - 1)),
        0.9,
      ) || 0;
    this.inOneFrame = Math.max(maxJump * this.length * Math.max(1, SLOW_RATE / fps), TIMES_A_FAST_STEP * fastStep);
  }

  within(frames: number): number {
    return this.inOneFrame * (1 + SHARE_WHILE_UNSEEN * (frames - 1));
  }
}
