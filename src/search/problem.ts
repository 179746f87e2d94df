import { InputError, quote } from '../errors.js';
import { languageOf, type LanguageParts } from '../language/index.js';
import type { Language, Limits, Space, Training } from '../language/language.js';
import { loadModule, originOf } from '../modules.js';
import { objectiveNamed } from '../objective/built-in.js';
import { scoreOn, type Objective, type Score } from '../objective/objective.js';
import { objectiveFrom, type ObjectiveDefinition } from '../objective/own.js';

/** The language and the objective: each the name of a built-in one, or a user's definition. */
export interface Parts extends LanguageParts {
  readonly objective: string | ObjectiveDefinition;
}

/** `Parts` as a worker gets them, with a URL in place of each definition. */
export interface Recipe {
  readonly language: string | { url: string };
  readonly predicates: readonly { url: string }[];
  readonly objective: string | { url: string };
}

/** What to search. */
export interface Problem {
  readonly language: Language;
  readonly limits: Limits;
  readonly objective: Objective;
  readonly data: Training;
  readonly space: Space;
  readonly score: Score;
  /** Absent if a definition came as an object, which cannot be sent to another thread. */
  readonly recipe: Recipe | undefined;
}

export function objectiveOf(objective: Parts['objective']): Objective {
  return typeof objective === 'string' ? objectiveNamed(objective) : objectiveFrom(objective);
}

export function recipeOf({ language, predicates, objective }: Parts): Recipe | undefined {
  const definitions = [language, ...predicates, objective].filter((part) => typeof part !== 'string');
  if (definitions.some((definition) => originOf(definition) === undefined)) return undefined;
  const sent = (definition: object): { url: string } => ({ url: originOf(definition)! });
  return {
    language: typeof language === 'string' ? language : sent(language),
    predicates: predicates.map(sent),
    objective: typeof objective === 'string' ? objective : sent(objective),
  };
}

/** `data` already holds the features that the language derives. */
export function pose(given: Omit<Problem, 'space' | 'score'>): Problem {
  const { language, limits, objective, data } = given;
  const space = language.space(data, limits, objective.outputs !== undefined);
  if (objective.outputs && !space.reals) {
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, but ${language.title} programs give only true or false.`,
    );
  }
  return { ...given, space, score: scoreOn(objective, data.labels) };
}

export async function problemFrom(recipe: Recipe, limits: Limits, data: Training): Promise<Problem> {
  const load = async (part: Recipe['language']): Promise<unknown> =>
    typeof part === 'string' ? part : loadModule(part.url);
  const parts = {
    language: await load(recipe.language),
    predicates: await Promise.all(recipe.predicates.map(load)),
    objective: await load(recipe.objective),
  } as Parts;
  return pose({ language: languageOf(parts), objective: objectiveOf(parts.objective), limits, data, recipe });
}
