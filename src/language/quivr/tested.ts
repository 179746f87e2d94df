import { longestTrajectory, valuesOf, type Trajectories } from '../../data/dataset.js';
import { eachSpan } from './interpreter.js';
import type { Predicate } from './query.js';

/** Calls `visit` with every value, times the predicate's sign, that is compared with its threshold in a trajectory. */
export function eachTested(
  { family, feature, sign }: Predicate,
  data: Trajectories,
  trajectory: number,
  visit: (value: number) => void,
): void {
  const [from, to] = [data.starts[trajectory], data.starts[trajectory + 1]];
  if (family === 'duration') {
    for (let frames = 0; frames <= to - from; frames++) visit(sign * frames);
    return;
  }
  const values = valuesOf(data, feature!);
  for (let start = from; start < to; start++) {
    if (family === 'mean' || family === 'change') eachSpan(family, values, start, to, (value) => visit(sign * value));
    else visit(sign * values[start]);
  }
}

/** Thresholds just beyond all tested values, on both sides. Any further out act the same as these. */
export function extentOf({ family, feature, sign }: Predicate, data: Trajectories): [number, number] {
  let [least, greatest] = [0, longestTrajectory(data)];
  if (feature) {
    const values = valuesOf(data, feature);
    [least, greatest] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    if (family === 'change') [least, greatest] = [least - greatest, greatest - least];
  }
  // The second term is far more than rounding can move a mean.
  const margin = Math.max((greatest - least) / 8, 1e-4 * Math.max(-least, greatest)) || 1;
  return sign > 0 ? [least - margin, greatest + margin] : [-greatest - margin, -least + margin];
}

/** The same test with a whole number of frames, if it is on the duration. */
export function natural({ family, sign }: Predicate, threshold: number): number {
  if (family !== 'duration') return threshold;
  return sign > 0 ? Math.max(0, Math.ceil(threshold)) : Math.min(1, Math.ceil(threshold));
}
