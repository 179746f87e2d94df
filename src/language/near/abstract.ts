import type { Trajectories } from '../../data/dataset.js';
import { add, hull, multiply, nonNegative, point, power, rounded, type Range } from '../../domain/range.js';
import { coefficientsOf, type Box } from './boxes.js';
import { isResidual } from './copies.js';
import { Evaluation, type Arithmetic } from './evaluation.js';
import type { Monomial, Sketch } from './sketch.js';

const ZERO = point(0);

/** The interval semantics. What it gives for a frame holds for every program in the box. */
export function evaluationOf(
  sketch: Sketch,
  constants: Box,
  data: Trajectories,
  scales: readonly number[],
): Evaluation<Range> {
  const box = coefficientsOf(sketch, constants, scales);

  function coefficient({ slot, features }: Monomial, frame: number): Range {
    if (features.length === 0) return box[slot];
    let size = 1;
    let negative = false;
    let exact = true;
    for (const feature of features) {
      const x = data.features[feature].values[frame];
      if (x === 0) return ZERO;
      size *= Math.abs(x) / scales[feature];
      negative = negative !== x < 0;
      exact &&= Math.abs(x) === scales[feature] && !isResidual(data.features[feature]);
    }
    return multiply(box[slot], exact ? point(negative ? -1 : 1) : rounded(size, negative, 2 * features.length));
  }

  const orZero = (a: Range): Range => hull(a, ZERO);
  const arithmetic: Arithmetic<Range> = { zero: ZERO, coefficient, add, multiply, power, orZero, nonNegative };
  return new Evaluation(sketch, data, arithmetic);
}
