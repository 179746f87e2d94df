// The queries that differ from a given one by one predicate: it is added, or it replaces one, in any place.
import { findFeature } from '../../data/dataset.js';
import { holesOf, joined, leavesOf, type Predicate, type Query } from './query.js';
import type { QuivrSpace, Sketch } from './space.js';

/** The query with each of its parts, at any depth, changed in turn. */
function withEachPart(query: Query, change: (part: Query) => Query[]): Query[] {
  if (!('parts' in query)) return [];
  const { kind, parts } = query;
  return parts.flatMap((part, i) => change(part).map((changed) => joined(kind, parts.with(i, changed))));
}

function withoutOneLeaf(query: Query): Query[] {
  if (!('parts' in query)) return [];
  const { kind, parts } = query;
  const shorter = parts.flatMap((part, i) => ('parts' in part ? [] : [joined(kind, parts.toSpliced(i, 1))]));
  return [...shorter, ...withEachPart(query, withoutOneLeaf)];
}

/** A part of a query is joined to the leaf only by the other operator, since the same one would repeat a neighbour. */
function withLeaf(query: Query, leaf: Query, outer?: Query['kind']): Query[] {
  const parts = query.kind === 'sequence' ? query.parts : [query];
  const inSequence = [...parts, leaf].map((_, i) => joined('sequence', parts.toSpliced(i, 0, leaf)));
  return [
    ...(outer === 'sequence' ? [] : inSequence),
    ...(outer === 'and' ? [] : [joined('and', [query, leaf])]),
    ...withEachPart(query, (part) => withLeaf(part, leaf, query.kind)),
  ];
}

/** Numbers the thresholds, and puts in place of each predicate what `own` gives. */
function renewed(whole: Query, own: (predicate: Predicate) => Predicate): Query {
  let slots = 0;
  function renew(query: Query): Query {
    if ('parts' in query) return { kind: query.kind, parts: query.parts.map(renew) };
    if (query.kind !== 'test') return query;
    const predicate = own(query.predicate);
    if (predicate.flag) return { kind: 'test', predicate };
    slots++;
    return { kind: 'test', predicate, slot: slots - 1 };
  }
  return renew(whole);
}

/** `parsed` must be a query of the space. */
export function neighboursOf(parsed: Query, { predicates, data, limits, maxSize }: QuivrSpace): Sketch[] {
  const query = renewed(parsed, ({ family, feature, custom, sign }) => {
    const ownFeature = feature && findFeature(data, feature);
    const isSame = (own: Predicate): boolean =>
      own.family === family && own.feature === ownFeature && own.custom === custom && own.sign === sign;
    return predicates.find(isSame)!;
  });
  const bases = [query, ...withoutOneLeaf(query)].filter((base) => leavesOf(base).length < maxSize);
  return bases.flatMap((base) => {
    const size = leavesOf(base).length + 1;
    const fitting = predicates.filter(({ flag }) => flag || holesOf(base).length < limits.maxConstants);
    const queries = fitting.flatMap((predicate) => withLeaf(base, { kind: 'test', predicate }));
    return queries.map((each) => ({ query: renewed(each, (predicate) => predicate), size }));
  });
}
