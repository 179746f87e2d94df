import type { FeatureName } from '../../data/dataset.js';

export const FAMILIES = ['always', 'sometime', 'mean', 'change', 'duration'] as const;
export type Family = (typeof FAMILIES)[number];

/**
 * A predicate without its constant. It tests `sign · value ≥ threshold`, so a higher threshold is always stricter, and
 * the constant that the user sees is `sign · threshold`.
 */
export interface Predicate {
  readonly family: Family;
  /** Absent for `duration`. */
  readonly feature?: FeatureName;
  readonly sign: 1 | -1;
  /** A flag has no constant. Its sign is −1 under `not`. */
  readonly flag: boolean;
}

export interface Test {
  readonly kind: 'test';
  readonly predicate: Predicate;
  /** Which of the query's thresholds it uses; −1 for a flag. */
  readonly slot: number;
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
  return predicate.flag ? predicate.sign / 2 : thresholds[slot];
}

export function testsOf(query: Query): Test[] {
  if (query.kind === 'test') return [query];
  return 'parts' in query ? query.parts.flatMap(testsOf) : [];
}

/** The predicates that have a constant, by slot. */
export function holesOf(query: Query): Predicate[] {
  return testsOf(query).flatMap(({ predicate }) => (predicate.flag ? [] : [predicate]));
}
