// Fills in the points that are missing, and finds the frames in which an animal is lost.
import { countRuns, FILLED, fillIn, LOST, markRuns, missingRuns, noGaps, type Gaps, type Run } from '../fill.js';
import { longGaps, type Timeline } from '../lost.js';
import type { Body } from './bodies.js';
import { coordinatesOf, presenceOf, type Parts, type Point } from './tracks.js';

/** The frames in which none of an animal's points is seen. */
function absences(parts: Parts, starts: Int32Array): Run[] {
  const presence = presenceOf(parts);
  const anySeen = new Float64Array(presence.length);
  for (let t = 0; t < presence.length; t++) if (presence[t] === 0) anySeen[t] = NaN;
  return missingRuns(anySeen, starts);
}

/** The nearest frame, from `t` in the direction of `step`, in which both points are seen. */
function seenTogether(a: Point, b: Point, t: number, step: number): number | undefined {
  for (; t >= 0 && t < a.x.length; t += step) if (!Number.isNaN(a.x[t] + b.x[t])) return t;
  return undefined;
}

/**
 * Where a point is within a long gap, by the other points that are seen: it keeps the offset from each that it has around
 * the gap. A straight line would leave it behind while the animal walks on. It is NaN where no other point is seen.
 */
function carriedAlong(point: Point, others: readonly Point[], [from, to]: Run): Float64Array[] {
  const sums = coordinatesOf(point).map(() => new Float64Array(to - from));
  const counts = new Float64Array(to - from);
  for (const other of others) {
    const found = [seenTogether(point, other, from - 1, -1), seenTogether(point, other, to, 1)];
    const [before, after = before] = found.filter((t) => t !== undefined);
    if (before === undefined) continue;
    for (const [axis, own] of coordinatesOf(point).entries()) {
      const values = coordinatesOf(other)[axis];
      const [first, last] = [before, after].map((t) => own[t] - values[t]);
      for (let t = from; t < to; t++) {
        if (Number.isNaN(values[t])) continue;
        sums[axis][t - from] += values[t] + first + ((last - first) * (t - from + 1)) / (to - from + 1);
        if (axis === 0) counts[t - from]++;
      }
    }
  }
  return sums.map((ofAxis) => ofAxis.map((sum, i) => sum / counts[i]));
}

/** No line is drawn from one trajectory into the next, or across a jump. */
function fillWithLines(point: Point, starts: Int32Array): void {
  const edges = [...new Set([...starts, ...(point.jumps ?? [])])].sort((a, b) => a - b);
  for (const values of coordinatesOf(point))
    for (let i = 1; i < edges.length; i++) fillIn(values, edges[i - 1], edges[i], false);
}

function fillBody({ name, parts }: Body, timeline: Timeline, maxFill: string | undefined, gaps: Gaps): void {
  const { starts } = timeline;
  markRuns(gaps, longGaps(absences(parts, starts), timeline, maxFill), LOST);
  const points = [...parts.values()];
  const carried = [...parts].flatMap(([part, point]) => {
    const missing = missingRuns(point.x, starts);
    countRuns(gaps, `${name} ${part}`.trim(), missing);
    markRuns(gaps, missing, FILLED);
    const others = points.filter((other) => other !== point);
    return longGaps(missing, timeline, maxFill).map((run) => ({
      point,
      run,
      values: carriedAlong(point, others, run),
    }));
  });
  for (const { point, run, values } of carried)
    coordinatesOf(point).forEach((own, axis) => own.set(values[axis], run[0]));
  for (const point of points) fillWithLines(point, starts);
}

/** Changes the points. A frame is lost if it lies in a long gap of all the points of any animal. */
export function fillPoints(
  bodies: readonly Body[],
  places: Parts,
  timeline: Timeline,
  maxFill: string | undefined,
): Gaps {
  const { starts } = timeline;
  const gaps = noGaps(starts.at(-1)!);
  for (const body of bodies) fillBody(body, timeline, maxFill, gaps);
  // A place does not move, so a frame in which it is hidden loses nothing.
  for (const [name, point] of places) {
    countRuns(gaps, name, missingRuns(point.x, starts));
    fillWithLines(point, starts);
  }
  // One frame between two that are lost has no speed.
  const { touched } = gaps;
  for (let t = 1; t < touched.length - 1; t++)
    if (touched[t - 1] === LOST && touched[t + 1] === LOST) touched[t] = LOST;
  return gaps;
}
