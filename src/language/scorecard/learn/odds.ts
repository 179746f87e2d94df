// Calibrates a card. The loss weighs rare classes more, and averaging narrows the totals, so the odds are fitted afresh, with
// each example counted once.
import { sumOf } from '../../../base/numbers.js';
import { weightOfClasses } from '../../../propose/sample.js';
import type { Odds } from '../card.js';
import type { Scored } from './cut.js';
import { minimise, squaredLength, triangle, type Expansion } from './newton.js';

/** Keeps the odds finite where the totals say nothing. */
const LEAST_SLOPE = 1e-3;
const RIDGE = 1e-6;

/** The loss at a slope, and at an offset for each class but the last. */
function expansionAt({ classes, weights, points }: Scored, doubts: readonly number[], x: readonly number[]): Expansion {
  const count = points.length;
  const gradient = x.map((each) => RIDGE * each);
  const hessian = triangle(count, (i, j) => (i === j ? RIDGE : 0));
  const chances = new Float64Array(count);
  let value = (RIDGE * squaredLength(x)) / 2;
  for (let row = 0; row < classes.length; row++) {
    const weight = weights[row];
    const logOddsOf = (k: number): number => x[0] * points[k][row] + (k < count - 1 ? x[k + 1] : 0);
    let highest = -Infinity;
    for (let k = 0; k < count; k++) highest = Math.max(highest, logOddsOf(k));
    let sum = 0;
    let expected = 0;
    for (let k = 0; k < count; k++) {
      chances[k] = Math.exp(logOddsOf(k) - highest);
      sum += chances[k];
      expected += chances[k] * points[k][row];
    }
    const all = highest + Math.log(sum);
    const doubt = doubts[classes[row]];
    for (let k = 0; k < count; k++) {
      const chance = chances[k] / sum;
      const target = k === classes[row] ? 1 - doubt : doubt / (count - 1);
      const deviation = points[k][row] - expected / sum;
      value += weight * target * (all - logOddsOf(k));
      gradient[0] += weight * (chance - target) * points[k][row];
      hessian[0][0] += weight * chance * deviation * deviation;
      if (k === count - 1) continue;
      gradient[k + 1] += weight * (chance - target);
      hessian[k + 1][0] += weight * chance * deviation;
      hessian[k + 1][k + 1] += weight * chance;
      for (let j = 0; j <= k; j++) hessian[k + 1][j + 1] -= (weight * chance * chances[j]) / sum;
    }
  }
  return { value, gradient, hessian: () => hessian };
}

/**
 * For each class, the points at which all are equally likely, and the points that double the odds. As in Platt's scaling,
 * a label of a class with n examples is doubted by 1 / (n + 2), so that few examples never give certainty.
 */
export function oddsOf(scored: Scored, scale: number, starts: readonly number[]): Odds {
  const doubts = weightOfClasses(scored).map((size) => 1 / (size + 2));
  const first = [scale, ...starts.slice(0, -1).map((start) => scale * (start - starts.at(-1)!))];
  const { x } = minimise((at) => expansionAt(scored, doubts, at), first, 1e-5 * sumOf(scored.weights));
  const slope = Math.max(LEAST_SLOPE, x[0]);
  const even = [...x.slice(1), 0].map((offset) => -offset / slope);
  return { even, doubling: Number((Math.LN2 / slope).toPrecision(3)) };
}
