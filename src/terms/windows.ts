// Statistics over a window of frames that slides along a trajectory.
import { InputError, quote, suggest } from '../base/errors.js';

/** How far a window reaches on each side of its frame. */
export interface Reach {
  readonly behind: number;
  readonly ahead: number;
}

/** Computes a statistic for each frame of one trajectory. Windows are cut off at the trajectory's ends. */
type Slide = (values: Float64Array, reach: Reach) => Float64Array;

function meanBetween(values: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum / (to - from);
}

/** How many windows `neighbouringMeans` takes. */
const NEIGHBOURS = 4;

/**
 * The means of the windows that begin at `from` and at the next three frames, into `means` from `t` on. Each is summed in
 * the order of `meanBetween`, so it is the same to the last bit, but the processor can work on the four sums at once.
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

/** Each window is summed afresh. A running sum would round equal windows differently, and a threshold could then tell them apart. */
function slideMean(values: Float64Array, { behind, ahead }: Reach): Float64Array {
  const means = new Float64Array(values.length);
  let t = 0;
  while (t < values.length) {
    if (t >= behind && t + ahead + NEIGHBOURS <= values.length) {
      neighbouringMeans(values, t - behind, behind + 1 + ahead, means, t);
      t += NEIGHBOURS;
    } else {
      means[t] = meanBetween(values, Math.max(0, t - behind), Math.min(values.length, t + ahead + 1));
      t++;
    }
  }
  return means;
}

/** With `sign` 1 this gives the highest value of each window, and with −1 the lowest. */
function slideExtreme(values: Float64Array, { behind, ahead }: Reach, sign: number): Float64Array {
  const extremes = new Float64Array(values.length);
  // This is the last frame that holds the window's extreme. The window is read again only when that frame leaves it.
  let extreme = 0;
  let nextUnread = 0;
  for (let t = 0; t < values.length; t++) {
    const from = Math.max(0, t - behind);
    const to = Math.min(values.length, t + ahead + 1);
    if (extreme < from) {
      extreme = from;
      nextUnread = from;
    }
    for (; nextUnread < to; nextUnread++) {
      if (sign * values[nextUnread] >= sign * values[extreme]) extreme = nextUnread;
    }
    extremes[t] = values[extreme];
  }
  return extremes;
}

const SLIDES = {
  mean: slideMean,
  min: (values, reach) => slideExtreme(values, reach, -1),
  max: (values, reach) => slideExtreme(values, reach, 1),
} satisfies Record<string, Slide>;

export type Statistic = keyof typeof SLIDES;

const STATISTICS = Object.keys(SLIDES) as Statistic[];

/** The names in programs: of a window that is centred on its frame, and of one that ends at its frame. */
export const CENTRED: readonly string[] = STATISTICS;
export const CAUSAL: readonly string[] = STATISTICS.map((statistic) => `past${statistic}`);

/** What a name such as `pastmean` and a width in frames stand for. */
export function windowOf(name: string, width: number): Reach & { statistic: Statistic; causal: boolean } {
  const causal = CAUSAL.includes(name);
  const statistic = STATISTICS[(causal ? CAUSAL : CENTRED).indexOf(name)];
  if (statistic === undefined)
    throw new InputError(`There is no window statistic ${quote(name)}. ${suggest(name, [...CENTRED, ...CAUSAL])}`);
  const ahead = causal ? 0 : (width - 1) / 2;
  return { statistic, causal, behind: width - 1 - ahead, ahead };
}

/** For each frame of one trajectory, the statistic of its window. */
export function slide(name: string, values: Float64Array, width: number): Float64Array {
  const window = windowOf(name, width);
  return SLIDES[window.statistic](values, window);
}

/** The same for all trajectories, which begin at `starts`. */
export function slideOver(name: string, values: Float64Array, width: number, starts: Int32Array): Float64Array {
  const all = new Float64Array(values.length);
  for (let i = 1; i < starts.length; i++)
    all.set(slide(name, values.subarray(starts[i - 1], starts[i]), width), starts[i - 1]);
  return all;
}
