// What a scorecard means. Each line gives some points, and their total is compared with a cut, or with those of other classes.
import {
  frameCount,
  trajectoryCount,
  valuesOf,
  type FeatureName,
  type Trajectories,
  type Unit,
} from '../../data/dataset.js';
import { summaryValues, type Summary } from '../../terms/term.js';

/** It gives nothing up to `from`, all its points from `to` on, and a proportion between. */
export interface Line {
  readonly term: FeatureName;
  /** Only for the reader. */
  readonly unit?: string;
  readonly from: number;
  readonly to: number;
  /** One number, or one for each class. */
  readonly points: readonly number[];
}

/** The totals at which all answers are equally likely, and the further points that double the odds of one. */
export interface Odds {
  readonly even: readonly number[];
  readonly doubling: number;
}

export type Card = {
  readonly unit: Unit;
  readonly lines: readonly Line[];
  /** The window over which the points are averaged. */
  readonly smoothing?: Required<Summary>;
  readonly odds?: Odds;
} & (
  | { readonly cut: number; readonly classes?: undefined }
  | { readonly classes: readonly string[]; readonly starts: readonly number[] }
);

/** The share of its points that a line gives at this value. */
export function shareAt(x: number, from: number, to: number): number {
  if (x >= to) return 1;
  return x <= from ? 0 : (x - from) / (to - from);
}

export function sharesOf({ term, from, to }: Omit<Line, 'points'>, data: Trajectories): Float64Array {
  const values = valuesOf(data, term);
  const shares = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) shares[i] = shareAt(values[i], from, to);
  return shares;
}

export function addScaled(sums: Float64Array, factor: number, values: Float64Array): Float64Array {
  for (let i = 0; i < sums.length; i++) sums[i] += factor * values[i];
  return sums;
}

/** For each column, the points of each example. They are added from the first line down, as exported code adds them. */
export function pointsOf(lines: readonly Line[], columns: number, unit: Unit, data: Trajectories): Float64Array[] {
  const examples = unit === 'frame' ? frameCount(data) : trajectoryCount(data);
  const sums = Array.from({ length: columns }, () => new Float64Array(examples));
  for (const line of lines) {
    const shares = sharesOf(line, data);
    for (const [column, points] of line.points.entries()) addScaled(sums[column], points, shares);
  }
  return sums;
}

/** For each column, the total of each example. */
export function totalsOf(card: Card, data: Trajectories): Float64Array[] {
  const sums = pointsOf(card.lines, card.classes?.length ?? 1, card.unit, data);
  const averaged = sums.map((values) => summaryValues(card.smoothing ?? {}, values, data));
  return card.classes ? averaged.map((values, k) => values.map((x) => x + card.starts[k])) : averaged;
}

/** How far the total is above the cut, or for each class but the last, above the totals of all later ones. */
export function marginsOf(card: Card, data: Trajectories): Float64Array[] {
  const totals = totalsOf(card, data);
  if (!card.classes) return [totals[0].map((total) => total - card.cut)];
  const highest = totals.pop()!;
  for (const own of totals.toReversed()) {
    for (let i = 0; i < own.length; i++) {
      const total = own[i];
      own[i] = total - highest[i];
      highest[i] = Math.max(highest[i], total);
    }
  }
  return totals;
}

export function predictionsOf(card: Card, data: Trajectories): Uint8Array {
  const margins = marginsOf(card, data);
  const predictions = new Uint8Array(margins[0].length);
  if (!card.classes) return predictions.map((_, i) => Number(margins[0][i] >= 0));
  return predictions.map((_, i) => {
    const first = margins.findIndex((ofClass) => ofClass[i] >= 0);
    return first < 0 ? margins.length : first;
  });
}

export function probabilitiesOf(card: Card, { even, doubling }: Odds, data: Trajectories): Float64Array[] {
  const doublings = totalsOf(card, data).map((totals, k) => totals.map((total) => (total - even[k]) / doubling));
  if (!card.classes) return [doublings[0].map((x) => 1 / (1 + 2 ** -x))];
  const highest = doublings.reduce((a, b) => a.map((x, i) => Math.max(x, b[i])));
  const odds = doublings.map((ofClass) => ofClass.map((x, i) => 2 ** (x - highest[i])));
  const sums = odds.reduce<Float64Array>(
    (sum, ofClass) => addScaled(sum, 1, ofClass),
    new Float64Array(highest.length),
  );
  return odds.map((ofClass) => ofClass.map((x, i) => x / sums[i]));
}
