import { valuesOf } from '../data/dataset.js';
import { distinctSignals, nameOf, type Explanation, type Measured } from './explanation.js';
import type { Language } from './language.js';
import type { Limits } from './space.js';

/** A program in words. Of one that holds a user's code, only the features are known. */
export function explain(language: Language, limits: Limits, program: string, data: Measured): Explanation {
  const isBuiltIn = language.customCodeIn?.(program, limits) === undefined;
  if (isBuiltIn && language.explain) return language.explain(program, data, limits);
  const { features } = language.parse(program, limits);
  const signals = features.map((feature) => ({
    title: nameOf(feature),
    column: feature.column,
    values: valuesOf(data, feature),
    thresholds: [],
  }));
  return { lead: language.reading(limits), items: [], signals: distinctSignals(signals), compared: [] };
}
