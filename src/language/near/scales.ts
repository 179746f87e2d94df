import type { Trajectories } from '../../data/dataset.js';

/** What a feature is divided by in the search: its largest absolute value, or 1 if that is 0. */
export function scaleOf(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest || 1;
}

export function scalesOf(data: Trajectories): number[] {
  return data.features.map((feature) => scaleOf(feature.values));
}
