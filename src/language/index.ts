import { InputError, quote, suggest } from '../errors.js';
import type { Language } from './language.js';
import { near } from './near/index.js';
import { quivr } from './quivr/index.js';

/** The first for each unit is the default for labels of that unit. */
export const LANGUAGES: readonly Language[] = [near, quivr];

export function languageNamed(name: string): Language {
  const language = LANGUAGES.find((candidate) => candidate.name === name);
  if (language) return language;
  const names = LANGUAGES.map((candidate) => candidate.name);
  throw new InputError(`There is no language ${quote(name)}. ${suggest(name, names)}`);
}
