// Computes a statistic over many stretches that overlap, faster than one at a time and with the same values.
import { deviationOf, SUMMARIES, type Statistic } from './statistics.js';

/** Stretch t holds the frames from `from[t]` up to `to[t]`. */
export interface Stretches {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** The statistics that are summed afresh for each window. */
export type Summed = 'mean' | 'sd';

/** Fills `slid` with the statistics of windows of one width, which begin at `from` and at each following frame. */
export type EvenWindows = (
  statistic: Summed,
  values: Float64Array,
  from: number,
  width: number,
  slid: Float64Array,
) => void;

/** How many windows `neighbouringMeans` takes. */
const NEIGHBOURS = 4;

/**
 * The means of the windows that begin at `from` and at the next three frames, into `means` from `t` on. Each is summed in
 * the order of `SUMMARIES.mean`, so it is the same to the last bit, but the processor can work on the four sums at once.
 */
function neighbouringMeans(values: Float64Array, from: number, width: number, means: Float64Array, t: number): void {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let a = values[from];
  let b = values[from + 1];
  let c = values[from + 2];
  for (let i = from + 3; i < from + 3 + width; i++) {
    const d = values[i];
    first += a;
    second += b;
    third += c;
    fourth += d;
    a = b;
    b = c;
    c = d;
  }
  means[t] = first / width;
  means[t + 1] = second / width;
  means[t + 2] = third / width;
  means[t + 3] = fourth / width;
}

/** The same for standard deviations, two at a time, with the steps of `SUMMARIES.sd`. */
function neighbouringDeviations(
  values: Float64Array,
  from: number,
  width: number,
  deviations: Float64Array,
  t: number,
): void {
  const earlyFirst = values[from];
  const lateFirst = values[from + 1];
  let earlySum = 0;
  let lateSum = 0;
  let earlySquares = 0;
  let lateSquares = 0;
  let value = earlyFirst;
  for (let i = from + 1; i <= from + width; i++) {
    const earlyStep = value - earlyFirst;
    value = values[i];
    const lateStep = value - lateFirst;
    earlySum += earlyStep;
    lateSum += lateStep;
    earlySquares += earlyStep * earlyStep;
    lateSquares += lateStep * lateStep;
  }
  deviations[t] = deviationOf(earlySum, earlySquares, width);
  deviations[t + 1] = deviationOf(lateSum, lateSquares, width);
}

export const evenWindows: EvenWindows = (statistic, values, from, width, slid) => {
  let t = 0;
  if (statistic === 'mean')
    for (; t + NEIGHBOURS <= slid.length; t += NEIGHBOURS) neighbouringMeans(values, from + t, width, slid, t);
  else for (; t + 2 <= slid.length; t += 2) neighbouringDeviations(values, from + t, width, slid, t);
  for (; t < slid.length; t++) slid[t] = SUMMARIES[statistic](values, from + t, from + t + width);
};

function slideSums(
  statistic: Summed,
  values: Float64Array,
  { from, to }: Stretches,
  slid: Float64Array,
  even: EvenWindows,
): void {
  const summary = SUMMARIES[statistic];
  let t = 0;
  while (t < slid.length) {
    let end = t + 1;
    while (end < slid.length && from[end] === from[end - 1] + 1 && to[end] === to[end - 1] + 1) end++;
    if (end - t >= NEIGHBOURS) even(statistic, values, from[t], to[t] - from[t], slid.subarray(t, end));
    else for (let i = t; i < end; i++) slid[i] = summary(values, from[i], to[i]);
    t = end;
  }
}

/**
 * With `sign` 1 this gives the highest value of each window, and with −1 the lowest. A window is taken in two parts that
 * meet at a pivot. The extremes from each frame up to the pivot are found in one pass backwards, and that after the pivot
 * grows with the window. The pivot moves when a window begins beyond it, so each frame is read about twice.
 */
function slideExtreme(values: Float64Array, { from, to }: Stretches, sign: number, extremes: Float64Array): void {
  let upToPivot = new Float64Array(0);
  let afterPivot = -Infinity;
  let pivot = 0;
  let nextUnread = 0;
  for (let t = 0; t < extremes.length; t++) {
    if (from[t] >= pivot) {
      pivot = to[t];
      const width = pivot - from[t];
      if (upToPivot.length < width) upToPivot = new Float64Array(2 * width);
      let highest = -Infinity;
      for (let back = 0; back < width; back++) {
        const value = sign * values[pivot - 1 - back];
        if (value > highest) highest = value;
        upToPivot[back] = highest;
      }
      afterPivot = -Infinity;
      nextUnread = pivot;
    }
    for (; nextUnread < to[t]; nextUnread++) {
      const value = sign * values[nextUnread];
      if (value >= afterPivot) afterPivot = value;
    }
    const before = upToPivot[pivot - 1 - from[t]];
    extremes[t] = sign * (afterPivot >= before ? afterPivot : before);
  }
}

/** The statistic of each stretch. Neither end of a stretch may lie before that of the one before. */
export function slideAlong(
  statistic: Statistic,
  values: Float64Array,
  stretches: Stretches,
  even: EvenWindows = evenWindows,
  slid: Float64Array = new Float64Array(stretches.from.length),
): Float64Array {
  if (statistic === 'mean' || statistic === 'sd') slideSums(statistic, values, stretches, slid, even);
  else if (statistic === 'min') slideExtreme(values, stretches, -1, slid);
  else if (statistic === 'max') slideExtreme(values, stretches, 1, slid);
  else for (let t = 0; t < slid.length; t++) slid[t] = SUMMARIES[statistic](values, stretches.from[t], stretches.to[t]);
  return slid;
}
