// What a language offers to --auto. Its quick search has a fixed effort, and proves nothing.
import type { FeatureName } from '../data/dataset.js';
import type { Beam } from './beam.js';

/** A program that a quick search has found. */
export interface Quick {
  readonly text: string;
  readonly size: number;

  readonly score: number;
  /** The smallest gap around a threshold, in units of its term's spread. */
  readonly margin: number;
  readonly terms: readonly FeatureName[];
  holds(row: number): boolean;
}

/** A kind of program: so many clauses of so many conditions. A sum counts as one clause, with a condition for each term. */
export interface Kind {
  readonly clauses: number;
  readonly conditions: number;
}

export interface Proposer {
  /** Those that --auto compares, from the smallest up. */
  readonly kinds: readonly Kind[];
  /** Whether its proofs close on any data, given the time. If so, --auto takes it unless another is asked for. */
  readonly alwaysCloses: boolean;
  inWords(kind: Kind): string;
  /** A good program of the kind, unless the terms allow none. All kinds share the search for single conditions. */
  find(beam: Beam, kind: Kind): Quick | undefined;
  /** The options that confine a search to the kind. A size that the user has given stays. */
  optionsFor(kind: Kind, hasSize: boolean): { maxClauses?: number; maxConditions?: number; sketch?: string };
}
