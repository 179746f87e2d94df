// A further condition can only drop frames. So a family has at most the positives that pass the loose edges of its chosen
// bins, and a rule has at least the negatives that pass the strict edges of its bins. They are counted in bitsets, or
// bounded by blocks. Bitsets need only hold the hard negatives, as a rule has at least its false positives among those.
import { firstWhere } from '../../../../base/bisect.js';
import type { Bound } from '../../../bound.js';
import type { FamilyDive } from '../../../families.js';
import type { Candidate, Family } from '../../families/family.js';
import type { RowSet } from './row-sets.js';

export const BINS: Bound = { name: 'bins', appliesTo: 'families of rules of one clause' };

/** Bounds the last condition of a rule. The row sets must be those of its other conditions. */
export class LastCondition {
  constructor(
    private readonly negatives: RowSet,
    private readonly positives: RowSet,
    private readonly dive: FamilyDive,
  ) {}

  /** The candidates that could complete a wanted rule, each without the bins that are too strict for that. */
  lastCandidates(family: Family): Candidate[] {
    const fpLimit = this.dive.fpLimit(family.most);
    const left: Candidate[] = [];
    for (const candidate of family.candidates) {
      const to = this.strictestWanted(candidate, family, fpLimit);
      if (to >= 0) left.push(to === candidate.to ? candidate : { literal: candidate.literal, to });
    }
    return left;
  }

  /** The loosest bin in which the last condition may be wanted. Stricter bins have no more true positives. */
  loosestWanted({ literal, to }: Candidate, { most }: Family): number {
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
