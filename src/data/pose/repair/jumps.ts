// A point that jumps further than its animal can move is falsely tracked on one side of the jump.
import type { Run } from '../../fill.js';
import { coordinatesOf, distanceBetween, pointWith, type Point } from '../tracks.js';
import type { Reach } from './reach.js';

/** A visit of so few frames beside a jump is false, wherever the point goes next. */
const BRIEF_FRAMES = 5;
/** A longer visit than this is false only if the point keeps still on it, as it does on a reflection. */
const LONG_FRAMES = 150;
/** Two steps belong to one dash if they differ by less than this share of their length. */
const ALIKE = 0.5;

/** The frames from one jump to the next. The point is seen in the first and in the last of them. */
interface Visit {
  readonly first: number;
  last: number;
  seen: number;
}

class Jumps {
  dropped = 0;

  /** `times` counts the frames, with any that a table has no rows for. */
  constructor(
    private readonly point: Point,
    private readonly reach: Reach,
    private readonly times: Float64Array,
  ) {}

  private isWithinReach(from: number, to: number): boolean {
    const { x, y, z } = this.point;
    const dx = x[to] - x[from];
    const dy = y[to] - y[from];
    const dz = z ? z[to] - z[from] : 0;
    const reach = this.reach.within(this.times[to] - this.times[from]);
    return dx * dx + dy * dy + dz * dz <= reach * reach;
  }

  /** Whether the step into a frame is like the one before or after it. An animal that really is that fast keeps going. */
  private isInDash(t: number): boolean {
    const coordinates = coordinatesOf(this.point);
    const differenceFrom = (other: number): number =>
      Math.hypot(...coordinates.map((values) => values[t] - values[t - 1] - (values[other] - values[other - 1])));
    const step = distanceBetween(this.point, t, this.point, t - 1);
    return [t - 1, t + 1].some((other) => differenceFrom(other) < ALIKE * step);
  }

  private visitsIn([from, to]: Run): Visit[] {
    const { x } = this.point;
    const visits: Visit[] = [];
    let visit: Visit | undefined;
    for (let t = from; t < to; t++) {
      if (Number.isNaN(x[t])) continue;
      if (!visit || !(this.isWithinReach(visit.last, t) || this.isInDash(t))) {
        visit = { first: t, last: t, seen: 0 };
        visits.push(visit);
      }
      visit.last = t;
      visit.seen++;
    }
    return visits;
  }

  private drop({ first, last, seen }: Visit): void {
    for (const values of coordinatesOf(this.point)) values.fill(NaN, first, last + 1);
    this.dropped += seen;
  }

  private keepsStill({ first, last }: Visit): boolean {
    const { point } = this;
    for (let t = first; t <= last; t++) if (distanceBetween(point, t, point, first) > this.reach.length) return false;
    return true;
  }

  private isExcursion(before: Visit, visit: Visit, after: Visit): boolean {
    const comesBack = this.isWithinReach(before.last, after.first);
    if (!comesBack) return false;
    return visit.seen <= LONG_FRAMES ? visit.seen < before.seen + after.seen : this.keepsStill(visit);
  }

  /** Makes the false visits missing, and returns the frames of the jumps that are left. */
  mend(run: Run): number[] {
    const all = this.visitsIn(run);
    if (all.length < 2) return [];
    const longest = all.reduce((a, b) => (b.seen > a.seen ? b : a));
    for (const visit of all) if (visit.seen <= BRIEF_FRAMES && visit !== longest) this.drop(visit);
    const visits = this.visitsIn(run);
    const kept = [visits[0]];
    for (let k = 1; k < visits.length; k++) {
      const before = kept.at(-1)!;
      const after = visits[k + 1];
      if (after && this.isExcursion(before, visits[k], after)) {
        this.drop(visits[k]);
        before.last = after.last;
        before.seen += after.seen;
        k++;
      } else kept.push(visits[k]);
    }
    return kept.slice(1).map(({ first }) => first);
  }
}

/** Makes a point missing where it is falsely tracked within each of the runs, and says in how many frames that is. */
export function withoutJumps(
  point: Point,
  reach: Reach,
  runs: readonly Run[],
  times: Float64Array,
): { point: Point; dropped: number } {
  const finder = new Jumps(point, reach, times);
  const jumps = runs.flatMap((run) => finder.mend(run));
  return { point: pointWith({ ...point, jumps }), dropped: finder.dropped };
}
