import { blamed, InputError, quote } from '../../base/errors.js';
import {
  frameCount,
  LARGEST_VALUE,
  sharedArray,
  valuesOf,
  type Feature,
  type Trajectories,
} from '../../data/dataset.js';
import type { PredicateDefinitions } from '../predicates.js';
import { isIdentifier } from '../tokens.js';
import type { CustomPredicate } from './query.js';
import { KEYWORDS } from './syntax.js';

function customPredicate(name: string, definition: PredicateDefinitions[string]): CustomPredicate {
  const who = `The predicate ${quote(name)}`;
  const { columns, over = 'frame', test, measure } = definition ?? {};
  if (!isIdentifier(name) || KEYWORDS.has(name))
    throw new InputError(`${who} needs a name of letters, digits and "_" that Quivr does not use.`);
  if (!Array.isArray(columns) || columns.length === 0 || columns.some((column) => typeof column !== 'string'))
    throw new InputError(`${who} needs "columns", the list of the columns that it reads.`);
  if (over !== 'frame' && over !== 'span') throw new InputError(`${who} must be "over" "frame" or "span".`);
  const flag = typeof test === 'function';
  if (flag === (typeof measure === 'function'))
    throw new InputError(`${who} needs one of the functions "test" (true or false) and "measure" (a number).`);
  const run = blamed(who, (flag ? test : measure) as (...args: unknown[]) => unknown);
  return {
    name,
    columns,
    overSpans: over === 'span',
    flag,
    value(args) {
      const found = run(...args);
      if (flag ? typeof found === 'boolean' : typeof found === 'number' && Math.abs(found) <= LARGEST_VALUE)
        return Number(found);
      const shown = args.map((arg, i) => `${columns[i]} = ${typeof arg === 'number' ? arg : `[${arg.slice(0, 9)}]`}`);
      throw new InputError(
        `${who} gives ${String(found)} for ${shown.join(', ')}. It must give ${flag ? 'true or false' : 'a finite number'}.`,
      );
    },
  };
}

export function customPredicatesOf(modules: readonly PredicateDefinitions[]): CustomPredicate[] {
  const all = modules.flatMap((definitions) => Object.entries(definitions));
  const twice = all.find(([name], i) => all.findIndex(([other]) => other === name) < i);
  if (twice) throw new InputError(`Two modules define the predicate ${quote(twice[0])}.`);
  return all.map(([name, definition]) => customPredicate(name, definition));
}

/** A predicate of one frame is a feature like any other, so it runs through the same kernels. */
export function withDerived<T extends Trajectories>(data: T, custom: readonly CustomPredicate[]): T {
  const features = [...data.features];
  for (const { name, columns, overSpans, flag, value } of custom) {
    const missing = columns.find((column) => !data.features.some((feature) => feature.column === column));
    if (missing !== undefined)
      throw new InputError(`The predicate ${quote(name)} reads ${quote(missing)}, which is not among the features.`);
    const namesake = features.find(({ column }) => column === name);
    if (overSpans || namesake?.derived) continue;
    if (namesake) throw new InputError(`${quote(name)} is the name of both a predicate and a column. Rename one.`);
    const inputs = columns.map((column) => valuesOf(data, { column }));
    const values = sharedArray<Float64Array>(Float64Array, frameCount(data));
    for (let frame = 0; frame < values.length; frame++) values[frame] = value(inputs.map((input) => input[frame]));
    features.push({ column: name, flag, values, derived: true } satisfies Feature);
  }
  return { ...data, features };
}
