import type { Dataset } from '../data/dataset.js';
import { InputError, quote } from '../errors.js';
import { builtInLanguage } from '../language/index.js';
import type { Limits } from '../language/language.js';
import { isBuiltInObjective } from '../objective/built-in.js';
import { objectiveOf, type Problem } from '../search/problem.js';
import type { Options } from './options.js';
import { partsOf } from './parts.js';
import { problemOf } from './plan.js';

/** How a result or a checkpoint records what was searched. */
export interface Recorded {
  readonly language: string;
  readonly objective: string;
  readonly space: Limits;
}

/**
 * Poses a recorded search again. A record never causes code to be loaded, so `options` must hold the user's own
 * definitions, with their modules loaded. `source` names the record in messages.
 */
export function problemAgain(data: Dataset, recorded: Recorded, options: Options, source: string): Problem {
  const { parts } = partsOf(options);
  const { sketch, shard, ownPredicates, ...set } = recorded.space;
  const lacking = (what: string, flag: string): InputError =>
    new InputError(`${source} was made with ${what}, which is not built in. Name its module again with ${flag}.`);
  if (parts.language === undefined && !builtInLanguage(recorded.language))
    throw lacking(`the language ${quote(recorded.language)}`, '--language');
  if (parts.objective === undefined && !isBuiltInObjective(recorded.objective))
    throw lacking(`the objective ${quote(recorded.objective)}`, '--objective');
  if (Array.isArray(ownPredicates) && parts.predicates.length === 0)
    throw lacking(`the predicate ${quote(String(ownPredicates[0]))}`, '--predicates');

  const same = (what: string, then: unknown, now: unknown): void => {
    if (JSON.stringify(then) !== JSON.stringify(now))
      throw new InputError(`${source} was made with the ${what} ${JSON.stringify(then)}, not ${JSON.stringify(now)}.`);
  };
  const { language = recorded.language, objective = recorded.objective } = parts;
  same('language', recorded.language, typeof language === 'string' ? language : language.name);
  same('objective', recorded.objective, objectiveOf(objective).name);
  const families = (Array.isArray(set.predicates) ? set.predicates : []).map(String);
  const problem = problemOf(data, {
    language,
    objective,
    set,
    sketch,
    shard: shard && `${shard.index}/${shard.count}`,
    predicates: parts.predicates.length > 0 ? [...families, ...parts.predicates] : undefined,
  });
  same('predicates', ownPredicates, problem.limits.ownPredicates);
  return problem;
}
