// Statistics over a window that slides along a trajectory.
import { InputError, quote, suggest } from '../base/errors.js';
import { slideAlong, type EvenWindows, type Stretches } from './sliding.js';
import { STATISTICS, type Statistic } from './statistics.js';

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

/** The window of each frame of one trajectory. Windows are cut off at the trajectory's ends. */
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

/** For each frame of one trajectory, the statistic of its window. A window in seconds needs the frames' `seconds`. */
export function slide(
  name: string,
  values: Float64Array,
  width: Width,
  seconds?: Float64Array,
  even?: EvenWindows,
): Float64Array {
  const window = windowOf(name, width);
  return slideAlong(window.statistic, values, stretchesOf(window, values.length, seconds), even);
}

/** The same for all trajectories, which begin at `starts`. */
export function slideOver(
  name: string,
  values: Float64Array,
  width: Width,
  starts: Int32Array,
  seconds?: Float64Array,
  even?: EvenWindows,
): Float64Array {
  const all = new Float64Array(values.length);
  for (let i = 1; i < starts.length; i++) {
    const from = starts[i - 1];
    const to = starts[i];
    all.set(slide(name, values.subarray(from, to), width, seconds?.subarray(from, to), even), from);
  }
  return all;
}
