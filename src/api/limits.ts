import { InputError, quote, suggest } from '../errors.js';
import { LANGUAGES } from '../language/index.js';
import type { Language, Limits } from '../language/language.js';
import { flagOf, LIMIT_OPTIONS, pick, textOption, type Options } from './options.js';

/** The language's own options among those given, by their flags or through `set`. One of another language is an error. */
function givenLimits(language: Language, options: Options): Limits {
  const { set = {} } = options;
  const known = Object.keys(language.defaults);
  if (typeof set !== 'object' || set === null || Array.isArray(set))
    throw new InputError(`"set" takes an object of options, not ${JSON.stringify(set)}.`);
  const unknown = Object.keys(set).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(`The language ${language.name} has no option ${quote(unknown)}. ${suggest(unknown, known)}`);
  const given = pick(options, LIMIT_OPTIONS);
  const foreign = Object.keys(given).find((key) => !known.includes(key));
  if (foreign === undefined) return { ...set, ...given };
  const owner = LANGUAGES.find(({ defaults }) => foreign in defaults)!;
  const takes = known.map((key) => (LIMIT_OPTIONS.includes(key) ? flagOf(key) : `--set ${key}=…`));
  throw new InputError(
    `${flagOf(foreign)} belongs to --language ${owner.name}, but the language is ${language.name}, ` +
      `which takes ${takes.join(', ') || 'no limits'}.`,
  );
}

/** A default rises to fit the sketch. */
function languageLimits(language: Language, options: Options): Limits {
  const given = givenLimits(language, options);
  const limits = language.check({ ...language.defaults, ...given });
  const sketch = textOption(options, 'sketch');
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

const MOST_SHARDS = 100_000;

/** The space to search, from the options that are given and the language's defaults. */
export function limitsOf(language: Language, options: Options): Limits {
  const limits = languageLimits(language, options);
  if (options.shard === undefined) return limits;
  const [index, count] = /^(\d+)\/(\d+)$/.exec(String(options.shard))?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { ...limits, shard: { index, count } };
  throw new InputError(
    `--shard takes k/n, such as 3/16, with k from 1 to n and n at most ${MOST_SHARDS}, not ${quote(String(options.shard))}.`,
  );
}
