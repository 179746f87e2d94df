import { longestTrajectory, trajectoryCount, valuesOf, type Trajectories } from '../../data/dataset.js';
import { clamp, type Bounds } from '../tokens.js';
import { readsSpans, type Predicate } from './query.js';

/** Calls `visit` with the value of each span that begins at `start` and is not empty. */
type EachSpan = (start: number, limit: number, visit: (value: number, end: number) => void) => void;

export function spansOf({ family, feature, custom }: Predicate, data: Trajectories): EachSpan {
  if (custom) {
    const columns = custom.columns.map((column) => valuesOf(data, { column }));
    return (start, limit, visit) => {
      for (let end = start + 1; end <= limit; end++) visit(custom.value(columns.map((c) => c.slice(start, end))), end);
    };
  }
  const values = valuesOf(data, feature!);
  return (start, limit, visit) => {
    let sum = 0;
    for (let end = start + 1; end <= limit; end++) {
      sum += values[end - 1];
      visit(family === 'mean' ? sum / (end - start) : values[end - 1] - values[start], end);
    }
  };
}

/** Calls `visit` with every value, times the predicate's sign, that is compared with its threshold in a trajectory. */
export function eachTested(
  predicate: Predicate,
  data: Trajectories,
  trajectory: number,
  visit: (value: number) => void,
): void {
  const { family, feature, sign } = predicate;
  const from = data.starts[trajectory];
  const to = data.starts[trajectory + 1];
  if (family === 'duration') {
    for (let frames = 0; frames <= to - from; frames++) visit(sign * frames);
  } else if (readsSpans(predicate)) {
    const eachSpan = spansOf(predicate, data);
    for (let start = from; start < to; start++) eachSpan(start, to, (value) => visit(sign * value));
  } else {
    const values = valuesOf(data, feature!);
    for (let frame = from; frame < to; frame++) visit(sign * values[frame]);
  }
}

/** Thresholds just beyond all tested values, on both sides. Any further out act the same as these. */
export function extentOf(predicate: Predicate, data: Trajectories): [number, number] {
  const { family, feature, sign } = predicate;
  let least = 0;
  let greatest = longestTrajectory(data);
  if (feature) {
    const values = valuesOf(data, feature);
    least = values.reduce((a, b) => Math.min(a, b));
    greatest = values.reduce((a, b) => Math.max(a, b));
    if (family === 'change') {
      greatest -= least;
      least = -greatest;
    }
  } else if (family === 'span') {
    least = Infinity;
    greatest = -Infinity;
    const widen = (x: number): void => {
      least = Math.min(least, x);
      greatest = Math.max(greatest, x);
    };
    for (let i = 0; i < trajectoryCount(data); i++) eachTested({ ...predicate, sign: 1 }, data, i, widen);
  }
  // The second term is far more than rounding can move a mean.
  const margin = Math.max((greatest - least) / 8, 1e-4 * Math.max(-least, greatest)) || 1;
  return sign > 0 ? [least - margin, greatest + margin] : [-greatest - margin, -least + margin];
}

/** The same test with a whole number of frames, if it is on the duration and its bounds allow that. */
export function natural({ family, sign }: Predicate, threshold: number, bounds: Bounds): number {
  if (family !== 'duration') return threshold;
  return clamp(sign > 0 ? Math.max(0, Math.ceil(threshold)) : Math.min(1, Math.ceil(threshold)), bounds);
}
