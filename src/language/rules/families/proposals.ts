// Proposes good rules from the bins, before a size is searched. Every bound is only as strong as the score to beat.
import { Swaps, type Conditions, type Scored, type ScoredRule } from '../../../propose/swaps.js';
import type { FamilyDive } from '../../families.js';
import type { Ranged } from '../bounds/bins/row-sets.js';
import type { Means } from './descent.js';
import type { Literal } from './literals.js';

/** A search starts from each of this many of the best single conditions. */
const STARTS = 8;
/** Starts lie this far apart in the ranking, since its neighbours tend to be windows over one feature. */
const SPACING = 3;
const MOST_ROUNDS = 4;

type Binned = Ranged & Scored;

function widened({ literal, from, to }: Ranged): Ranged {
  return { literal, from: Math.max(0, from - 1), to: Math.min(literal.bins - 1, to + 1) };
}

export class BinnedRules implements Conditions<Binned> {
  constructor(
    private readonly literals: readonly Literal[],
    private readonly means: Means,
    private readonly dive: FamilyDive,
  ) {}

  /** The best bin of a literal, beside the selected conditions, if it scores above `least`. The score is an estimate. */
  private bestBin(literal: Literal, least: number): Binned | undefined {
    const { dive } = this;
    const { negatives, positives } = this.means;
    let best: Binned | undefined;
    let fp = 0;
    for (let bin = literal.bins - 1; bin >= 0; bin--) {
      // Looser bins have at least as many false positives, which often settles a bin without a count.
      const toBeat = best?.score ?? least;
      if (dive.score(positives.size, fp) <= toBeat) break;
      if (dive.score(literal.positives[bin], fp) <= toBeat) continue;
      const isPoint = this.means.cells.passingEdge(literal.direction, literal.edges[bin + 1]) <= literal.edges[bin];
      const tp = positives.passing(literal, isPoint || bin === 0 ? bin : Math.min(bin + 1, literal.bins - 1));
      if (dive.score(tp, fp) <= toBeat) continue;
      fp = negatives.passing(literal, bin);
      const score = dive.score(tp, fp);
      if (score > toBeat) best = { literal, from: bin, to: bin, score };
    }
    return best;
  }

  private select(conditions: readonly Ranged[]): void {
    this.means.negatives.select(conditions);
    this.means.positives.select(conditions);
    this.dive.count(this.literals.length);
  }

  keyOf({ literal, to }: Binned): string {
    return `${literal.number} ${to}`;
  }

  bestFor(conditions: readonly Ranged[]): Binned | undefined {
    if (this.dive.spent()) return undefined;
    this.select(conditions);
    let best: Binned | undefined;
    for (const literal of this.literals) {
      if (conditions.some((condition) => condition.literal === literal)) continue;
      best = this.bestBin(literal, best?.score ?? -Infinity) ?? best;
    }
    return best;
  }

  /** Rules that no single swap improves, each better than the last, with room for each threshold to move into the next bin. */
  *proposals(size: number): Iterable<Ranged[]> {
    this.select([]);
    const singles = this.literals.flatMap((literal) => this.bestBin(literal, -Infinity) ?? []);
    singles.sort((a, b) => b.score - a.score);
    const swaps = new Swaps<Binned>(this, MOST_ROUNDS);
    let highest = -Infinity;
    for (let i = 0; i < STARTS && i * SPACING < singles.length; i++) {
      const start = singles[i * SPACING];
      let rule: ScoredRule<Binned> | undefined = { clauses: [[start]], score: start.score };
      for (let conditions = 1; conditions < size && rule; conditions++) rule = swaps.extended(rule);
      rule &&= swaps.swapped(rule);
      if (!rule || rule.score <= highest) continue;
      highest = rule.score;
      yield rule.clauses[0].map(widened);
    }
  }
}
