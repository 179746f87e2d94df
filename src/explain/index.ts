import { valuesOf, type Trajectories } from '../data/dataset.js';
import type { Language, Limits } from '../language/language.js';
import type { Match } from '../language/quivr/query.js';
import { distinctSignals, nameOf, type Explanation } from './explanation.js';
import { explainNear } from './near.js';
import { explainQuivr } from './quivr.js';
import { explainRules } from './rules.js';

/** Of a program that holds a user's own code, only the features are known. */
export function explain(language: Language, limits: Limits, program: string, data: Trajectories): Explanation {
  if (language.name === 'near') return explainNear(program, data);
  if (language.name === 'rules') return explainRules(program, data);
  if (language.name === 'quivr') {
    const own = ((limits.ownPredicates ?? []) as string[]).some((name) => program.includes(name));
    if (!own) return explainQuivr(program, data, limits.match as Match);
  }
  const signals = language
    .parse(program, limits)
    .features.map((feature) => ({ title: nameOf(feature), values: valuesOf(data, feature), thresholds: [] }));
  return { lead: language.reading(limits), items: [], signals: distinctSignals(signals), compared: [] };
}
