// Each query that is left out here matches the same spans as one that is no larger, by the laws of ";", "&" and `any`.
import type { Predicate, Query } from '../query.js';
import type { QuivrSpace, Sketch } from '../space.js';

const isAny = (query: Query | undefined): boolean => query?.kind === 'any';
const isAlways = (query: Query): boolean => query.kind === 'test' && query.predicate.family === 'always';

/** Whether `any` next to it adds nothing, because it stays true when its span grows. */
function absorbsAny(query: Query | undefined): boolean {
  if (query?.kind !== 'test') return isAny(query);
  const { family, sign } = query.predicate;
  return family === 'sometime' || (family === 'duration' && sign > 0);
}

function hasOuterAny(query: Query): boolean {
  return query.kind === 'sequence' && (isAny(query.parts[0]) || isAny(query.parts.at(-1)));
}

/** Returns the test for sketches that mean the same as a smaller one, or as one with the parts of an `&` in order. */
export function redundancyIn(space: QuivrSpace): (sketch: Sketch) => boolean {
  // The program that means the same may not complete the user's sketch.
  if (space.limits.sketch !== undefined) return () => false;
  const ranks = new Map<Predicate, number>(space.predicates.map((predicate, i) => [predicate, i]));

  /** A fixed order of queries, with single predicates first. NaN if a hole leaves it open. */
  function compare(a: Query, b: Query): number {
    if (a.kind === 'hole' || b.kind === 'hole') return NaN;
    if ('parts' in a && 'parts' in b) {
      for (let i = 0; i < Math.min(a.parts.length, b.parts.length); i++) {
        const order = compare(a.parts[i], b.parts[i]);
        if (order !== 0) return order;
      }
      return a.parts.length - b.parts.length;
    }
    return rank(a) - rank(b);
  }

  /** `any` comes first, then the predicates, and then all that has parts. */
  function rank(query: Query): number {
    if (query.kind === 'test') return 1 + ranks.get(query.predicate)!;
    return isAny(query) ? 0 : Infinity;
  }

  function within(query: Query): boolean {
    if (!('parts' in query)) return false;
    const { kind, parts } = query;
    return parts.some((part, i) => {
      if (within(part)) return true;
      if (kind === 'sequence') return isAny(part) && (absorbsAny(parts[i - 1]) || absorbsAny(parts[i + 1]));
      const order = i === 0 ? -1 : compare(parts[i - 1], part);
      // The same predicate twice is the stricter of the two.
      return isAny(part) || order > 0 || (order === 0 && part.kind === 'test');
    });
  }

  /** The match may move to where the `any` ends, and `always` still holds on that shorter span. */
  function anywhere(query: Query): boolean {
    if (query.kind !== 'and') return hasOuterAny(query);
    const others = query.parts.filter((part) => !isAlways(part));
    return others.length === 1 && hasOuterAny(others[0]);
  }

  // By the rules above, every `any` stands beside one of k predicates or of at most k − 1 conjunctions.
  const largest = space.flags > 0 ? Infinity : Math.max(1, 5 * space.limits.maxConstants - 2);
  return ({ query, size }) => size > largest || within(query) || (space.limits.match === 'anywhere' && anywhere(query));
}
