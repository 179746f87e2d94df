import { binOf, type Literal } from './literals.js';
import type { Ranged } from './row-sets.js';

/** A literal that may still be added, with a threshold in its bins up to `to`. */
export interface Candidate {
  readonly literal: Literal;
  readonly to: number;
}

/** The rules that have the chosen literals, and as many of the candidates as their size calls for. */
export interface Family {
  readonly chosen: readonly Ranged[];
  readonly candidates: readonly Candidate[];
  /** If present, the first candidate that a rule has is one of these. They are searched in this order. */
  readonly leaders?: readonly Literal[];
  /** A rule that is wanted has at least and at most this many true positives. */
  readonly least: number;
  readonly most: number;
}

/**
 * A family as the frontier and a checkpoint hold it. Literals are numbers, and ranges are levels and not bins, so that it
 * means the same under another memory limit.
 */
export interface KeptFamily {
  readonly chosen: readonly [literal: number, loose: number, strict: number][];
  readonly candidates: readonly [literal: number, strict: number][];
  readonly leaders?: readonly number[] | null;
  readonly least: number;
  readonly most: number;
}

export const strictestLevel = ({ literal, to }: Candidate): number => literal.edges[to + 1] - 1;

export const loosestLevel = ({ literal, from }: Ranged): number => literal.edges[from];

export function kept({ chosen, candidates, leaders, least, most }: Family): KeptFamily {
  return {
    chosen: chosen.map((range) => [range.literal.number, loosestLevel(range), strictestLevel(range)]),
    candidates: candidates.map((candidate) => [candidate.literal.number, strictestLevel(candidate)]),
    leaders: leaders?.map(({ number }) => number),
    least,
    most,
  };
}

export function restored(family: KeptFamily, literals: readonly Literal[]): Family {
  const chosen = family.chosen.map(([number, loose, strict]) => {
    const literal = literals[number];
    return { literal, from: binOf(literal, loose), to: binOf(literal, strict) };
  });
  const candidates = family.candidates.map(([number, strict]) => ({
    literal: literals[number],
    to: binOf(literals[number], strict),
  }));
  const leaders = family.leaders?.map((number) => literals[number]);
  return { chosen, candidates, leaders, least: family.least, most: family.most };
}
