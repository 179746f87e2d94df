// Searches one family of rules: it narrows the chosen conditions, rules candidates out, and adds one at a time.
import { firstWhere } from '../../../base/bisect.js';
import type { FamilyDive } from '../../families.js';
import { kept, loosestLevel, strictestLevel, type Candidate, type Family } from './family.js';
import { Gains } from './gains.js';
import { pathOf } from './literals.js';
import type { Ranged, RowSet } from './row-sets.js';

/** While conditions are missing, a chosen one is split first if its range has more bins than this share of all. */
const WIDEST_SHARE = 0.2;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Strong leaders take longest. Spreading them evenly keeps the pace steady, so that the time left can be told. */
function spreadEvenly<T>(items: readonly T[]): T[] {
  const placed = items.map((item, i) => ({ item, place: (i * GOLDEN_RATIO) % 1 }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/** Has the kernel search one sketch exactly, within these ranges. */
export function visit(ranges: readonly Ranged[], dive: FamilyDive): void {
  const conditions = ranges.toSorted((a, b) => a.literal.number - b.literal.number);
  const path = pathOf(conditions.map(({ literal }) => literal));
  dive.visit(path, [conditions.map(loosestLevel), conditions.map(strictestLevel)]);
}

export class Descent {
  constructor(
    private readonly size: number,
    private readonly negatives: RowSet,
    private readonly positives: RowSet,
    private readonly mostBins: number,
    private readonly dive: FamilyDive,
  ) {}

  /** `share` is the part of its pass that the family is thought to be. */
  explore(given: Family, share: number): void {
    const { dive, negatives, positives } = this;
    const missing = this.size - given.chosen.length;
    if (given.candidates.length < missing) return;
    if (dive.spent()) return dive.keep(kept(given), share);
    positives.select(given.chosen);
    const least = Math.max(given.least, dive.tpNeeded(0));
    const most = Math.min(given.most, positives.size);
    dive.count(1);
    if (least > most) return;
    negatives.select(given.chosen);
    const family = { ...given, least, most };
    const widest = this.widest(family);
    const width = widest ? widest.to - widest.from + 1 : 1;
    // If the chosen conditions may be enough by themselves, no candidate can be ruled out.
    if (width > 1 && !family.leaders && negatives.size <= dive.fpLimit(most)) return this.split(family, widest!, share);
    dive.count(family.candidates.length);

    if (missing === 1) {
      const candidates = this.lastCandidates(family);
      if (width > 1 && candidates.length > 0) return this.split({ ...family, candidates }, widest!, share);
      for (const candidate of candidates) {
        const from = this.loosestWanted(candidate, family);
        if (from <= candidate.to) visit([...family.chosen, { ...candidate, from }], dive);
      }
      return;
    }
    const gains = new Gains(family, missing, negatives, positives, dive);
    const isWide = width > Math.max(1, WIDEST_SHARE * this.mostBins) && !family.leaders;
    if (!isWide && !family.leaders) gains.sort();
    const narrowed = gains.narrowed();
    if (!narrowed) return;
    if (isWide) this.split(narrowed, widest!, share);
    else this.branch(narrowed, gains, share);
  }

  private widest({ chosen }: Family): Ranged | undefined {
    let widest: Ranged | undefined;
    for (const range of chosen) if (!widest || range.to - range.from > widest.to - widest.from) widest = range;
    return widest;
  }

  private split(family: Family, range: Ranged, share: number): void {
    const { literal, from, to } = range;
    const middle = (from + to) >> 1;
    const place = family.chosen.indexOf(range);
    this.explore({ ...family, chosen: family.chosen.with(place, { literal, from, to: middle }) }, share / 2);
    this.explore({ ...family, chosen: family.chosen.with(place, { literal, from: middle + 1, to }) }, share / 2);
  }

  /** Searches the rules by the first candidate that they have. */
  private branch(family: Family, gains: Gains, share: number): void {
    const branches = gains.branches();
    const leaders =
      family.leaders?.filter((literal) => branches.has(literal)) ?? spreadEvenly([...branches.keys()].reverse());
    const shareOfEach = share / leaders.length;
    for (const [i, literal] of leaders.entries()) {
      this.explore(branches.get(literal)!(), shareOfEach);
      const left = leaders.length - i - 1;
      if (left > 0 && this.dive.spent())
        return this.dive.keep(kept({ ...family, leaders: leaders.slice(i + 1) }), left * shareOfEach);
    }
  }

  /** The candidates that could complete a wanted rule, each without the bins that are too strict for that. */
  private lastCandidates(family: Family): Candidate[] {
    const fpLimit = this.dive.fpLimit(family.most);
    const left: Candidate[] = [];
    for (const candidate of family.candidates) {
      const to = this.strictestWanted(candidate, family, fpLimit);
      if (to >= 0) left.push(to === candidate.to ? candidate : { literal: candidate.literal, to });
    }
    return left;
  }

  /** The loosest bin in which the last condition may be wanted. Stricter bins have no more true positives. */
  private loosestWanted({ literal, to }: Candidate, { most }: Family): number {
    const { dive, negatives, positives } = this;
    let bin = 0;
    while (bin <= to) {
      const fpLimit = dive.fpLimit(Math.min(most, positives.passing(literal, bin)));
      const skipped = firstWhere(to + 1 - bin, (i) => negatives.passing(literal, bin + i, fpLimit) <= fpLimit);
      if (skipped === 0) break;
      bin += skipped;
    }
    return bin;
  }

  /**
   * The strictest bin in which the last condition may be wanted, or −1. The false positives of a bin call for some number
   * of true ones. Looser bins have no fewer false ones, so all that lack those true ones are skipped at once.
   */
  private strictestWanted({ literal, to }: Candidate, { least, most }: Family, fpLimit: number): number {
    const { dive, negatives, positives } = this;
    let bin = to;
    for (;;) {
      const fp = negatives.passing(literal, bin, fpLimit);
      if (fp > fpLimit) return -1;
      const needed = Math.max(least, dive.tpNeeded(fp));
      if (needed > most) return -1;
      const lacks = (i: number): boolean => literal.positives[i] < needed || positives.passing(literal, i) < needed;
      if (!lacks(bin)) return bin;
      bin = firstWhere(bin, lacks) - 1;
      if (bin < 0) return -1;
    }
  }
}
