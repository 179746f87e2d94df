// Chooses the few terms that together tell best whether an example is positive, by real AdaBoost on a sample. Each is
// chosen for what the earlier ones get wrong. Features that say the same would otherwise outvote the rest, and the hard
// negatives would then lack the false positives of good rules.
import { NEGATIVES, POSITIVES } from '../../kernel/tables.js';

/** A term's values are cut at this many limits, so a rank is one of one more. */
export const LIMITS = 16;
export const STUMPS = 4;
/** This share is added to that of each rank, so that one with few examples gets moderate odds. */
const SMOOTHING = 1e-3;

/** For each side, the rank of each example in the sample. */
export type SampleRanks = readonly Uint8Array[];

export interface Stump {
  readonly term: number;
  /** The log odds of being a positive that it gives each rank. */
  readonly odds: Float64Array;
}

/** The share of the weight that each rank holds. */
function sharesOf(ranks: Uint8Array, weights: Float64Array): Float64Array {
  const sums = new Float64Array(LIMITS + 1);
  for (let i = 0; i < ranks.length; i++) sums[ranks[i]] += weights[i];
  const all = sums.reduce((a, b) => a + b);
  return sums.map((sum) => sum / (all || 1));
}

/** The greatest difference between the shares of the two sides that lie below one limit. */
function gapOf(shares: readonly Float64Array[]): number {
  let difference = 0;
  let gap = 0;
  for (let rank = 0; rank <= LIMITS; rank++) {
    difference += shares[POSITIVES][rank] - shares[NEGATIVES][rank];
    gap = Math.max(gap, Math.abs(difference));
  }
  return gap;
}

export function stumpsAmong(terms: readonly SampleRanks[]): Stump[] {
  let weights = terms[0].map((ranks) => new Float64Array(ranks.length).fill(1));
  const stumps: Stump[] = [];
  while (stumps.length < STUMPS) {
    const shares = terms.map((sides) => sides.map((ranks, side) => sharesOf(ranks, weights[side])));
    const gaps = shares.map(gapOf);
    const term = gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b)));
    const [negatives, positives] = shares[term];
    const odds = positives.map((share, rank) => Math.log((share + SMOOTHING) / (negatives[rank] + SMOOTHING)));
    stumps.push({ term, odds });
    weights = weights.map((ofSide, side) => {
      const step = side === POSITIVES ? -0.5 : 0.5;
      return ofSide.map((weight, i) => weight * Math.exp(step * odds[terms[term][side][i]]));
    });
  }
  return stumps;
}
