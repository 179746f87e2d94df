import type { FeatureName } from '../../data/dataset.js';
import { Tokens, UNBOUNDED, type Bounds } from '../tokens.js';
import { KEYWORDS, readSeries, type Series, type Total } from './syntax.js';

/** A monomial of a user's sketch. */
export interface Term {
  /** Absent for `??`. */
  readonly given?: Bounds;
  readonly acc: number;
  readonly features: readonly FeatureName[];
  /** Indices into its sum's indicators. */
  readonly indicators: readonly number[];
  /** How many factors are `...`. Each stands for one or more features or `acc`. */
  readonly holes: number;
}

/** A value of a user's sketch. */
export interface Sum {
  readonly terms: readonly Term[];
  readonly indicators: readonly Sum[];
  /** How many terms are `...`. Each stands for one or more monomials. */
  readonly holes: number;
}

// A hole at the two upper levels is a `map` or a `fold` of one of these.
export const SERIES_HOLE: Sum = { terms: [], indicators: [], holes: 1 };
export const TOTAL_HOLE: Sum = { terms: [], indicators: [], holes: 1 };

const isConstantTerm = (term: Term): boolean =>
  term.acc + term.features.length + term.indicators.length + term.holes === 0;

/** The least size of each of a sum's holes. A sum has only one constant term. */
export const leastOfHole = ({ terms }: Sum, hole: number): number => (hole > 0 || terms.some(isConstantTerm) ? 2 : 1);

function leastOfSum(sum: Sum): number {
  let size = 0;
  for (const { acc, features, indicators, holes } of sum.terms)
    size += 1 + acc + features.length + indicators.length + holes;
  for (const inner of sum.indicators) size += 1 + leastOfSum(inner);
  for (let hole = 0; hole < sum.holes; hole++) size += leastOfHole(sum, hole);
  return size;
}

/** The size of the smallest completion. */
export function leastSize(node: Series<Sum> | Total<Sum>): number {
  if (node.kind === 'ite') return 1 + leastSize(node.condition) + leastSize(node.yes) + leastSize(node.no);
  if (node.kind === 'mapprefix') return 1 + leastSize(node.total);
  return (node.kind === 'map' ? 1 : 0) + leastOfSum(node.value);
}

export const holesIn = ({ terms, indicators, holes }: Sum): number =>
  [...terms.map((term) => term.holes), ...indicators.map(holesIn)].reduce((a, b) => a + b, holes);

const isFixed = ({ terms, indicators, holes }: Sum): boolean =>
  holes === 0 && terms.every((t) => t.holes === 0 && t.given && t.given.lo === t.given.hi) && indicators.every(isFixed);

/** Reads a sketch. Its values must be written as the space has them: as sums of monomials. */
export function parseTemplate(text: string): Series<Sum> {
  const tokens = new Tokens(text, KEYWORDS, true);

  function indicator(inFold: boolean, indicators: Sum[]): number {
    const inner = tokens.until('>=', () => sum(inFold));
    tokens.expect('0');
    tokens.expect(']');
    // Two indicators without holes that are written alike are one variable.
    const same = indicators.findIndex((other) => isFixed(inner) && JSON.stringify(other) === JSON.stringify(inner));
    if (same >= 0) return same;
    indicators.push(inner);
    return indicators.length - 1;
  }

  function feature(): FeatureName {
    const start = tokens.at;
    if (tokens.accept('ite')) tokens.refuse('in a sketch, write a choice of values with [value >= 0]', start);
    if (!tokens.accept('(')) return tokens.term('a number, a hole or a column name');
    const name = tokens.atFeature() ? tokens.term() : undefined;
    return name && tokens.accept(')') ? name : tokens.refuse('in a sketch, brackets must be multiplied out', start);
  }

  function term(outerSign: number, inFold: boolean, indicators: Sum[]): Term | undefined {
    const sign = tokens.accept('-') ? -outerSign : outerSign;
    const found = { acc: 0, features: [] as FeatureName[], indicators: [] as number[], holes: 0 };
    let bounds: Bounds | undefined;
    do {
      const start = tokens.at;
      const constant = tokens.constant();
      if (constant && bounds) tokens.refuse('a product takes only one constant', start);
      if (constant && constant !== UNBOUNDED && Math.max(-constant.lo, constant.hi) > 1e100)
        tokens.refuse('NEAR takes constants up to 1e100 in size; write ?? for any number', start);
      if (constant) bounds = constant;
      else if (tokens.structuralHole()) found.holes++;
      else if (tokens.accept('[')) found.indicators.push(indicator(inFold, indicators));
      else if (!tokens.accept('acc')) found.features.push(feature());
      else if (inFold) found.acc++;
      else tokens.refuse('acc is always 0 outside a fold', start);
    } while (tokens.accept('*'));
    if (!bounds && isConstantTerm({ ...found, holes: found.holes - 1 }) && found.holes === 1) return undefined;
    const { lo, hi } = bounds ?? { lo: 1, hi: 1 };
    if (bounds === UNBOUNDED) return found;
    return { ...found, given: sign > 0 ? { lo, hi } : { lo: 0 - hi, hi: 0 - lo } };
  }

  function nextSign(): number | undefined {
    if (tokens.accept('+')) return 1;
    return tokens.accept('-') ? -1 : undefined;
  }

  function sum(inFold: boolean): Sum {
    const found = { terms: [] as Term[], indicators: [] as Sum[], holes: 0 };
    const seen = new Set<string>();
    for (let sign: number | undefined = 1; sign !== undefined; sign = nextSign()) {
      const start = tokens.at;
      const next = term(sign, inFold, found.indicators);
      if (!next) {
        found.holes++;
        continue;
      }
      const key = [next.acc, next.features.map((f) => JSON.stringify(f)).sort(), next.indicators.toSorted()].join(';');
      if (next.holes === 0 && seen.has(key))
        tokens.refuse('an earlier term has the same variables; join the two', start);
      if (next.holes === 0) seen.add(key);
      found.terms.push(next);
    }
    return found;
  }

  return readSeries(tokens, sum, { series: SERIES_HOLE, total: TOTAL_HOLE });
}
