import type { Random } from '../../../base/random.js';
import type { Dropped } from '../../bound.js';
import type { Bounds } from '../../tokens.js';
import type { Ranged } from '../bounds/bins/row-sets.js';
import { signIn, type Cells, type Span } from '../cells/tables.js';
import { FLAG_BOUNDS } from '../conditions.js';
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
 * A family as the frontier and a checkpoint hold it. Literals are numbers, and ranges are thresholds and not bins, so that it
 * means the same under another memory limit. A range without ends is whole.
 */
export interface KeptFamily {
  readonly chosen: readonly [literal: number, loose?: number, strict?: number][];
  readonly candidates: readonly [literal: number, strict?: number][];
  readonly leaders?: readonly number[] | null;
  readonly least: number;
  readonly most: number;
}

export const spanOf = ({ literal, from, to }: Ranged): Span => ({
  direction: literal.direction,
  loose: literal.edges[from],
  strict: literal.edges[to + 1],
});

/** The loosest and the strictest threshold of a range. */
function endsOf(range: Ranged, cells: Cells): [number, number] {
  const { lo, hi } = cells.thresholdsIn(spanOf(range))!;
  return signIn(range.literal.direction) > 0 ? [lo, hi] : [hi, lo];
}

export function kept({ chosen, candidates, leaders, least, most }: Family, cells: Cells): KeptFamily {
  return {
    chosen: chosen.map((range) => [range.literal.number, ...endsOf(range, cells)]),
    candidates: candidates.map(({ literal, to }) => [literal.number, endsOf({ literal, from: 0, to }, cells)[1]]),
    leaders: leaders?.map(({ number }) => number),
    least,
    most,
  };
}

export function restored(family: KeptFamily, literals: readonly Literal[], cells: Cells): Family {
  const binAt = (literal: Literal, threshold: number): number =>
    binOf(literal, cells.cellOf(literal.direction, threshold));
  const chosen = family.chosen.map(([number, loose, strict]) => {
    const literal = literals[number];
    const to = strict === undefined ? literal.bins - 1 : binAt(literal, strict);
    return { literal, from: loose === undefined ? 0 : binAt(literal, loose), to };
  });
  const candidates = family.candidates.map(([number, strict]) => {
    const literal = literals[number];
    return { literal, to: strict === undefined ? literal.bins - 1 : binAt(literal, strict) };
  });
  const leaders = family.leaders?.map((number) => literals[number]);
  return { chosen, candidates, leaders, least: family.least, most: family.most };
}

/** The sketch with these literals, and the box of their spans. Undefined if a span holds no threshold of its literal. */
export function ruleOf(
  literals: readonly Literal[],
  spans: readonly Span[],
  cells: Cells,
): { path: number[]; box: Bounds[] } | undefined {
  const order = [...literals.keys()].sort((a, b) => literals[a].number - literals[b].number);
  const box: Bounds[] = [];
  for (const i of order) {
    const thresholds = cells.thresholdsIn(spans[i]);
    if (!thresholds) return undefined;
    if (!literals[i].isFlag) box.push(thresholds);
    else if (FLAG_BOUNDS.lo < thresholds.lo || FLAG_BOUNDS.lo > thresholds.hi) return undefined;
  }
  return { path: pathOf(order.map((i) => literals[i])), box };
}

/** For an audit. */
export function dropped(...of: Parameters<typeof ruleOf>): Dropped | undefined {
  const rule = ruleOf(...of);
  return rule && { path: rule.path, boxes: [rule.box] };
}

/** For an audit: a rule with the chosen ranges, and as many more of the candidates as its size calls for. */
export function randomRule(
  size: number,
  { chosen, candidates }: Pick<Family, 'chosen' | 'candidates'>,
  cells: Cells,
  random: Random,
): Dropped | undefined {
  const ranges = [...chosen];
  while (ranges.length < size) {
    const others = candidates.filter((candidate) => !ranges.some(({ literal }) => literal === candidate.literal));
    if (others.length === 0) return undefined;
    ranges.push({ ...random.among(others), from: 0 });
  }
  return dropped(
    ranges.map(({ literal }) => literal),
    ranges.map(spanOf),
    cells,
  );
}

/** The ranges of the candidates that a bound has cut off. */
export function lostRanges(before: readonly Candidate[], after: readonly Candidate[]): Ranged[] {
  const firstLost = new Map(after.map(({ literal, to }) => [literal, to + 1]));
  const ranges = before.map(({ literal, to }) => ({ literal, from: firstLost.get(literal) ?? 0, to }));
  return ranges.filter(({ from, to }) => from <= to);
}
