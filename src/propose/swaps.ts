// The one way in which good rules are found without a proof: add the best condition, and then swap one at a time. The
// search uses it to get a score to beat, and --auto to compare kinds of program. They differ in how a condition is scored.
import { getOrCreate } from '../base/objects.js';

/** A condition, with the score of the whole rule that it completes. */
export interface Scored {
  readonly score: number;
}

export interface ScoredRule<Condition> extends Scored {
  readonly clauses: readonly (readonly Condition[])[];
}

export interface Conditions<Condition> {
  /** The same for conditions that test the same. */
  keyOf(condition: Condition): string;
  /** The best condition to put beside the `siblings`, in a clause that stands beside the `others`. */
  bestFor(siblings: readonly Condition[], others: ScoredRule<Condition>['clauses']): Condition | undefined;
}

/** Scores may be sums of weights, so two that are equal can differ by rounding. */
export const SAME_SCORE = 1e-12;

export class Swaps<Condition extends Scored> {
  /** Searches often come back to the same place in the same rule. */
  private readonly bestByPlace = new Map<string, Condition | undefined>();

  constructor(
    private readonly conditions: Conditions<Condition>,
    /** How often each condition of a rule may be swapped. */
    private readonly rounds: number,
  ) {}

  private bestFor(siblings: readonly Condition[], others: ScoredRule<Condition>['clauses']): Condition | undefined {
    const { conditions } = this;
    const keys = [siblings, ...others].map((clause) => clause.map((each) => conditions.keyOf(each)).sort());
    return getOrCreate(this.bestByPlace, JSON.stringify(keys), () => conditions.bestFor(siblings, others));
  }

  /** The rule with the best further condition in its last clause, if there is any. */
  extended({ clauses }: ScoredRule<Condition>): ScoredRule<Condition> | undefined {
    const last = clauses.at(-1)!;
    const best = this.bestFor(last, clauses.slice(0, -1));
    return best && { clauses: clauses.with(-1, [...last, best]), score: best.score };
  }

  /** Replaces each condition in turn by the best one for its place, until that gains nothing. */
  swapped(start: ScoredRule<Condition>): ScoredRule<Condition> {
    let rule = start;
    const places = start.clauses.flatMap((clause, q) => clause.map((_, i) => [q, i]));
    // The last condition has just been chosen.
    let settled = 1;
    for (let turn = 0; turn < this.rounds * places.length && settled < places.length; turn++) {
      const [q, i] = places[turn % places.length];
      const { clauses } = rule;
      const best = this.bestFor(clauses[q].toSpliced(i, 1), clauses.toSpliced(q, 1));
      settled = best && best.score > rule.score + SAME_SCORE ? 1 : settled + 1;
      if (best && best.score >= rule.score - SAME_SCORE)
        rule = { clauses: clauses.with(q, clauses[q].with(i, best)), score: best.score };
    }
    return rule;
  }
}
