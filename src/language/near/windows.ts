// In NEAR a window's term is one more feature, so it is computed once, before the search.
import { featureNamed, type FeatureName } from '../../data/dataset.js';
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

/** The windows that the limits list, and those that the user's sketch names. */
export function windowsOf(data: Training, limits: NearLimits): FeatureName[] {
  const summaries = windowSummaries(limits);
  const listed = data.features.flatMap(({ column, value }) =>
    summaries.map((summary) => ({ column, value, ...summary })),
  );
  const named = limits.sketch === undefined ? [] : windowsIn(limits.sketch);
  for (const { column, value } of named) featureNamed(data, { column, value });
  const keyOf = ({ column, value, statistic, extent }: FeatureName): string =>
    JSON.stringify([column, value, statistic, extent]);
  return [...new Map([...listed, ...named].map((term) => [keyOf(term), term])).values()];
}
