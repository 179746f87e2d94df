// Looks for good rules by swapping one condition at a time. Every bound is only as strong as the score to beat.
import { getOrCreate } from '../../../base/objects.js';
import type { FamilyDive } from '../../families.js';
import type { Literal } from './literals.js';
import type { Ranged, RowSet } from './row-sets.js';

/** A climb starts from each of this many of the best single conditions. */
const STARTS = 8;
/** Starts lie this far apart in the ranking, since its neighbours tend to be windows over one feature. */
const SPACING = 3;
const MOST_ROUNDS = 4;

interface Scored {
  readonly condition: Ranged;
  readonly score: number;
}

interface Summit {
  readonly conditions: readonly Ranged[];
  readonly score: number;
}

function widened({ literal, from, to }: Ranged): Ranged {
  return { literal, from: Math.max(0, from - 1), to: Math.min(literal.bins - 1, to + 1) };
}

export class Climb {
  /** Climbs often meet, so each step is kept. */
  private readonly steps = new Map<string, Scored | undefined>();

  constructor(
    private readonly literals: readonly Literal[],
    private readonly negatives: RowSet,
    private readonly positives: RowSet,
    private readonly dive: FamilyDive,
  ) {}

  /** The best bin of a literal, beside the selected conditions, if it scores above `least`. The score is an estimate. */
  private bestBin(literal: Literal, least: number): Scored | undefined {
    const { negatives, positives, dive } = this;
    let best: Scored | undefined;
    let fp = 0;
    for (let bin = literal.bins - 1; bin >= 0; bin--) {
      // Looser bins have at least as many false positives, which often settles a bin without a count.
      const toBeat = best?.score ?? least;
      if (dive.score(positives.size, fp) <= toBeat) break;
      if (dive.score(literal.positives[bin], fp) <= toBeat) continue;
      const isOneLevel = literal.edges[bin + 1] - literal.edges[bin] === 1;
      const tp = positives.passing(literal, isOneLevel || bin === 0 ? bin : Math.min(bin + 1, literal.bins - 1));
      if (dive.score(tp, fp) <= toBeat) continue;
      fp = negatives.passing(literal, bin);
      const score = dive.score(tp, fp);
      if (score > toBeat) best = { condition: { literal, from: bin, to: bin }, score };
    }
    return best;
  }

  private select(conditions: readonly Ranged[]): void {
    this.negatives.select(conditions);
    this.positives.select(conditions);
    this.dive.count(this.literals.length);
  }

  private bestToAdd(conditions: readonly Ranged[]): Scored | undefined {
    this.select(conditions);
    let best: Scored | undefined;
    for (const literal of this.literals) {
      if (conditions.some((condition) => condition.literal === literal)) continue;
      best = this.bestBin(literal, best?.score ?? -Infinity) ?? best;
    }
    return best;
  }

  /** Adds conditions up to the size, and then replaces the oldest by the best there is, until that changes nothing. */
  private from(start: Scored, size: number): Summit {
    let conditions = [start.condition];
    let { score } = start;
    let unchanged = 0;
    for (let step = 0; step < MOST_ROUNDS * size && unchanged < size && !this.dive.spent(); step++) {
      const dropped = conditions.length === size ? conditions[0] : undefined;
      const others = dropped ? conditions.slice(1) : conditions;
      const key = others
        .map(({ literal, to }) => `${literal.number} ${to}`)
        .sort()
        .join();
      const best = getOrCreate(this.steps, key, () => this.bestToAdd(others));
      if (!best) break;
      const added = best.condition;
      score = best.score;
      unchanged = added.literal === dropped?.literal && added.to === dropped.to ? unchanged + 1 : 0;
      conditions = [...others, added];
    }
    return { conditions, score };
  }

  /** Rules that no single swap improves, each better than the last, with room for each threshold to move into the next bin. */
  *summits(size: number): Iterable<Ranged[]> {
    this.select([]);
    const singles = this.literals.flatMap((literal) => this.bestBin(literal, -Infinity) ?? []);
    singles.sort((a, b) => b.score - a.score);
    this.steps.set('', singles[0]);
    let highest = -Infinity;
    for (let i = 0; i < STARTS && i * SPACING < singles.length; i++) {
      const { conditions, score } = this.from(singles[i * SPACING], size);
      if (conditions.length < size || score <= highest) continue;
      highest = score;
      yield conditions.map(widened);
    }
  }
}
