// From the options that a user gave, or that a result stores, to the limits of a space.
import { InputError, quote, suggest } from '../base/errors.js';
import { pick } from '../base/objects.js';
import { flagOf } from '../options/option.js';
import { languagesWithOption } from './index.js';
import type { Language } from './language.js';
import { LIMIT_OPTIONS, type SpaceOptions } from './options.js';
import type { Limits } from './space.js';

/** Refuses the option of another language. */
function checkBelongs(language: Language, given: Limits): void {
  const known = Object.keys(language.defaults);
  const foreign = Object.keys(given).find((key) => !known.includes(key));
  if (foreign === undefined) return;
  const takes = known.map((key) => (key in LIMIT_OPTIONS ? flagOf(key) : `--set ${key}=…`));
  throw new InputError(
    `${flagOf(foreign)} belongs to --language ${languagesWithOption(foreign)}, but the language is ` +
      `${language.name}, which takes ${takes.join(', ') || 'no limits'}.`,
  );
}

/** The limits that are given, by their flags or through `set`. */
function givenLimits(language: Language, options: SpaceOptions): Limits {
  const { set = {} } = options;
  const known = Object.keys(language.defaults);
  const unknown = Object.keys(set).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`The language ${language.name} has no option ${quote(unknown)}. ${suggest(unknown, known)}`);
  // The custom predicates are part of the language by now. The names of built-in ones are a limit like any other.
  const predicates = options.predicates?.filter((item) => typeof item === 'string');
  const byFlag = pick({ ...options, predicates }, Object.keys(LIMIT_OPTIONS) as (keyof typeof LIMIT_OPTIONS)[]);
  checkBelongs(language, byFlag);
  return { ...set, ...byFlag };
}

/** The limits of a search: those that are given, and the language's defaults, which rise to fit a sketch. */
export function limitsOf(language: Language, options: SpaceOptions): Limits {
  const given = givenLimits(language, options);
  const limits = language.check({ ...language.defaults, ...given });
  const { sketch } = options;
  if (sketch === undefined) return limits;
  for (const [key, needed] of Object.entries(language.needs(sketch, limits))) {
    if (Array.isArray(needed)) {
      if (!(key in given)) limits[key] = [...(limits[key] as unknown[]), ...needed];
    } else if ((needed as number) > (limits[key] as number)) {
      if (key in given)
        throw new InputError(
          `The sketch needs ${flagOf(key)} ${needed} or more, not ${limits[key]}. Leave it out, and it rises to fit.`,
        );
      limits[key] = needed;
    }
  }
  return { ...language.check(limits), sketch };
}

/** The limits under which a finished program runs: those that its result stores, and any that are given in their place. */
export function limitsToRun(language: Language, stored: Limits, given: Limits): Limits {
  checkBelongs(language, given);
  const all = { ...stored, ...given };
  return { ...all, ...language.check({ ...language.defaults, ...pick(all, Object.keys(language.defaults)) }) };
}

/** The options that give the stored limits again, with the custom predicates that they were made with. */
export function optionsFor(stored: Limits, customPredicates: SpaceOptions['predicates'] = []): SpaceOptions {
  const set = { ...stored };
  for (const key of ['sketch', 'shard', 'ties', 'ownPredicates']) delete set[key];
  const builtIn = Array.isArray(set.predicates) ? set.predicates.map(String) : [];
  const predicates = customPredicates.length > 0 ? [...builtIn, ...customPredicates] : undefined;
  return { set, sketch: stored.sketch, ties: stored.ties ?? 'first', predicates };
}

/** The name of a limit that the program goes beyond, if there is one. */
export function limitExceededBy(program: string, language: Language, limits: Limits): string | undefined {
  // A sketch, and custom predicates, may bring what a limit's list leaves out.
  const listsHold = limits.sketch === undefined && limits.ownPredicates === undefined;
  const exceeded = Object.entries(language.needs(program, limits)).find(([key, needed]) => {
    if (!Array.isArray(needed)) return (needed as number) > (limits[key] as number);
    return listsHold && needed.some((item) => !(limits[key] as unknown[]).includes(item));
  });
  return exceeded?.[0];
}
