// Bounds for the places where halving the decays of `fold(a*acc + b*x + c)` never ends. A fan's bound lets each undecided
// frame take the side that suits it. These bounds use the order in which a threshold must take them.
import { trajectoryOf } from '../../../data/dataset.js';
import { bestCounts, type Group } from '../../../objective/groups.js';
import type { Bound } from '../../bound.js';
import type { Goal } from '../../space.js';
import { ROUNDING, type Averages, type Decays } from './averages/enclosures.js';
import { bestCut, type Undecided } from './averages/rows.js';

export const HISTORIES: Bound = {
  name: 'histories',
  appliesTo: 'a moving average of one feature, where halving its decay meets ties',
};

/** Comparing histories is given up after this many values, for each frame of the data and in any case. */
const EFFORT_PER_FRAME = 8;
const LEAST_EFFORT = 200_000;
/** Comparing one history with another, in a sort, takes about this many values in all. */
const EFFORT_PER_HISTORY = 16;

/** A frame and those before it in its trajectory. */
interface History {
  readonly frame: number;
  readonly length: number;
  readonly isPositive: boolean;
}

function historiesOf({ data, frames, positives }: Averages, { rows }: Undecided): History[] {
  return rows.map((row) => {
    const frame = frames[row];
    return { frame, length: frame - data.starts[trajectoryOf(data, frame)] + 1, isPositive: row < positives };
  });
}

/**
 * A frame's average is (1 − a) · Σ aᵏ · x[k], where x is its history, read backwards and repeated for ever. So equal
 * histories have equal averages. For a small decay, the first value in which two histories differ decides their order.
 */
class HistoryOrder {
  /** The smallest of the differences that have decided a comparison. */
  leastDifference = Infinity;

  constructor(
    private readonly values: Float64Array,
    private readonly isDecayNegative: boolean,
    public effortLeft: number,
  ) {}

  compare(a: History, b: History): number {
    // Two repeating sequences that agree for as long as both their periods together agree for ever.
    for (let lag = 0; lag < a.length + b.length && this.effortLeft > 0; lag++) {
      this.effortLeft--;
      const difference = this.values[a.frame - (lag % a.length)] - this.values[b.frame - (lag % b.length)];
      if (difference === 0) continue;
      this.leastDifference = Math.min(this.leastDifference, Math.abs(difference));
      return this.isDecayNegative && lag % 2 === 1 ? -difference : difference;
    }
    return 0;
  }
}

function spanOf(values: Float64Array): number {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  return most - least;
}

/** Whether the histories of the undecided frames rule a fan out. `values` is the feature, and `sign` that of its weight. */
export function isRuledOutByHistories(
  averages: Averages,
  undecided: Undecided,
  { values, sign, decay }: { values: Float64Array; sign: number; decay: number },
  goal: Goal,
): boolean {
  const order = new HistoryOrder(values, decay < 0, LEAST_EFFORT + EFFORT_PER_FRAME * values.length);
  // At a decay of −1 there is no average, and different lengths of one history predict differently.
  if (decay === -1 || EFFORT_PER_HISTORY * undecided.rows.length > order.effortLeft) return false;
  const histories = historiesOf(averages, undecided).sort((a, b) => sign * order.compare(b, a));
  order.leastDifference = Infinity;
  const groups: { -readonly [K in keyof Group]: number }[] = [];
  for (const [i, history] of histories.entries()) {
    if (i === 0 || order.compare(histories[i - 1], history) !== 0) groups.push({ positives: 0, negatives: 0 });
    groups.at(-1)![history.isPositive ? 'positives' : 'negatives']++;
  }
  if (order.effortLeft <= 0) return false;

  let { tp, fp } = undecided;
  const size = Math.abs(decay);
  const mostFromLaterValues = (size / (1 - size)) * spanOf(values) * (1 + ROUNDING);
  if (!(order.leastDifference > mostFromLaterValues)) {
    const best = bestCounts(groups, (more, wrong) => goal.score(tp + more, fp + wrong));
    return !goal.wants(tp + best.tp, fp + best.fp);
  }
  for (const { positives, negatives } of [{ positives: 0, negatives: 0 }, ...groups]) {
    tp += positives;
    fp += negatives;
    if (goal.wants(tp, fp)) return false;
  }
  return true;
}

/** Whether all the undecided frames stand second, fourth, and so on, in their trajectories. */
export function areAllEven({ data, frames }: Averages, { rows }: Undecided): boolean {
  return rows.every((row) => (frames[row] - data.starts[trajectoryOf(data, frames[row])]) % 2 === 1);
}

/**
 * As the decay nears −1, the average of every second frame grows without limit. But times 1 + a it stays finite, and one
 * threshold on that decides them all. It is (1 + a)·x + D / H, where H = 1 + a² + a⁴ + … has half a term for each frame.
 * The averages must have been enclosed undivided, for decays that end at −1.
 */
export function isRuledOutNearMinusOne(
  averages: Averages,
  undecided: Undecided,
  { sign, decays }: { sign: number; decays: Decays },
  goal: Goal,
): boolean {
  const [{ values, lows, highs, centre }] = averages.terms;
  const keys: Record<'positives' | 'negatives', number[]> = { positives: [], negatives: [] };
  for (const [i, { frame, length, isPositive }] of historiesOf(averages, undecided).entries()) {
    const row = undecided.rows[i];
    const level = values[frame] - centre;
    const side = isPositive ? 1 : -1;
    const deviation = sign * ((side * sign > 0 ? highs : lows)[row] - level);
    const most = length / 2;
    // No term of H is less than its last, and Bernoulli's inequality bounds that. The first is 1.
    const least = Math.max(1, most * (1 - length * (1 + decays[0])));
    const ratio = deviation / (side * deviation > 0 ? least : most);
    const faded = side * Math.max(0, side * sign * level) * (1 + decays[0]);
    const slack = ROUNDING * (Math.abs(ratio) + Math.abs(level));
    keys[isPositive ? 'positives' : 'negatives'].push(ratio + faded + side * slack);
  }
  const { tp, fp } = bestCut(keys.positives, keys.negatives, undecided, goal.score);
  return !goal.wants(tp, fp);
}
