import { InputError, quote, suggest } from '../errors.js';
import type { LanguageDefinition } from './defined/definition.js';
import { languageFrom } from './defined/index.js';
import type { Language } from './language.js';
import { near } from './near/index.js';
import { quivr, quivrWith } from './quivr/index.js';
import type { PredicateDefinitions } from './quivr/own.js';
import { rules } from './rules/index.js';

/** The first for each unit is the default for labels of that unit. */
export const LANGUAGES: readonly Language[] = [near, quivr, languageFrom(rules, false)];

export interface LanguageParts {
  readonly language: string | LanguageDefinition;
  readonly predicates: readonly PredicateDefinitions[];
}

export const builtInLanguage = (name: string): Language | undefined => LANGUAGES.find((known) => known.name === name);

export function languageOf({ language, predicates }: LanguageParts): Language {
  if (predicates.length > 0) {
    if (language === quivr.name) return quivrWith(predicates);
    throw new InputError('--predicates belongs to --language quivr.');
  }
  if (typeof language !== 'string') {
    if (!builtInLanguage(language.name)) return languageFrom(language, true);
    throw new InputError(`${quote(language.name)} is the name of a built-in language. Give yours another.`);
  }
  const found = builtInLanguage(language);
  if (found) return found;
  const names = LANGUAGES.map(({ name }) => name);
  throw new InputError(
    `There is no language ${quote(language)}. ${suggest(language, names)} For one of your own, name its .js file.`,
  );
}
