// How much a sample can support. The frames of one bout say much the same, and a card that trusts each as much as an independent
// example learns that bout by heart.
import { classSizes } from '../../../data/classes.js';
import type { Lesson } from '../../learner.js';
import { clamp } from '../../tokens.js';
import { squaredLength } from './newton.js';

/** The ridge for each row where the rows are independent, and the most where they are not. */
const RIDGE_OF_A_ROW = { lo: 1 / 16_000, hi: 1 / 100 };
/** With fewer independent cases than this, a steep line fits some gap by chance. Fewer rows also get the ridge of so many. */
const FEW_CASES = 1000;
const STEPS_FOR_FEW_CASES = 3;
/** A regression is usually allowed one weight for each five to ten events. */
const BOUTS_FOR_A_LINE = 5;

export interface Evidence {
  readonly ridge: number;
  /** A line must span at least so many steps from knot to knot. */
  readonly steps: number;
  /** How many lines the bouts are enough for. */
  readonly lines: number;
}

export function evidenceIn({ sample, unit, isInTime }: Lesson, without?: number): Evidence {
  const classes = sample.classes.filter((_, row) => sample.folds[row] !== without);
  const { length } = classes;
  const hasBouts = unit === 'frame' && isInTime;
  const runs = classes.filter((k, row) => k !== classes[row - 1]).length;
  const shares = classSizes(classes, sample.classCount).map((size) => size / length);
  // This is how much longer the runs of one class are than those of shuffled rows would be.
  const redundancy = hasBouts ? (1 + length * (1 - squaredLength(shares))) / runs : 1;
  const ridge = length * clamp(RIDGE_OF_A_ROW.lo * redundancy ** 2, RIDGE_OF_A_ROW);
  return {
    ridge: Math.max(FEW_CASES * RIDGE_OF_A_ROW.lo, ridge),
    steps: (hasBouts ? runs : length) < FEW_CASES ? STEPS_FOR_FEW_CASES : 1,
    // Each bout has a run before or after it.
    lines: hasBouts ? Math.max(1, Math.floor(runs / 2 / BOUTS_FOR_A_LINE)) : Infinity,
  };
}
