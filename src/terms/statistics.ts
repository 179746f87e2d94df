// What can be said of a stretch of frames. Each stretch is read afresh, from left to right. A running sum would round equal
// stretches differently, and a threshold could then tell them apart.

export const STATISTICS = ['mean', 'min', 'max', 'sd', 'change'] as const;
export type Statistic = (typeof STATISTICS)[number];

/** Summarises the frames from `from` up to `to`, of which there is at least one. */
type Summary = (values: Float64Array, from: number, to: number) => number;

function mean(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum / (to - from);
}

function min(values: Float64Array, from: number, to: number): number {
  let lowest = values[from];
  for (let i = from + 1; i < to; i++) if (values[i] < lowest) lowest = values[i];
  return lowest;
}

function max(values: Float64Array, from: number, to: number): number {
  let highest = values[from];
  for (let i = from + 1; i < to; i++) if (values[i] > highest) highest = values[i];
  return highest;
}

export function deviationOf(sum: number, squares: number, count: number): number {
  const shift = sum / count;
  return Math.sqrt(Math.max(0, squares / count - shift * shift));
}

/** The standard deviation. Values are measured from the first, so that an offset costs no digits and equal ones give 0. */
function sd(values: Float64Array, from: number, to: number): number {
  const first = values[from];
  let sum = 0;
  let squares = 0;
  for (let i = from; i < to; i++) {
    const step = values[i] - first;
    sum += step;
    squares += step * step;
  }
  return deviationOf(sum, squares, to - from);
}

const change: Summary = (values, from, to) => values[to - 1] - values[from];

export const SUMMARIES: Readonly<Record<Statistic, Summary>> = { mean, min, max, sd, change };
