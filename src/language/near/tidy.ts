import { valuesOf, type Trajectories } from '../../data/dataset.js';
import { reach, shortestInside } from '../../domain/float.js';
import { clamp, UNBOUNDED } from '../tokens.js';
import { programOf } from './interpreter.js';
import { scalingOf } from './scales.js';
import type { Polynomial, Sketch } from './sketch.js';
import { mapValues, parse, print, type Product, type Series, type Value } from './syntax.js';

const degree = (product: Product): number => product.factors.filter((factor) => factor.kind === 'acc').length;

const indicatorsOf = (value: Value): Value[] =>
  value.flatMap((product) => product.factors).flatMap((factor) => (factor.kind === 'indicator' ? [factor.value] : []));

const readsAcc = (value: Value): boolean => value.some((p) => degree(p) > 0) || indicatorsOf(value).some(readsAcc);

/** A constant of the program, with the size that it may reach while the program stays in the space. */
interface Constant {
  readonly product: { constant: number };
  readonly limit: number;
}

function constantsOf(value: Value, nested: boolean, data: Trajectories): Constant[] {
  const linear = value.every((product) => degree(product) <= 1) && !indicatorsOf(value).some(readsAcc);
  const direct = value.map((product) => {
    if (nested || (linear && degree(product) === 0)) return { product, limit: Infinity };
    const scales = product.factors.map((f) => (f.kind === 'feature' ? scalingOf(valuesOf(data, f.feature)).scale : 1));
    return { product, limit: scales.reduce((limit, scale) => limit / scale, 1) };
  });
  return [...direct, ...indicatorsOf(value).flatMap((inner) => constantsOf(inner, true, data))];
}

/** Whether the constants of a value lie where the user's sketch confines them. */
function obeys(value: Value, { monomials, indicators }: Polynomial): boolean {
  return monomials.every(({ given = UNBOUNDED, indicators: used }, i) => {
    const { constant } = value[i];
    return (
      clamp(constant, given) === constant &&
      indicatorsOf([value[i]]).every((inner, k) => obeys(inner, indicators[used[k]]))
    );
  });
}

function valuesIn<V>(series: Series<V>): V[] {
  const values: V[] = [];
  mapValues(series, (value) => values.push(value));
  return values;
}

/** Moves each constant in turn to a short number near the middle of the stretch over which no prediction changes. */
export function tidy(text: string, data: Trajectories, late: () => boolean, sketch?: Sketch): string {
  const series = parse(text);
  const program = programOf(series);
  const predictions = program.predict(data);
  // An indicator that stands twice is one variable, so its copies must change together.
  const indicators = new Map<string, Value>();
  const share = (value: Value): void => {
    for (const factor of value.flatMap((product) => product.factors)) {
      if (factor.kind !== 'indicator') continue;
      const key = print({ kind: 'map', value: factor.value });
      if (!indicators.has(key)) indicators.set(key, factor.value);
      (factor as { value: Value }).value = indicators.get(key)!;
      share(factor.value);
    }
  };
  mapValues(series, share);
  const values = valuesIn(series);
  const constants = values.flatMap((value) => constantsOf(value, false, data));
  const allowed = (): boolean => !sketch || valuesIn(sketch.series).every((p, i) => obeys(values[i], p));

  for (const { product, limit } of constants) {
    const found = product.constant;
    if (found === 0 || Math.abs(found) === 1 || Math.abs(found) > limit) continue;
    const harmless = (constant: number): boolean => {
      product.constant = constant;
      return !late() && allowed() && Buffer.compare(program.predict(data), predictions) === 0;
    };
    const [down, up] = [-1, 1].map((sign) =>
      reach((distance) => harmless(found + sign * distance), Math.min(2 * Math.abs(found), limit - sign * found)),
    );
    if (!harmless(shortestInside(found - down, found + up))) product.constant = found;
  }
  return print(series);
}
