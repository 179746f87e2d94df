import { printFeature, Tokens, type Bounds } from '../tokens.js';
import type { OwnPredicate } from './own.js';
import { ANY, FAMILIES, HOLE, joined, type Predicate, type Query, type Test } from './query.js';

export const KEYWORDS: ReadonlySet<string> = new Set([...FAMILIES, 'any', 'not']);

function printTest({ predicate, slot }: Test, thresholds: readonly number[]): string {
  const { family, feature, own, sign, flag } = predicate;
  const name = own?.name ?? (feature && printFeature(feature, KEYWORDS));
  const tested = flag
    ? `${sign < 0 ? 'not ' : ''}${name}`
    : `${family === 'mean' || family === 'change' ? `${family}(${name})` : (name ?? family)} ` +
      `${sign < 0 ? '<=' : '>='} ${sign * thresholds[slot] + 0}`;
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

function read(tokens: Tokens, own: readonly OwnPredicate[]): Template {
  const bounds: Bounds[] = [];

  function list(kind: 'sequence' | 'and', symbol: string, item: () => Query): Query {
    const parts = [item()];
    while (tokens.accept(symbol)) parts.push(item());
    return joined(kind, parts);
  }

  const sequence = (): Query => list('sequence', ';', () => list('and', '&', primary));

  function comparison(rest: Omit<Predicate, 'sign' | 'flag'>): Test | undefined {
    const sign = tokens.accept('>=') ? 1 : tokens.accept('<=') ? -1 : undefined;
    if (sign === undefined) return undefined;
    const { lo, hi } = tokens.constant() ?? tokens.fail(tokens.isSketch ? 'a number or "??"' : 'a number');
    const slot = bounds.push(sign > 0 ? { lo, hi } : { lo: 0 - hi, hi: 0 - lo }) - 1;
    return { kind: 'test', predicate: { ...rest, sign, flag: false }, slot };
  }

  function ownTest(): Test | undefined {
    const before = tokens.at;
    const sign = tokens.accept('not') ? -1 : 1;
    const found = own.find(({ name, overSpans, flag }) => overSpans && (flag || sign > 0) && tokens.accept(name));
    if (!found) return void (tokens.at = before);
    if (found.flag) return { kind: 'test', predicate: { family: 'span', own: found, sign, flag: true }, slot: -1 };
    return comparison({ family: 'span', own: found }) ?? tokens.fail('">=" or "<="');
  }

  function builtInTest(): Test {
    const family = FAMILIES.find((name) => tokens.accept(name)) ?? tokens.fail('a predicate, such as always(x >= 1)');
    if (family === 'always' || family === 'sometime') {
      return tokens.parenthesised((): Test => {
        const sign = tokens.accept('not') ? -1 : 1;
        const feature = tokens.feature();
        const compared = sign > 0 && feature.value === undefined ? comparison({ family, feature }) : undefined;
        return compared ?? { kind: 'test', predicate: { family, feature, sign, flag: true }, slot: -1 };
      });
    }
    const rest = family === 'duration' ? { family } : { family, feature: tokens.parenthesised(() => tokens.feature()) };
    return comparison(rest) ?? tokens.fail('">=" or "<="');
  }

  function primary(): Query {
    if (tokens.accept('(')) return tokens.until(')', sequence);
    if (tokens.structuralHole()) return HOLE;
    return tokens.accept('any') ? ANY : (ownTest() ?? builtInTest());
  }

  const query = sequence();
  tokens.end();
  return { query, bounds };
}

export function parse(text: string, own: readonly OwnPredicate[] = []): { query: Query; thresholds: number[] } {
  const { query, bounds } = read(new Tokens(text, KEYWORDS), own);
  return { query, thresholds: bounds.map(({ lo }) => lo) };
}

export function parseSketch(text: string, own: readonly OwnPredicate[]): Template {
  return read(new Tokens(text, KEYWORDS, true), own);
}
