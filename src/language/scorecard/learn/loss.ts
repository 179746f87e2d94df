// The loss that a card's lines and points are chosen by. It is logistic, or multinomial with several classes, and has a
// ridge. It is smooth, and so carries over to new data better than a count of errors does.
import { sumOf } from '../../../base/numbers.js';
import { weightOfClasses, type Rows } from '../../../propose/sample.js';
import { squaredLength, type Expansion } from './newton.js';

/** The ridge on a column's offset. It is too weak to matter, but makes the loss strictly convex in every direction. */
export const OFFSET_RIDGE = 1e-4;

/** The rows of a sample as the loss weighs them. One with the weight 0 is held out. */
export interface LossRows extends Rows {
  /** Each line's weight in log-odds costs half of this times its square. */
  readonly ridge: number;
  /** With two classes, only the first has points. */
  readonly columns: number;
}

export const columnsFor = (classCount: number): number => (classCount === 2 ? 1 : classCount);

/** A class is weighted by its frequency to the power −½, so that a rare one is heard but does not take over. */
export function lossRowsOf(rows: Rows, ridge: number, isTraining: (row: number) => boolean = () => true): LossRows {
  const { examples, classes, classCount } = rows;
  const training = [...classes.keys()].filter(isTraining);
  const roots = weightOfClasses(rows, training).map(Math.sqrt);
  const perRoot = training.length / sumOf(roots);
  const weights = new Float64Array(classes.length);
  for (const row of training) weights[row] = (perRoot * rows.weights[row]) / roots[classes[row]];

  return { examples, classes, classCount, weights, ridge, columns: columnsFor(classCount) };
}

/** For each row, the logarithm of the summed odds of all classes but one. `logOdds` has those of each column. */
export function rivalsOf(logOdds: readonly ArrayLike<number>[], column: number): Float64Array {
  const others = logOdds.toSpliced(column, 1);
  const rivals = new Float64Array(logOdds[0].length);
  if (others.length === 0) return rivals;
  for (let row = 0; row < rivals.length; row++) {
    let highest = -Infinity;
    for (const other of others) highest = Math.max(highest, other[row]);
    let odds = 0;
    for (const other of others) odds += Math.exp(other[row] - highest);
    rivals[row] = highest + Math.log(odds);
  }
  return rivals;
}

/**
 * The loss of telling one column's class from all others, where `leads` has its log-odds against them. While the other
 * columns stay as they are, this differs from the whole loss by a constant. It also fills in the first and the second
 * derivative at each row.
 */
export function lossOfColumn(
  { classes, weights }: LossRows,
  column: number,
  leads: Float64Array,
  slopes: Float32Array | Float64Array,
  bends: Float32Array | Float64Array,
): number {
  let loss = 0;
  for (let row = 0; row < weights.length; row++) {
    const weight = weights[row];
    if (weight === 0) continue;
    const lead = leads[row];
    const odds = Math.exp(-Math.abs(lead));
    const likelier = 1 / (1 + odds);
    const isOwn = classes[row] === column ? 1 : 0;
    loss += weight * (Math.max(0, lead) - isOwn * lead + Math.log(1 + odds));
    slopes[row] = weight * ((lead >= 0 ? likelier : odds * likelier) - isOwn);
    bends[row] = weight * odds * likelier * likelier;
  }
  return loss;
}

/** The whole loss, without its ridge. */
export function lossOfAll({ classes, weights }: LossRows, logOdds: readonly ArrayLike<number>[]): number {
  const rivals = rivalsOf(logOdds, 0);
  let loss = 0;
  for (let row = 0; row < weights.length; row++) {
    const first = logOdds[0][row];
    const all = Math.max(first, rivals[row]) + Math.log(1 + Math.exp(-Math.abs(first - rivals[row])));
    const own = classes[row] < logOdds.length ? logOdds[classes[row]][row] : 0;
    loss += weights[row] * (all - own);
  }
  return loss;
}

/** What a column's numbers cost. The first is its offset, and each of the others has this ridge. */
export const penaltyOf = ([offset, ...others]: readonly number[], ridge: number): number =>
  (OFFSET_RIDGE * offset ** 2 + ridge * squaredLength(others)) / 2;

/** Adds the ridge to a column's loss. The two functions give the gradient and the Hessian without it. */
export function withRidge(
  loss: number,
  x: readonly number[],
  ridge: number,
  slopeOf: (line: number) => number,
  bendsOf: () => number[][],
): Expansion {
  const ridgeOf = (i: number): number => (i === 0 ? OFFSET_RIDGE : ridge);
  return {
    value: loss + penaltyOf(x, ridge),
    gradient: x.map((each, i) => slopeOf(i) + ridgeOf(i) * each),
    hessian: () => bendsOf().map((row, i) => row.with(i, row[i] + ridgeOf(i))),
  };
}
