// Searches one family of rules: it narrows the chosen conditions, has the bounds rule candidates out, and adds one at a time.
import type { Meter, Meters, Sampler } from '../../bound.js';
import type { FamilyDive } from '../../families.js';
import { BINS, LastCondition } from '../bounds/bins/index.js';
import type { Ranged, RowSet } from '../bounds/bins/row-sets.js';
import { Gains, GAINS } from '../bounds/gains.js';
import type { Cells } from '../cells/tables.js';
import { kept, lostRanges, randomRule, spanOf, type Candidate, type Family } from './family.js';
import type { Literal } from './literals.js';
import type { Visitor } from './visitor.js';

/** While conditions are missing, a chosen one is split first if its range has more bins than this share of all. */
const WIDEST_SHARE = 0.1;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Strong leaders take longest. Spreading them evenly keeps the pace steady, so that the time left can be told. */
function spreadEvenly<T>(items: readonly T[]): T[] {
  const placed = items.map((item, i) => ({ item, place: (i * GOLDEN_RATIO) % 1 }));
  return placed.sort((a, b) => a.place - b.place).map(({ item }) => item);
}

/** What a worker has for its families. */
export interface Means {
  readonly negatives: RowSet;
  readonly positives: RowSet;
  readonly mostBins: number;
  readonly cells: Cells;
  readonly visitor: Visitor;
  readonly meters: Meters;
}

/** For each candidate that can be the first that a wanted rule has, a function that gives the family of those rules. */
export type Branches = Map<Literal, () => Family>;

function allBranches(family: Family): Branches {
  const { chosen, candidates } = family;
  const branches = candidates.map(({ literal, to }, i): [Literal, () => Family] => [
    literal,
    () => ({
      ...family,
      chosen: [...chosen, { literal, from: 0, to }],
      candidates: candidates.slice(i + 1),
      leaders: undefined,
    }),
  ]);
  return new Map(branches.reverse());
}

export class Descent {
  private readonly bins: Meter;
  private readonly gains: Meter;
  private readonly last: LastCondition;

  constructor(
    private readonly size: number,
    private readonly means: Means,
    private readonly dive: FamilyDive,
  ) {
    this.bins = means.meters.of(BINS);
    this.gains = means.meters.of(GAINS);
    this.last = new LastCondition(means.negatives, means.positives, dive);
  }

  /** Has the kernel search one sketch exactly, within these ranges. */
  visit(ranges: readonly Ranged[]): void {
    this.means.visitor.visit(
      ranges.map(({ literal }) => [literal]),
      ranges.map(spanOf),
      this.dive,
    );
  }

  private sampleOf(family: Pick<Family, 'chosen' | 'candidates'>): Sampler {
    return (random) => randomRule(this.size, family, this.means.cells, random);
  }

  /** Counts the candidates of a family that a bound was tried on, and those that it has not left. */
  private count(meter: Meter, { chosen, candidates }: Family, left: readonly Candidate[]): void {
    meter.count(candidates.length, candidates.length - left.length, (random) => {
      const lost = random.among(lostRanges(candidates, left));
      return this.sampleOf({ chosen: [...chosen, lost], candidates })(random);
    });
  }

  /** `share` is the part of its size that the family is thought to be. */
  explore(given: Family, share: number): void {
    const { dive } = this;
    const { negatives, positives } = this.means;
    const missing = this.size - given.chosen.length;
    if (missing === 0) return this.visit(given.chosen);
    if (given.candidates.length < missing) return;
    if (dive.spent()) return dive.keep(kept(given, this.means.cells), share);
    // The gains are counted in the bins, so they go off with them.
    if (!this.bins.isOn) return this.branch(given, allBranches(given), share);

    positives.select(given.chosen);
    const least = Math.max(given.least, dive.tpNeeded(0));
    const most = Math.min(given.most, positives.size);
    dive.count(1);
    if (this.bins.drops(least > most, this.sampleOf(given))) return;

    negatives.select(given.chosen);
    const family = { ...given, least, most };
    const widest = this.widest(family);
    const width = widest && !family.leaders ? widest.to - widest.from + 1 : 1;
    // If the chosen conditions may be enough by themselves, no candidate can be ruled out.
    if (width > 1 && negatives.size <= dive.fpLimit(most)) return this.split(family, widest!, share);
    dive.count(family.candidates.length);
    if (missing === 1) return this.complete(family, width > 1 ? widest : undefined, share);
    const isWide = width > Math.max(1, WIDEST_SHARE * this.means.mostBins);
    this.extend(family, missing, isWide ? widest : undefined, share);
  }

  /** Adds the last condition. If any candidate is left, the `wide` range is split first. */
  private complete(family: Family, wide: Ranged | undefined, share: number): void {
    const candidates = this.bins.timed(() => this.last.lastCandidates(family));
    this.count(this.bins, family, candidates);
    if (wide && candidates.length > 0) return this.split({ ...family, candidates }, wide, share);
    for (const candidate of candidates) {
      const from = this.last.loosestWanted(candidate, family);
      if (from <= candidate.to) this.visit([...family.chosen, { ...candidate, from }]);
    }
  }

  /** Adds one of several conditions that are missing, or splits the `wide` range first. */
  private extend(family: Family, missing: number, wide: Ranged | undefined, share: number): void {
    if (!this.gains.isOn)
      return wide ? this.split(family, wide, share) : this.branch(family, allBranches(family), share);
    const { negatives, positives } = this.means;
    const gains = this.gains.timed(() => new Gains(family, missing, negatives, positives, this.dive));
    if (!wide && !family.leaders) gains.sort();
    const narrowed = gains.narrowed();
    this.count(this.gains, family, narrowed?.candidates ?? []);
    if (!narrowed) return;
    if (wide) this.split(narrowed, wide, share);
    else this.branch(narrowed, gains.branches(), share);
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
  private branch(family: Family, branches: Branches, share: number): void {
    const leaders =
      family.leaders?.filter((literal) => branches.has(literal)) ?? spreadEvenly([...branches.keys()].reverse());
    const shareOfEach = share / leaders.length;
    for (const [i, literal] of leaders.entries()) {
      this.explore(branches.get(literal)!(), shareOfEach);
      const left = leaders.length - i - 1;
      if (left > 0 && this.dive.spent())
        return this.dive.keep(kept({ ...family, leaders: leaders.slice(i + 1) }, this.means.cells), left * shareOfEach);
    }
  }
}
