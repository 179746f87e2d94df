// Statistics over a window that slides along a trajectory.
import { InputError, quote, suggest } from '../base/errors.js';
import { STATISTICS, SUMMARIES, type Statistic } from './statistics.js';

/** An odd number of frames, or a number of seconds as a text such as "0.5s". */
export type Width = number | string;

/** The names in programs: of a window that is centred on its frame, and of one that ends at its frame. */
export const CENTRED: readonly string[] = STATISTICS;
export const CAUSAL: readonly string[] = STATISTICS.map((statistic) => `past${statistic}`);

export interface Window {
  readonly statistic: Statistic;
  readonly causal: boolean;
  /** Whether `behind` and `ahead` are seconds, and not frames. */
  readonly timed: boolean;
  /** How far it reaches on each side of its frame. */
  readonly behind: number;
  readonly ahead: number;
}

/** The window of frame t holds the frames from `from[t]` up to `to[t]`. Windows are cut off at the trajectory's ends. */
export interface Stretches {
  readonly from: Int32Array;
  readonly to: Int32Array;
}

/** What a name such as `pastmean` and a width stand for. */
export function windowOf(name: string, width: Width): Window {
  const causal = CAUSAL.includes(name);
  const statistic = STATISTICS[(causal ? CAUSAL : CENTRED).indexOf(name)];
  if (statistic === undefined)
    throw new InputError(`There is no window statistic ${quote(name)}. ${suggest(name, [...CENTRED, ...CAUSAL])}`);
  if (typeof width === 'number') {
    const ahead = causal ? 0 : (width - 1) / 2;
    return { statistic, causal, timed: false, behind: width - 1 - ahead, ahead };
  }
  const seconds = parseFloat(width);
  // Frames often lie exactly on a window's edge. The slack decides for them, so that the rounding of their times does not.
  const slack = Math.min(1e-6, seconds / 1e4);
  if (causal) return { statistic, causal, timed: true, behind: seconds - slack, ahead: 0 };
  return { statistic, causal, timed: true, behind: seconds / 2 + slack, ahead: seconds / 2 + slack };
}

/** Refuses data whose frames have no times. */
export function needSeconds<T>(seconds: T | undefined): T {
  if (seconds !== undefined) return seconds;
  throw new InputError(
    'A window in seconds must know when each frame was. Give --fps, or a --time column that holds dates or has a --time-unit.',
  );
}

/** The windows of one trajectory. */
export function stretchesOf(window: Window, frames: number, seconds?: Float64Array): Stretches {
  const { behind, ahead, causal, timed } = window;
  const from = new Int32Array(frames);
  const to = new Int32Array(frames);
  if (!timed) {
    for (let t = 0; t < frames; t++) {
      from[t] = Math.max(0, t - behind);
      to[t] = Math.min(frames, t + ahead + 1);
    }
    return { from, to };
  }
  const times = needSeconds(seconds);
  let first = 0;
  let end = 0;
  for (let t = 0; t < frames; t++) {
    while (times[t] - times[first] > behind) first++;
    end = Math.max(end, t + 1);
    while (!causal && end < frames && times[end] - times[t] <= ahead) end++;
    from[t] = first;
    to[t] = end;
  }
  return { from, to };
}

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

/** Whether the next few windows are that of frame `t`, each moved on by one frame. */
function movesEvenly({ from, to }: Stretches, t: number): boolean {
  if (t + NEIGHBOURS > from.length) return false;
  for (let i = 1; i < NEIGHBOURS; i++) if (from[t + i] !== from[t] + i || to[t + i] !== to[t] + i) return false;
  return true;
}

function slideMean(values: Float64Array, stretches: Stretches, means: Float64Array): void {
  const { from, to } = stretches;
  let t = 0;
  while (t < values.length) {
    if (movesEvenly(stretches, t)) {
      neighbouringMeans(values, from[t], to[t] - from[t], means, t);
      t += NEIGHBOURS;
    } else {
      means[t] = SUMMARIES.mean(values, from[t], to[t]);
      t++;
    }
  }
}

/** With `sign` 1 this gives the highest value of each window, and with −1 the lowest. */
function slideExtreme(values: Float64Array, { from, to }: Stretches, sign: number, extremes: Float64Array): void {
  // This is the last frame that holds the window's extreme. The window is read again only when that frame leaves it.
  let extreme = 0;
  let nextUnread = 0;
  for (let t = 0; t < values.length; t++) {
    if (extreme < from[t]) {
      extreme = from[t];
      nextUnread = from[t];
    }
    for (; nextUnread < to[t]; nextUnread++) {
      if (sign * values[nextUnread] >= sign * values[extreme]) extreme = nextUnread;
    }
    extremes[t] = values[extreme];
  }
}

/** For each frame of one trajectory, the statistic of its window. A window in seconds needs the frames' `seconds`. */
export function slide(name: string, values: Float64Array, width: Width, seconds?: Float64Array): Float64Array {
  const window = windowOf(name, width);
  const { statistic } = window;
  const stretches = stretchesOf(window, values.length, seconds);
  const slid = new Float64Array(values.length);
  if (statistic === 'mean') slideMean(values, stretches, slid);
  else if (statistic === 'min') slideExtreme(values, stretches, -1, slid);
  else if (statistic === 'max') slideExtreme(values, stretches, 1, slid);
  else for (let t = 0; t < slid.length; t++) slid[t] = SUMMARIES[statistic](values, stretches.from[t], stretches.to[t]);
  return slid;
}

/** The same for all trajectories, which begin at `starts`. */
export function slideOver(
  name: string,
  values: Float64Array,
  width: Width,
  starts: Int32Array,
  seconds?: Float64Array,
): Float64Array {
  const all = new Float64Array(values.length);
  for (let i = 1; i < starts.length; i++) {
    const from = starts[i - 1];
    const to = starts[i];
    all.set(slide(name, values.subarray(from, to), width, seconds?.subarray(from, to)), from);
  }
  return all;
}
