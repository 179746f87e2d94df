import { printFeature, Tokens } from '../tokens.js';
import { ANY, FAMILIES, type Predicate, type Query, type Test } from './query.js';

const KEYWORDS = new Set([...FAMILIES, 'any', 'not']);

function printTest({ predicate: { family, feature, sign, flag }, slot }: Test, thresholds: readonly number[]): string {
  const name = feature && printFeature(feature, KEYWORDS);
  if (flag) return `${family}(${sign < 0 ? 'not ' : ''}${name})`;
  const comparison = `${sign < 0 ? '<=' : '>='} ${sign * thresholds[slot] + 0}`;
  if (family === 'duration') return `duration ${comparison}`;
  return family === 'mean' || family === 'change'
    ? `${family}(${name}) ${comparison}`
    : `${family}(${name} ${comparison})`;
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

export function parse(text: string): { query: Query; thresholds: number[] } {
  const tokens = new Tokens(text, KEYWORDS);
  const thresholds: number[] = [];

  function joined(kind: 'sequence' | 'and', symbol: string, read: () => Query): Query {
    const parts = [read()];
    while (tokens.accept(symbol)) parts.push(read());
    if (parts.length === 1) return parts[0];
    return { kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : [part])) };
  }

  const sequence = (): Query => joined('sequence', ';', () => joined('and', '&', primary));

  function comparison(rest: Omit<Predicate, 'sign' | 'flag'>): Test | undefined {
    const sign = tokens.accept('>=') ? 1 : tokens.accept('<=') ? -1 : undefined;
    if (sign === undefined) return undefined;
    const constant = (tokens.accept('-') ? -1 : 1) * (tokens.number() ?? tokens.fail('a number'));
    return { kind: 'test', predicate: { ...rest, sign, flag: false }, slot: thresholds.push(sign * constant + 0) - 1 };
  }

  function primary(): Query {
    if (tokens.accept('(')) return tokens.until(')', sequence);
    if (tokens.accept('any')) return ANY;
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

  const query = sequence();
  tokens.end();
  return { query, thresholds };
}
