export const CENTRED = ['mean', 'min', 'max'];
export const CAUSAL = CENTRED.map((name) => `past${name}`);

/** For each frame of one trajectory, a statistic of the window around it or behind it, cut off at the ends. */
export function slide(name: string, values: Float64Array, width: number): Float64Array {
  const ahead = CAUSAL.includes(name) ? 0 : (width - 1) / 2;
  const isMean = name.endsWith('mean');
  const sign = name.endsWith('min') ? -1 : 1;
  const out = new Float64Array(values.length);
  // The last frame that holds the extreme of the window. Only when that drops out is the window read again.
  let extreme = -1;
  for (let t = 0, seen = 0; t < values.length; t++) {
    const from = Math.max(0, t + ahead - width + 1);
    const to = Math.min(values.length, t + ahead + 1);
    if (isMean) {
      // A running sum would give equal windows different means, and a threshold could then tell them apart.
      let sum = 0;
      for (let i = from; i < to; i++) sum += values[i];
      out[t] = sum / (to - from);
      continue;
    }
    if (extreme < from) extreme = seen = from;
    for (; seen < to; seen++) if (sign * values[seen] >= sign * values[extreme]) extreme = seen;
    out[t] = values[extreme];
  }
  return out;
}

/** The same for all trajectories, which begin at `starts`. */
export function slideOver(name: string, values: Float64Array, width: number, starts: Int32Array): Float64Array {
  const all = new Float64Array(values.length);
  for (let i = 1; i < starts.length; i++)
    all.set(slide(name, values.subarray(starts[i - 1], starts[i]), width), starts[i - 1]);
  return all;
}
