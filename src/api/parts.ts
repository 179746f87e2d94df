import { InputError } from '../errors.js';
import { listOf } from '../language/limits.js';
import { isModule, loadModule } from '../modules.js';
import type { Parts } from '../search/problem.js';
import { flagOf, type Options } from './options.js';

const isDefinition = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof URL);

const itemsOf = (predicates: unknown): unknown[] =>
  typeof predicates === 'string' ? listOf('--predicates', predicates) : [predicates].flat();

/** Loads each module that the options name. This is the only way in which a user's code is ever loaded. */
export async function withModules(options: Options): Promise<Options> {
  const loaded = { ...options };
  const load = async (value: unknown): Promise<unknown> => (isModule(value) ? loadModule(value) : value);
  for (const key of ['language', 'objective']) if (key in options) loaded[key] = await load(options[key]);
  if (options.predicates !== undefined) loaded.predicates = await Promise.all(itemsOf(options.predicates).map(load));
  return loaded;
}

function partOf(options: Options, key: string): string | object | undefined {
  const value = options[key];
  if (isModule(value))
    throw new InputError(`Import ${String(value)} yourself, and pass its default export as "${key}".`);
  if (value === undefined || isDefinition(value) || (typeof value === 'string' && value !== '')) return value;
  throw new InputError(`${flagOf(key)} takes a name or a module, not ${JSON.stringify(value)}.`);
}

/** Takes the definitions out of options whose modules have been loaded. The rest holds only built-in `predicates`. */
export function partsOf(options: Options): { parts: Partial<Parts> & Pick<Parts, 'predicates'>; rest: Options } {
  const items = options.predicates === undefined ? undefined : itemsOf(options.predicates);
  const parts = {
    language: partOf(options, 'language'),
    objective: partOf(options, 'objective'),
    predicates: items?.filter(isDefinition) ?? [],
  } as Parts;
  return { parts, rest: { ...options, predicates: items?.filter((item) => !isDefinition(item)) } };
}
