import { blamed, InputError, quote } from '../../base/errors.js';
import { checkValue } from '../../options/option.js';
import { wholeNumber } from '../../options/values.js';
import { REDUNDANCY } from '../bound.js';
import type { KernelFactory } from '../kernel.js';
import type { Language } from '../language.js';
import { MAX_SIZE, type Limits } from '../space.js';
import type { LanguageDefinition } from './definition.js';
import { Grammar } from './grammar.js';
import { isNumeric, isPerFrame, ORDERS } from './orders.js';
import { programOf } from './semantics.js';
import { Sizes } from './sizes.js';
import { DefinedSpace } from './space.js';
import { callsOf, parse } from './syntax.js';

function leastLimits(grammar: Grammar, sketch: string, limits: Limits): Limits {
  const { root } = parse(grammar, sketch, true);
  const needs: Record<string, number> = {};
  if ('maxSize' in limits) needs.maxSize = new Sizes(grammar).ofSketch(root, grammar.start)[0];
  for (const { production, args } of callsOf(root))
    if (typeof production.most === 'string')
      needs[production.most] = Math.max(needs[production.most] ?? 0, args.length);
  return needs;
}

/** Makes a language from its definition. A built-in language can be made this way too, with `custom` false. */
export function languageFrom(definition: LanguageDefinition, custom: boolean): Language {
  const { name, start, types, options: defaults = { maxSize: 4 } } = definition;
  if (typeof name !== 'string' || !/^[\p{L}\p{N}_-]+$/u.test(name))
    throw new InputError('A language needs a "name" of letters, digits, "_" and "-".');
  const order = ORDERS.find((known) => known.name === types?.[start]);
  if (!order) {
    throw new InputError(
      `The language ${quote(name)} needs "types", and a "start" that names one of them whose order is ` +
        '"booleans" or "numbers" (a label for each frame), or "boolean" or "number" (one for each trajectory).',
    );
  }
  const check = definition.check?.bind(definition) ?? ((limits: Limits) => limits);
  const truth = isNumeric(order) ? 'gives 0 or more' : 'is true';
  return {
    name,
    title: name,
    unit: isPerFrame(order) ? 'frame' : 'trajectory',
    custom,
    defaults,
    check(limits) {
      const checked: Limits = { ...(custom ? blamed(`The check of ${quote(name)}'s options`, check) : check)(limits) };
      if ('maxSize' in defaults) checked.maxSize = checkValue(wholeNumber(0, MAX_SIZE), checked.maxSize, '--max-size');
      return checked;
    },
    needs: (sketch, limits) => leastLimits(new Grammar(definition, limits), sketch, limits),
    reading: () =>
      definition.reading ??
      `A ${isPerFrame(order) ? 'frame' : 'trajectory'} is predicted true if the program ${truth}.`,
    describe: (limits) =>
      definition.describe?.(limits) ?? ('maxSize' in limits ? `of size ${limits.maxSize} or less` : 'of any size'),
    parse(text, limits) {
      const grammar = new Grammar(definition, limits);
      const { root, constants } = parse(grammar, text, false);
      return programOf(
        grammar,
        root,
        constants.map(({ lo }) => lo),
      );
    },
    space: (data, limits) => new DefinedSpace(new Grammar(definition, limits), data, limits),
    kernel: definition.kernel as KernelFactory | undefined,
    bounds: definition.kernel ? [REDUNDANCY] : [],
  };
}
