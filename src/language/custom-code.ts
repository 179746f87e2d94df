// A user's code: a language, predicates or an objective, which options name as modules or give as definitions.
import { InputError } from '../base/errors.js';
import { isModule, loadModule } from '../base/modules.js';
import type { ObjectiveDefinition } from '../objective/custom.js';
import type { LanguageDefinition } from './defined/definition.js';
import type { CodeOptions, Source } from './options.js';
import type { PredicateDefinitions } from './predicates.js';

/** What is run: the language and the objective, each by its built-in name or as a definition, and custom predicates. */
export interface Code {
  readonly language: string | LanguageDefinition;
  readonly predicates: readonly PredicateDefinitions[];
  readonly objective: string | ObjectiveDefinition;
}

async function loaded<Definition>(source: Source<Definition>): Promise<Source<Definition>> {
  return isModule(source) ? ((await loadModule(source)) as Definition) : source;
}

/** Loads each module that the options name. Nothing else ever causes a user's code to be loaded. */
export async function withModules<Options extends CodeOptions>(options: Options): Promise<Options> {
  const { language, objective, predicates } = options;
  return {
    ...options,
    ...(language && { language: await loaded(language) }),
    ...(objective && { objective: await loaded(objective) }),
    ...(predicates && { predicates: await Promise.all(predicates.map(loaded)) }),
  };
}

/** A function that returns no promise cannot load a module, so its caller must have done that. */
function alreadyLoaded<Definition>(source: Source<Definition>, key: string): string | Definition {
  if (!isModule(source)) return source;
  throw new InputError(`Import ${String(source)} yourself, and pass its default export as "${key}".`);
}

/** The code that the options give, once their modules have been loaded. */
export function codeIn({
  language,
  objective,
  predicates = [],
}: CodeOptions): Partial<Code> & Pick<Code, 'predicates'> {
  return {
    language: language && alreadyLoaded(language, 'language'),
    objective: objective && alreadyLoaded(objective, 'objective'),
    predicates: predicates.map((item) => alreadyLoaded(item, 'predicates')).filter((item) => typeof item !== 'string'),
  };
}
