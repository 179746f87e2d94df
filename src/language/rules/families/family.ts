import type { Random } from '../../../base/random.js';
import type { Dropped } from '../../bound.js';
import { spanning, type Bounds } from '../../tokens.js';
import type { Ranged } from '../bounds/bins/row-sets.js';
import { binOf, pathOf, type Literal } from './literals.js';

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

const strictestLevel = ({ literal, to }: Candidate): number => literal.edges[to + 1] - 1;

const loosestLevel = ({ literal, from }: Ranged): number => literal.edges[from];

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

/** The threshold at a level of a term with a sign. */
export type Thresholds = (term: number, sign: number, level: number) => number;

/** The sketch with these literals, and the box of their ranges. */
export function ruleOf(ranges: readonly Ranged[], thresholds: Thresholds): { path: number[]; box: Bounds[] } {
  const conditions = ranges.toSorted((a, b) => a.literal.number - b.literal.number);
  function intervalOf(range: Ranged): Bounds {
    const { direction } = range.literal;
    const at = (level: number): number => thresholds(direction >> 1, direction % 2 === 0 ? 1 : -1, level);
    return spanning(at(loosestLevel(range)), at(strictestLevel(range)));
  }
  const box = conditions.filter(({ literal }) => !literal.isFlag).map(intervalOf);
  return { path: pathOf(conditions.map(({ literal }) => literal)), box };
}

/** For an audit: a rule with the chosen ranges, and as many more of the candidates as its size calls for. */
export function randomRule(
  size: number,
  { chosen, candidates }: Pick<Family, 'chosen' | 'candidates'>,
  thresholds: Thresholds,
  random: Random,
): Dropped | undefined {
  const ranges = [...chosen];
  while (ranges.length < size) {
    const others = candidates.filter((candidate) => !ranges.some(({ literal }) => literal === candidate.literal));
    if (others.length === 0) return undefined;
    ranges.push({ ...random.among(others), from: 0 });
  }
  // A flag has one threshold, which a part of its bins may not hold.
  if (ranges.some(({ literal, from, to }) => literal.isFlag && to - from + 1 < literal.bins)) return undefined;
  const { path, box } = ruleOf(ranges, thresholds);
  return { path, boxes: [box] };
}

/** The ranges of the candidates that a bound has cut off. */
export function lostRanges(before: readonly Candidate[], after: readonly Candidate[]): Ranged[] {
  const firstLost = new Map(after.map(({ literal, to }) => [literal, to + 1]));
  const ranges = before.map(({ literal, to }) => ({ literal, from: firstLost.get(literal) ?? 0, to }));
  return ranges.filter(({ from, to }) => from <= to);
}
