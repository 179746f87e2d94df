import { printFeature, Tokens, type Bounds } from '../tokens.js';
import { ANY, FAMILIES, HOLE, joined, type CustomPredicate, type Predicate, type Query, type Test } from './query.js';

export const KEYWORDS: ReadonlySet<string> = new Set([...FAMILIES, 'any', 'not']);

function printTest({ predicate, slot }: Test, thresholds: readonly number[]): string {
  const { family, feature, custom, sign, flag } = predicate;
  const name = custom?.name ?? (feature && printFeature(feature, KEYWORDS));
  const tested = flag
    ? `${sign < 0 ? 'not ' : ''}${name}`
    : `${family === 'mean' || family === 'change' ? `${family}(${name})` : (name ?? family)} ` +
      `${sign < 0 ? '<=' : '>='} ${sign * thresholds[slot!] + 0}`;
  return family === 'always' || family === 'sometime' ? `${family}(${tested})` : tested;
}

export function print(query: Query, thresholds: readonly number[]): string {
  switch (query.kind) {
    case 'any':
      return 'any';
    case 'hole':
      return '...';
    case 'test':
      return printTest(query, thresholds);
    case 'sequence':
      return query.parts.map((part) => print(part, thresholds)).join(' ; ');
    case 'and':
      return query.parts
        .map((part) => (part.kind === 'sequence' ? `(${print(part, thresholds)})` : print(part, thresholds)))
        .join(' & ');
  }
}

/** A query, with the bounds of each of its thresholds. */
export interface Template {
  readonly query: Query;
  readonly bounds: readonly Bounds[];
}

function read(tokens: Tokens, custom: readonly CustomPredicate[]): Template {
  const bounds: Bounds[] = [];

  function list(kind: 'sequence' | 'and', symbol: string, item: () => Query): Query {
    const parts = [item()];
    while (tokens.accept(symbol)) parts.push(item());
    return joined(kind, parts);
  }

  const sequence = (): Query => list('sequence', ';', () => list('and', '&', primary));

  function comparison(rest: Omit<Predicate, 'sign' | 'flag'>): Test | undefined {
    const operator = ['>=', '<='].find((symbol) => tokens.accept(symbol));
    if (operator === undefined) return undefined;
    const sign = operator === '>=' ? 1 : -1;
    const { lo, hi } = tokens.constant() ?? tokens.fail(tokens.isSketch ? 'a number or "??"' : 'a number');
    const slot = bounds.push(sign > 0 ? { lo, hi } : { lo: 0 - hi, hi: 0 - lo }) - 1;
    return { kind: 'test', predicate: { ...rest, sign, flag: false }, slot };
  }

  function customTest(): Test | undefined {
    const before = tokens.at;
    const sign = tokens.accept('not') ? -1 : 1;
    const found = custom.find(({ name, overSpans, flag }) => overSpans && (flag || sign > 0) && tokens.accept(name));
    if (!found) {
      tokens.at = before;
      return undefined;
    }
    if (found.flag) return { kind: 'test', predicate: { family: 'span', custom: found, sign, flag: true } };
    return comparison({ family: 'span', custom: found }) ?? tokens.fail('">=" or "<="');
  }

  function builtInTest(): Test {
    const family = FAMILIES.find((name) => tokens.accept(name)) ?? tokens.fail('a predicate, such as always(x >= 1)');
    if (family === 'always' || family === 'sometime') {
      return tokens.parenthesised((): Test => {
        const sign = tokens.accept('not') ? -1 : 1;
        const feature = tokens.feature();
        const compared = sign > 0 && feature.value === undefined ? comparison({ family, feature }) : undefined;
        return compared ?? { kind: 'test', predicate: { family, feature, sign, flag: true } };
      });
    }
    const rest = family === 'duration' ? { family } : { family, feature: tokens.parenthesised(() => tokens.feature()) };
    return comparison(rest) ?? tokens.fail('">=" or "<="');
  }

  function primary(): Query {
    if (tokens.accept('(')) return tokens.until(')', sequence);
    if (tokens.structuralHole()) return HOLE;
    return tokens.accept('any') ? ANY : (customTest() ?? builtInTest());
  }

  const query = sequence();
  tokens.end();
  return { query, bounds };
}

export function parse(text: string, custom: readonly CustomPredicate[] = []): { query: Query; thresholds: number[] } {
  const { query, bounds } = read(new Tokens(text, KEYWORDS), custom);
  return { query, thresholds: bounds.map(({ lo }) => lo) };
}

export function parseSketch(text: string, custom: readonly CustomPredicate[]): Template {
  return read(new Tokens(text, KEYWORDS, true), custom);
}
