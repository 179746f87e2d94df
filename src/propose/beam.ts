// A quick search for rules. It adds the best condition to each of a few good rules, and then swaps one at a time.
import { getOrCreate } from '../base/objects.js';
import { groupsOf, Histogram, type Group } from './histogram.js';
import { SAMPLE_BINS, type SampledTerm } from './sampled.js';
import { SAME_SCORE, Swaps, type Conditions, type ScoredRule } from './swaps.js';
import { varied, type Task } from './task.js';

/** How many rules are extended: of one condition, and of more. */
const FIRST_BEAM = 3;
const LATER_BEAM = 2;
const SWAP_ROUNDS = 2;

/** A test of one term, with the score of the whole rule that it completes, and the gap around its threshold. */
export interface SampledCondition {
  readonly term: SampledTerm;
  readonly sign: number;
  readonly threshold: number;
  readonly score: number;
  readonly gap: number;
}

type Rule = ScoredRule<SampledCondition>;

/** Negative if `a` is the better: by its score, or else by its gap. */
const compare = (a: Pick<SampledCondition, 'score' | 'gap'>, b: Pick<SampledCondition, 'score' | 'gap'>): number =>
  Math.abs(a.score - b.score) > SAME_SCORE ? b.score - a.score : b.gap - a.gap;

const passes = ({ term, sign, threshold }: SampledCondition, row: number): boolean =>
  sign * term.values[row] >= sign * threshold;

export const holdsIn = (clauses: Rule['clauses'], row: number): boolean =>
  clauses.some((clause) => clause.every((condition) => passes(condition, row)));

/** The rows that one more condition of a clause decides, and the counts of those that other clauses have made true. */
interface Undecided {
  readonly groups: readonly Group[];
  readonly tp: number;
  readonly fp: number;
}

export class Beam implements Conditions<SampledCondition> {
  private readonly beams = new Map<number, Rule[]>();
  private readonly histogram = new Histogram();
  private readonly swaps = new Swaps<SampledCondition>(this, SWAP_ROUNDS);
  /** The best condition on each term alone, best first. */
  private readonly singles: SampledCondition[];

  constructor(readonly task: Task) {
    this.singles = this.conditionsFor([], []);
  }

  /** The terms, from the one that does best alone. */
  get ranking(): SampledTerm[] {
    return this.singles.map(({ term }) => term);
  }

  private bestCut(term: SampledTerm, { groups, tp, fp }: Undecided): SampledCondition | undefined {
    const { task } = this;
    const { bins, lows, highs } = term;
    const counts = this.histogram.of(bins, groups);
    let best: SampledCondition | undefined;
    for (const sign of [1, -1]) {
      // Bins are taken in from the end that passes. A cut lies between the last one taken and the next that holds any row.
      let found = tp;
      let wrong = fp;
      let last = -1;
      for (let step = 0; step < SAMPLE_BINS; step++) {
        const bin = sign > 0 ? SAMPLE_BINS - 1 - step : step;
        if (counts[2 * bin] + counts[2 * bin + 1] === 0) continue;
        const score = last >= 0 && counts[2 * last + 1] > 0 ? task.score(found, wrong) : -Infinity;
        if (score > -Infinity && score >= (best?.score ?? -Infinity) - SAME_SCORE) {
          const above = lows[Math.max(last, bin)];
          const below = highs[Math.min(last, bin)];
          const cut = { term, sign, threshold: (above + below) / 2, score, gap: above - below };
          if (cut.gap > 0 && (!best || compare(cut, best) < 0)) best = cut;
        }
        wrong += counts[2 * bin];
        found += counts[2 * bin + 1];
        last = bin;
      }
    }
    return best;
  }

  /** For each term, the best condition to put beside the `siblings`, in a clause that stands beside the `others`. */
  private conditionsFor(siblings: readonly SampledCondition[], others: Rule['clauses']): SampledCondition[] {
    const { task } = this;
    const taken = [0, 0];
    const rows = task.rows.filter((row) => {
      if (!holdsIn(others, row)) return siblings.every((condition) => passes(condition, row));
      taken[task.labels[row]] += task.weights[row];
      return false;
    });
    const undecided = { groups: groupsOf(rows, task), tp: taken[1], fp: taken[0] };
    return task.terms.flatMap((term) => this.bestCut(term, undecided) ?? []).sort(compare);
  }

  keyOf({ term, sign, threshold }: SampledCondition): string {
    return `${term.text} ${sign} ${threshold}`;
  }

  bestFor(siblings: readonly SampledCondition[], others: Rule['clauses']): SampledCondition | undefined {
    return this.conditionsFor(siblings, others).at(0);
  }

  private extended(rule: Rule): Rule | undefined {
    const longer = this.swaps.extended(rule);
    return longer && this.swaps.swapped(longer);
  }

  /** Good rules of one clause with at most this many conditions, best first. */
  private beam(conditions: number): Rule[] {
    return getOrCreate(this.beams, conditions, () => {
      if (conditions === 1)
        return varied(this.singles, ({ term }) => term, FIRST_BEAM).map((first) => ({
          clauses: [[first]],
          score: first.score,
        }));
      const shorter = this.beam(conditions - 1);
      const longer = shorter.map((rule) => better(rule, this.extended(rule))).sort((a, b) => b.score - a.score);
      const distinct = longer.filter((rule, i) => i === 0 || rule.score < longer[i - 1].score - SAME_SCORE);
      return [better(shorter[0], distinct[0]), ...distinct.slice(1, LATER_BEAM)];
    });
  }

  /** Undefined if no term varies over the rows. */
  find(clauseCount: number, conditions: number): Rule | undefined {
    if (this.singles.length === 0) return undefined;
    let [rule] = this.beam(conditions);
    for (let clause = 1; clause < clauseCount; clause++) {
      let grown: Rule | undefined = { ...rule, clauses: [...rule.clauses, []] };
      for (let condition = 0; condition < conditions && grown; condition++) {
        grown = this.extended(grown);
        rule = better(rule, grown);
      }
    }
    return rule;
  }
}

/** The larger rule must gain something. */
const better = (smaller: Rule, larger: Rule | undefined): Rule =>
  larger && larger.score > smaller.score + SAME_SCORE ? larger : smaller;
