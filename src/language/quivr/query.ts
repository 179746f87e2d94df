import type { FeatureName } from '../../data/dataset.js';

export const FAMILIES = ['always', 'sometime', 'mean', 'change', 'duration'] as const;
export type Family = (typeof FAMILIES)[number];

/** A user's predicate, checked. */
export interface CustomPredicate {
  readonly name: string;
  readonly columns: readonly string[];
  readonly overSpans: boolean;
  readonly flag: boolean;
  value(args: readonly (number | Float64Array)[]): number;
}

/**
 * A predicate without its constant. It tests `sign · value ≥ threshold`, so a higher threshold is always stricter, and
 * the constant that the user sees is `sign · threshold`.
 */
export interface Predicate {
  readonly family: Family | 'span';
  /** Absent for `duration` and `span`. */
  readonly feature?: FeatureName;
  /** What the family `span` tests. */
  readonly custom?: CustomPredicate;
  readonly sign: 1 | -1;
  /** A flag has no constant. Its sign is −1 under `not`. */
  readonly flag: boolean;
}

export interface Test {
  readonly kind: 'test';
  readonly predicate: Predicate;
  /** Which of the query's thresholds it uses. A flag has none. */
  readonly slot?: number;
}

/** `;` and `&` are associative, so each takes two or more parts, none of its own kind. */
export type Query =
  | Test
  | { readonly kind: 'any' }
  | { readonly kind: 'hole' }
  | { readonly kind: 'sequence' | 'and'; readonly parts: readonly Query[] };

export const ANY: Query = { kind: 'any' };
export const HOLE: Query = { kind: 'hole' };

export type Match = 'anywhere' | 'whole';

export function thresholdOf({ predicate, slot }: Test, thresholds: readonly number[]): number {
  return slot === undefined ? predicate.sign / 2 : thresholds[slot];
}

export function testsOf(query: Query): Test[] {
  return leavesOf(query).filter((leaf) => leaf.kind === 'test');
}

/** The predicates that have a constant, by slot. */
export function holesOf(query: Query): Predicate[] {
  return testsOf(query).flatMap(({ predicate }) => (predicate.flag ? [] : [predicate]));
}

export function joined(kind: 'sequence' | 'and', parts: readonly Query[]): Query {
  if (parts.length === 1) return parts[0];
  return { kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : [part])) };
}

/** The search calls this for every sketch, and `flatMap` would take several times as long. */
export function leavesOf(whole: Query): Query[] {
  const leaves: Query[] = [];
  function collect(query: Query): void {
    if ('parts' in query) for (const part of query.parts) collect(part);
    else leaves.push(query);
  }
  collect(whole);
  return leaves;
}

/** Whether it has a value for each span that is not empty, as against each frame or each duration. */
export const readsSpans = ({ family }: Predicate): boolean =>
  family === 'mean' || family === 'change' || family === 'span';

export function withLastLeaf(query: Query, leaf: Query): Query {
  if (!('parts' in query)) return leaf;
  return { kind: query.kind, parts: query.parts.with(-1, withLastLeaf(query.parts.at(-1)!, leaf)) };
}

/** Whether the last leaf is itself a part of an `&`. */
export function hasLastLeafInConjunction(query: Query): boolean {
  if (!('parts' in query)) return false;
  const last = query.parts.at(-1)!;
  return 'parts' in last ? hasLastLeafInConjunction(last) : query.kind === 'and';
}
