// In NEAR a window's term is one more feature, so it is computed once, before the search.
import { plural } from '../../base/errors.js';
import { defaultMemoryLimit, heldBefore, tooLarge } from '../../base/memory.js';
import { featureNamed, frameCount, sharedArray, valuesOf, type Feature, type FeatureName } from '../../data/dataset.js';
import { windowSummaries } from '../../terms/term.js';
import type { Training } from '../space.js';
import type { NearLimits } from './options.js';
import { mapValues } from './syntax.js';
import { parseTemplate, type Sum } from './template.js';

function windowsIn(sketch: string): FeatureName[] {
  const namedIn = ({ terms, indicators }: Sum): FeatureName[] => [
    ...terms.flatMap(({ features }) => features),
    ...indicators.flatMap(namedIn),
  ];
  const named: FeatureName[] = [];
  mapValues(parseTemplate(sketch), (sum) => named.push(...namedIn(sum)));
  return named.filter(({ statistic }) => statistic !== undefined);
}

/** Adds the windows that the limits list, and those that the user's sketch names. */
export function withWindows(data: Training, limits: NearLimits, memoryLimit = defaultMemoryLimit()): Training {
  const summaries = windowSummaries(limits);
  const listed = data.features.flatMap(({ column, value }) =>
    summaries.map((summary) => ({ column, value, ...summary })),
  );
  const named = limits.sketch === undefined ? [] : windowsIn(limits.sketch);
  for (const { column, value } of named) featureNamed(data, { column, value });
  const keyOf = ({ column, value, statistic, extent }: FeatureName): string =>
    JSON.stringify([column, value, statistic, extent]);
  const terms = [...new Map([...listed, ...named].map((term) => [keyOf(term), term])).values()];
  if (terms.length === 0) return data;

  const bytes = 8 * frameCount(data) * terms.length;
  const needed = bytes + heldBefore(bytes, memoryLimit);
  if (needed > memoryLimit)
    throw tooLarge(
      `A search over ${plural(terms.length, 'window')}`,
      needed,
      memoryLimit,
      'use fewer --features or --windows',
    );
  const windows = terms.map((term): Feature => {
    const values = sharedArray<Float64Array>(Float64Array, frameCount(data));
    values.set(valuesOf(data, term));
    return { ...term, values, flag: false, derived: true };
  });
  return { ...data, features: [...data.features, ...windows] };
}
