import { InputError, quote, suggest } from '../base/errors.js';
import type { Unit } from '../data/dataset.js';
import type { Proposer } from '../propose/proposer.js';
import type { LanguageDefinition } from './defined/definition.js';
import { languageFrom } from './defined/index.js';
import type { BuiltIn, Language } from './language.js';
import { near } from './near/index.js';
import type { PredicateDefinitions } from './predicates.js';
import { quivr } from './quivr/index.js';
import { rules } from './rules/index.js';
import { scorecard } from './scorecard/index.js';
import type { Limits } from './space.js';

/** The built-in languages. The first for each unit is the default for labels of that unit. */
export const LANGUAGES = [near, quivr, rules, scorecard] as const;

const ALL: readonly BuiltIn[] = LANGUAGES;

export const builtInLanguage = (name: string): BuiltIn | undefined => ALL.find((known) => known.name === name);

/** The names of the built-in languages that have this option, as in "near or rules". */
export function languagesWithOption(key: string): string {
  return ALL.flatMap(({ name, options }) => (key in options ? name : [])).join(' or ');
}

/** The names of the built-in languages, or of those that label this unit, as in "near or rules". */
export function languageNames(unit?: Unit): string {
  const names = ALL.filter((language) => unit === undefined || language.unit === unit).map(({ name }) => name);
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} or ${names.at(-1)}` : names[0];
}

export const takesParts = ALL.find(({ options }) => 'parts' in options)!;

/** The language whose programs --auto sets beside the best rule. */
export const LEARNT = ALL.find((language) => language.learner)!;

export const isLearnt = (language: unknown): boolean => language === LEARNT.name;

export const takesPredicates = ALL.find((language) => language.withPredicates)!;

function canRead(language: Language, sketch: string): boolean {
  try {
    language.needs(sketch, language.defaults);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The language for labels of this unit when none is named. A sketch that is written in another chooses that one. */
export function defaultLanguage(unit: Unit, sketch: string | undefined): Language {
  const usual = ALL.find((language) => language.unit === unit)!;
  if (sketch === undefined) return usual;
  return [usual, ...ALL].find((language) => canRead(language, sketch)) ?? usual;
}

/** A language in the form that the limits, or else a program, call for. */
export const inForm = (language: Language, limits: Limits, program?: string): Language =>
  language.formFor?.(limits, program) ?? language;

/** A built-in language by its name, with any custom predicates, or a custom language from its definition. */
export function languageOf(
  language: string | LanguageDefinition,
  predicates: readonly PredicateDefinitions[],
): Language {
  if (predicates.length > 0) {
    if (language === takesPredicates.name) return takesPredicates.withPredicates!(predicates);
    throw new InputError(`--predicates belongs to --language ${takesPredicates.name}.`);
  }
  if (typeof language !== 'string') {
    if (!builtInLanguage(language.name)) return languageFrom(language, true);
    throw new InputError(`${quote(language.name)} is the name of a built-in language. Give yours another.`);
  }
  const found = builtInLanguage(language);
  if (found) return found;
  const names = ALL.map(({ name }) => name);
  throw new InputError(
    `There is no language ${quote(language)}. ${suggest(language, names)} For a custom one, name its .js file.`,
  );
}

/** A language that --auto can try. */
export type Proposing = BuiltIn & { readonly proposer: Proposer };

/** Those whose proofs always close come first. */
export const PROPOSING = ALL.filter((language): language is Proposing => language.proposer !== undefined).sort(
  (a, b) => Number(b.proposer.alwaysCloses) - Number(a.proposer.alwaysCloses),
);
