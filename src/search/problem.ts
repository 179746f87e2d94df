import { InputError, quote } from '../base/errors.js';
import { digestsOf, loadModule, originOf } from '../base/modules.js';
import type { Code } from '../language/custom-code.js';
import { inForm, languageOf } from '../language/index.js';
import type { Language } from '../language/language.js';
import type { Limits, Space, Training } from '../language/space.js';
import { objectiveOf } from '../objective/custom.js';
import { scoreOn, type Objective, type Score } from '../objective/objective.js';

/** `Code` in the form in which it is sent to a worker, with the URL of a module in place of each definition. */
export interface CodeSources {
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
  readonly sources: CodeSources | undefined;
}

/** The same, apart from any data. */
export type Quest = Omit<Problem, 'data' | 'space' | 'score'>;

export function sourcesOfCode({ language, predicates, objective }: Code): CodeSources | undefined {
  const definitions = [language, ...predicates, objective].filter((part) => typeof part !== 'string');
  if (definitions.some((definition) => originOf(definition) === undefined)) return undefined;
  const sent = (definition: object): { url: string } => ({ url: originOf(definition)! });
  return {
    language: typeof language === 'string' ? language : sent(language),
    predicates: predicates.map(sent),
    objective: typeof objective === 'string' ? objective : sent(objective),
  };
}

/** The digests of the user's modules. Null if a definition came as an object, whose code cannot be compared. */
export function moduleDigests({ sources }: Pick<Problem, 'sources'>): string[] | null {
  if (!sources) return null;
  const parts = [sources.language, ...sources.predicates, sources.objective];
  return parts.flatMap((part) => (typeof part === 'string' ? [] : digestsOf(part.url)));
}

/** Completes a problem. Its `data` must already hold the features that the language derives. */
export function problemWith(given: Omit<Problem, 'space' | 'score'>): Problem {
  const { language, limits, objective, data } = given;
  if (!language.space) throw new InputError(`A ${language.title} is learnt from a sample, and has no space to search.`);
  const space = language.space(data, limits, objective.outputs !== undefined);
  if (objective.outputs && !space.outputs) {
    throw new InputError(
      `The objective ${quote(objective.name)} scores real-valued outputs, but ${language.title} programs give only true or false.`,
    );
  }
  return { ...given, space, score: scoreOn(objective, data.labels) };
}

/** Builds, in a worker, the same problem that the coordinator has. */
export async function problemFrom(sources: CodeSources, limits: Limits, data: Training): Promise<Problem> {
  const load = async (part: CodeSources['language']): Promise<unknown> =>
    typeof part === 'string' ? part : loadModule(part.url);
  const code = {
    language: await load(sources.language),
    predicates: await Promise.all(sources.predicates.map(load)),
    objective: await load(sources.objective),
  } as Code;
  const language = inForm(languageOf(code.language, code.predicates), limits);
  return problemWith({ language, objective: objectiveOf(code.objective), limits, data, sources });
}
