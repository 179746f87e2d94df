// Rules out all clauses of one size that have a given condition. They are far too many for a reason each, so their cases
// are unfolded here, in a fixed way. A *family* has some chosen conditions, each with a range of bins, and takes the rest
// from a list of candidates. Only two facts are used:
//
// - A further condition can only drop rows. So a family has at most the positives that pass its loosest bins.
// - Conditions together exclude at most the sum of the negatives that each excludes alone.
import { firstWhere } from '../../base/bisect.js';
import { NEGATIVE, POSITIVE } from '../corners.js';
import type { Claim } from '../part.js';
import type { RuleCounters } from './counters.js';
import { ExactClause } from './exact.js';
import { Rows } from './rows.js';
import { halvesOf, type ClauseTables, type Literal, type Span } from './tables.js';
/** The true positives that a family may have are taken in this many bands. */
const BANDS = 6;
/** While several conditions are missing, a chosen one is halved first if it has more than this share of its bins. */
const WIDEST_SHARE = 0.2;

/** A candidate, with what it can do for a clause whose true positives lie in each band. */
interface Rated extends Span {
  /** The strictest bin that keeps the band's positives. All rows pass the first bin, so there is one. */
  readonly bins: number[];
  /** The negatives that this bin excludes. */
  readonly gains: number[];
}

const whole = (literal: Literal): Span => ({ literal, from: 0, to: literal.bins.length - 1 });

/** The sum of the greatest `count` of some gains. */
function greatestSum(gains: readonly number[], count: number): number {
  const greatest = new Array<number>(count).fill(-Infinity);
  for (const gain of gains) {
    let place = count;
    while (place > 0 && gain > greatest[place - 1]) place--;
    if (place === count) continue;
    greatest.copyWithin(place + 1, place);
    greatest[place] = gain;
  }
  return greatest.reduce((sum, gain) => sum + gain, 0);
}

export class Clauses {
  private readonly exact: ExactClause;
  private readonly all: Rows[];
  private readonly positives: Rows;
  private readonly negatives: Rows;

  constructor(
    private readonly claim: Claim,
    tables: ClauseTables,
    counters: RuleCounters,
  ) {
    this.exact = new ExactClause(claim, tables, counters);
    this.all = [NEGATIVE, POSITIVE].map((side) => new Rows(tables, side));
    this.negatives = new Rows(tables, NEGATIVE);
    this.positives = new Rows(tables, POSITIVE);
  }

  areRuledOut(first: Literal, others: readonly Literal[]): boolean {
    return this.rulesOut([whole(first)], others.map(whole), this.tpNeeded(0));
  }

  /** The fewest true positives that beat the claim beside these false ones. */
  private tpNeeded(fp: number): number {
    const { fpLimits } = this.claim;
    return firstWhere(fpLimits.length, (tp) => fpLimits[tp] >= fp);
  }

  /** Whether no clause of a family beats the claim. Those with fewer than `least` true positives are known not to. */
  private rulesOut(chosen: readonly Span[], candidates: readonly Span[], least: number): boolean {
    const { claim, positives, negatives } = this;
    const missing = claim.size - chosen.length;
    if (candidates.length < missing) return true;
    if (missing === 0) return this.exact.rulesOut(chosen);
    chosen.forEach(({ literal, from }, i) => positives.narrow(i === 0 ? this.all[POSITIVE] : positives, literal, from));
    if (positives.size < least) return true;
    chosen.forEach(({ literal, to }, i) =>
      negatives.narrow(i === 0 ? this.all[NEGATIVE] : negatives, literal, literal.passingAll[to]),
    );

    const widest = chosen.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
    const width = widest.to - widest.from + 1;
    // If the chosen conditions may be enough by themselves, no candidate can be ruled out yet.
    if (width > 1 && claim.mayBeBeaten(positives.size, negatives.size))
      return this.halve(chosen, widest, candidates, least);
    if (missing === 1) {
      const left = candidates.flatMap((candidate) => this.asLast(candidate, least) ?? []);
      if (width > 1) return this.halve(chosen, widest, left, least);
      return left.every((last) => this.exact.rulesOut([...chosen, last]));
    }

    const bands = this.bandsFrom(least);
    const rated = candidates.map((candidate) => this.rate(candidate, bands));
    const needs = bands.map(({ most }) => negatives.size - claim.fpLimits[most]);
    if (width <= Math.max(1, WIDEST_SHARE * widest.literal.bins.length))
      return this.extend(chosen, rated, bands, needs);
    const { left, lowestBand } = useful(rated, needs, missing);
    return lowestBand < 0 || this.halve(chosen, widest, left, bands[lowestBand].least);
  }

  private halve(chosen: readonly Span[], span: Span, candidates: readonly Span[], least: number): boolean {
    return halvesOf(span).every((half) => this.rulesOut(chosen.with(chosen.indexOf(span), half), candidates, least));
  }

  /** Goes through the clauses by the first candidate that they have. The strongest come first, so the rest fall soon. */
  private extend(
    chosen: readonly Span[],
    all: readonly Rated[],
    bands: readonly Band[],
    needs: readonly number[],
  ): boolean {
    const missing = this.claim.size - chosen.length;
    const strengthOf = ({ gains }: Rated): number => Math.max(...gains.map((gain, b) => gain / Math.max(1, needs[b])));
    const ranked = useful(all, needs, missing).left.map((candidate) => ({
      candidate,
      strength: strengthOf(candidate),
    }));
    const sorted = ranked.sort((a, b) => b.strength - a.strength).map(({ candidate }) => candidate);
    return sorted.every(({ literal, bins, gains }, i) => {
      const stillNeeded = needs.map((need, band) => need - gains[band]);
      const { left, lowestBand } = useful(sorted.slice(i + 1), stillNeeded, missing - 1);
      if (lowestBand < 0) return true;
      return this.rulesOut([...chosen, { literal, from: 0, to: bins[lowestBand] }], left, bands[lowestBand].least);
    });
  }

  /** Bands that hold the true positives from those of the chosen conditions down to `least`. */
  private bandsFrom(least: number): Band[] {
    const width = Math.ceil((this.positives.size - least + 1) / BANDS);
    const bands: Band[] = [];
    for (let most = this.positives.size; most >= least; most -= width)
      bands.push({ least: Math.max(least, most - width + 1), most });
    return bands;
  }

  /** A clause that keeps some positives has no condition that keeps fewer by itself. */
  private rate({ literal, to }: Span, bands: readonly Band[]): Rated {
    const { positives, negatives } = this;
    const bins: number[] = [];
    const gains: number[] = [];
    let bin = 0;
    let gain = 0;
    for (const { least } of bands) {
      const before = bin;
      bin += firstWhere(to - bin, (i) => !positives.keeps(literal, before + i + 1, least));
      if (bin > before || gains.length === 0)
        gain = negatives.size - negatives.passing(literal, literal.passingAll[bin]);
      bins.push(bin);
      gains.push(gain);
    }
    return { literal, from: 0, to, bins, gains };
  }

  /**
   * A last condition without the bins that are too strict, if any is left. The false positives of a bin call for some true
   * ones. Looser bins have no fewer false ones, so all that lack those true ones are ruled out at once.
   */
  private asLast({ literal, to }: Span, least: number): Span | undefined {
    const { positives, negatives } = this;
    const fpLimit = this.claim.fpLimits[positives.size];
    let bin = to;
    while (bin >= 0) {
      const fp = negatives.passing(literal, literal.passingAll[bin], fpLimit);
      if (fp > fpLimit) return undefined;
      const needed = Math.max(least, this.tpNeeded(fp));
      if (positives.keeps(literal, bin, needed)) return { literal, from: 0, to: bin };
      bin = firstWhere(bin, (looser) => !positives.keeps(literal, looser, needed)) - 1;
    }
    return undefined;
  }
}

/** The clauses with from `least` to `most` true positives. */
interface Band {
  readonly least: number;
  readonly most: number;
}

/**
 * The candidates that can be among `count` which exclude as many negatives as some band needs, each cut down to the bins
 * with which it can. `lowestBand` is the last band in which any can, or −1.
 */
function useful(
  rated: readonly Rated[],
  needs: readonly number[],
  count: number,
): { left: Rated[]; lowestBand: number } {
  const shortfalls = needs.map((need, band) => {
    const gains = rated.map((candidate) => candidate.gains[band]);
    return greatestSum(gains, count) < need ? Infinity : need - greatestSum(gains, count - 1);
  });
  const left = rated.flatMap((candidate) => {
    const band = shortfalls.findLastIndex((shortfall, b) => candidate.gains[b] >= shortfall);
    return band < 0 ? [] : { ...candidate, to: candidate.bins[band] };
  });
  return { left, lowestBand: shortfalls.findLastIndex(Number.isFinite) };
}
