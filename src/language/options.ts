// The options that say what is searched. Each language adds those of its folder.
import * as v from 'valibot';
import { isModule } from '../base/modules.js';
import { isObject, type Merged } from '../base/objects.js';
import { OBJECTIVE_USAGES } from '../objective/built-in.js';
import type { ObjectiveDefinition } from '../objective/custom.js';
import { option, optionsWhere, type Checked, type Option, type Schema, type Value } from '../options/option.js';
import { names, oneOf, text, valueOf } from '../options/values.js';
import type { LanguageDefinition } from './defined/definition.js';
import { languageNames, LANGUAGES, takesPredicates } from './index.js';
import type { PredicateDefinitions } from './predicates.js';

/** A built-in name, the path or URL of a module, or for a search on the calling thread alone, its default export. */
export type Source<Definition> = string | URL | Definition;

function mapModulePath(value: unknown, change: (path: string) => string): unknown {
  return typeof value === 'string' && isModule(value) && !value.startsWith('file:') ? change(value) : value;
}

function source<Definition>(): Value<Source<Definition>, Source<Definition>> {
  const schema = v.custom<Source<Definition>>(
    (value) => isObject(value) || (typeof value === 'string' && value !== ''),
  );
  return { ...valueOf('text', 'a name or a module', schema), mapPaths: mapModulePath };
}

type Predicates = Source<PredicateDefinitions>;

const predicateSources: Value<Predicates | Predicates[], Predicates[]> = {
  form: 'list',
  check(value, flag) {
    const items = typeof value === 'string' ? names.check(value, flag) : [value].flat();
    return items.map((item) => source<PredicateDefinitions>().check(item, flag));
  },
  mapPaths(value, change) {
    const items = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
    return Array.isArray(items) ? items.map((item) => mapModulePath(item, change)) : items;
  },
};

/** The options that can name a user's code, as the commands take them that start from a result or a checkpoint. */
export const CODE_OPTIONS = {
  language: option(source<LanguageDefinition>(), 'the ./file.js of a custom language'),
  predicates: option(predicateSources, `the ./file.js of custom predicates for ${takesPredicates.title}`),
  objective: option(source<ObjectiveDefinition>(), 'the ./file.js of a custom objective'),
};

export type CodeOptions = Checked<typeof CODE_OPTIONS>;

type Unchecked<S> = { [Key in keyof S]: S[Key] extends Value<infer G, unknown> ? Option<G, unknown> : never };

/**
 * Gathers the options of the built-in languages. A custom language may have an option of the same name that takes other
 * values, so each value passes unchecked until the language is known, and is then checked by that language.
 */
function limitOptions(): Schema {
  const all: Record<string, Schema[string]> = {};
  for (const language of LANGUAGES) {
    for (const [key, declared] of Object.entries<Schema[string]>(language.options)) {
      const help = [...new Set([all[key]?.help ?? declared.help, declared.help])].join('; ');
      all[key] = { ...declared, help, check: (value) => value };
    }
  }
  return all;
}

export const LIMIT_OPTIONS = limitOptions() as Unchecked<Merged<(typeof LANGUAGES)[number]['options']>>;

/** The limits that are needed to run a program, and not only to search for one. */
export const PREDICTION_LIMITS = optionsWhere(LIMIT_OPTIONS, (declared) => declared.affectsPredictions);

export const SPACE_OPTIONS = {
  language: option(
    CODE_OPTIONS.language,
    `${languageNames('frame')} (a label for each frame), ${languageNames('trajectory')} (for each trajectory), ` +
      'or a custom ./file.js; by default, chosen by the labels',
  ),
  sketch: option(text, 'search only the completions of a partial program, with the holes ??, ??[a, b] and ...'),
  ...LIMIT_OPTIONS,
  predicates: option(predicateSources, LIMIT_OPTIONS.predicates.help),
  set: option(
    valueOf('assignments', 'an object of options', v.custom<Record<string, unknown>>(isObject)),
    'an option of a custom language, as name=value; may be repeated',
  ),
  ties: option(
    oneOf(['first', 'margin']),
    'of equally good programs, print the first, or that with the widest margin (default: margin with --auto, --parts or --classes)',
  ),
  objective: option(CODE_OPTIONS.objective, `${OBJECTIVE_USAGES.join(', ')} or ./file.js (default: f1)`),
};

export type SpaceOptions = Checked<typeof SPACE_OPTIONS>;
