import type { Feature, Trajectories } from '../../data/dataset.js';

/** What the search knows of a feature beforehand. It is worked out once, and goes to the workers with the feature. */
interface Scaled extends Feature {
  /** What it is divided by in the search: its largest absolute value, or 1 if that is 0. */
  readonly scale: number;
  /** Whether it is positive in every frame, or negative in every frame. */
  readonly hasOneSign: boolean;
}

export function scalingOf(values: Float64Array): Omit<Scaled, keyof Feature> {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return { scale: Math.max(0, -least, most) || 1, hasOneSign: least > 0 || most < 0 };
}

export function scaled(feature: Feature): Scaled {
  return 'scale' in feature ? (feature as Scaled) : { ...feature, ...scalingOf(feature.values) };
}

export function scalesOf(data: Trajectories): number[] {
  return data.features.map((feature) => scaled(feature).scale);
}
