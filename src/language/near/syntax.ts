import type { FeatureName } from '../../data/dataset.js';
import { printFeature, Tokens } from '../tokens.js';

export interface Ite<Condition, Branch> {
  readonly kind: 'ite';
  readonly condition: Condition;
  readonly yes: Branch;
  readonly no: Branch;
}

/** Programs and sketches share these two levels, and differ in the values `V` at their leaves. */
export type Total<V> = { readonly kind: 'fold'; readonly value: V } | Ite<Total<V>, Total<V>>;
export type Series<V> =
  | { readonly kind: 'map'; readonly value: V }
  | { readonly kind: 'mapprefix'; readonly total: Total<V> }
  | Ite<Total<V>, Series<V>>;

/** A sum of products, each computed from left to right. */
export type Value = readonly Product[];

export interface Product {
  readonly constant: number;
  readonly factors: readonly Factor[];
}

export type Factor =
  | { readonly kind: 'feature'; readonly feature: FeatureName }
  | { readonly kind: 'acc' }
  | { readonly kind: 'indicator' | 'group'; readonly value: Value }
  | Ite<Value, Value>;

export function mapValues<A, B>(series: Series<A>, change: (value: A) => B): Series<B> {
  const total = (t: Total<A>): Total<B> =>
    t.kind === 'fold'
      ? { kind: 'fold', value: change(t.value) }
      : { kind: 'ite', condition: total(t.condition), yes: total(t.yes), no: total(t.no) };
  if (series.kind === 'map') return { kind: 'map', value: change(series.value) };
  if (series.kind === 'mapprefix') return { kind: 'mapprefix', total: total(series.total) };
  const condition = total(series.condition);
  return { kind: 'ite', condition, yes: mapValues(series.yes, change), no: mapValues(series.no, change) };
}

export const KEYWORDS: ReadonlySet<string> = new Set(['acc', 'fold', 'ite', 'map', 'mapprefix']);

export function print(series: Series<Value>): string {
  if (series.kind === 'map') return `map(${printValue(series.value)})`;
  if (series.kind === 'mapprefix') return `mapprefix(${printTotal(series.total)})`;
  return `ite(${printTotal(series.condition)}, ${print(series.yes)}, ${print(series.no)})`;
}

function printTotal(total: Total<Value>): string {
  if (total.kind === 'fold') return `fold(${printValue(total.value)})`;
  return `ite(${[total.condition, total.yes, total.no].map(printTotal).join(', ')})`;
}

/** Writes a sum of products, with the sign of each between them. A factor of 1 is left out. */
export function printSum(
  value: Value,
  printNumber: (x: number) => string,
  printOneFactor: (factor: Factor) => string,
  times: string,
): string {
  const terms = value.map(({ constant, factors }, i) => {
    const signs = i === 0 ? { plus: '', minus: '-' } : { plus: ' + ', minus: ' - ' };
    const size = Math.abs(constant) === 1 && factors.length > 0 ? [] : [printNumber(Math.abs(constant))];
    return (constant < 0 ? signs.minus : signs.plus) + [...size, ...factors.map(printOneFactor)].join(times);
  });
  return terms.join('');
}

export const printValue = (value: Value): string => printSum(value, String, printFactor, '*');

function printFactor(factor: Factor): string {
  switch (factor.kind) {
    case 'feature': {
      const text = printFeature(factor.feature, KEYWORDS);
      return factor.feature.value === undefined || factor.feature.statistic !== undefined ? text : `(${text})`;
    }
    case 'acc':
      return 'acc';
    case 'indicator':
      return `[${printValue(factor.value)} >= 0]`;
    case 'group':
      return `(${printValue(factor.value)})`;
    case 'ite':
      return `ite(${[factor.condition, factor.yes, factor.no].map(printValue).join(', ')})`;
  }
}

function readIte<C, B>(tokens: Tokens, readCondition: () => C, readBranch: () => B): Ite<C, B> {
  return tokens.parenthesised(() => ({
    kind: 'ite',
    condition: tokens.until(',', readCondition),
    yes: tokens.until(',', readBranch),
    no: readBranch(),
  }));
}

/** Reads the whole text. In a sketch, `holes` has the values that stand for `...` at the two upper levels. */
export function readSeries<V>(
  tokens: Tokens,
  value: (inFold: boolean) => V,
  holes?: { series: V; total: V },
): Series<V> {
  function series(): Series<V> {
    if (holes && tokens.structuralHole()) return { kind: 'map', value: holes.series };
    if (tokens.accept('map')) return { kind: 'map', value: tokens.parenthesised(() => value(false)) };
    if (tokens.accept('mapprefix')) return { kind: 'mapprefix', total: tokens.parenthesised(total) };
    return tokens.accept('ite') ? readIte(tokens, total, series) : tokens.fail('"map", "mapprefix" or "ite"');
  }

  function total(): Total<V> {
    if (holes && tokens.structuralHole()) return { kind: 'fold', value: holes.total };
    if (tokens.accept('fold')) return { kind: 'fold', value: tokens.parenthesised(() => value(true)) };
    return tokens.accept('ite') ? readIte(tokens, total, total) : tokens.fail('"fold" or "ite"');
  }

  const program = series();
  tokens.end();
  return program;
}

export function parse(text: string): Series<Value> {
  const tokens = new Tokens(text, KEYWORDS);

  function value(): Value {
    const products = [product(1)];
    for (;;) {
      if (tokens.accept('+')) products.push(product(1));
      else if (tokens.accept('-')) products.push(product(-1));
      else return products;
    }
  }

  function product(outerSign: number): Product {
    const sign = tokens.accept('-') ? -outerSign : outerSign;
    const size = tokens.number();
    const factors = size === undefined ? [factor()] : [];
    while (tokens.accept('*')) factors.push(factor());
    return { constant: sign * (size ?? 1) + 0, factors };
  }

  function factor(): Factor {
    if (tokens.accept('-')) {
      const size = tokens.number() ?? tokens.fail('a number');
      return { kind: 'group', value: [{ constant: 0 - size, factors: [] }] };
    }
    const constant = tokens.number();
    if (constant !== undefined) return { kind: 'group', value: [{ constant, factors: [] }] };
    if (tokens.accept('acc')) return { kind: 'acc' };
    if (tokens.accept('ite')) return readIte(tokens, value, value);
    if (tokens.accept('[')) {
      const inner = tokens.until('>=', value);
      tokens.expect('0');
      tokens.expect(']');
      return { kind: 'indicator', value: inner };
    }
    if (!tokens.accept('(')) return { kind: 'feature', feature: tokens.term('a number or a column name') };
    const inner = tokens.until(')', value);
    const [{ constant: scale, factors }] = inner;
    return inner.length === 1 && scale === 1 && factors.length === 1 ? factors[0] : { kind: 'group', value: inner };
  }

  return readSeries(tokens, value);
}
