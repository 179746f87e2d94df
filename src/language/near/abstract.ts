import type { Trajectories } from '../../data/dataset.js';
import { add, hull, multiply, nonNegative, point, power, rounded, type Range } from '../../domain/range.js';
import { Evaluation, type Arithmetic } from './evaluation.js';
import type { Monomial, Sketch } from './sketch.js';

/** An interval for each constant, in the units of the scaled features. */
export type Box = readonly Range[];

const ZERO = point(0);

/** The interval semantics: for each frame, a prediction that holds for every program in the box. */
export function interpret(
  sketch: Sketch,
  box: Box,
  data: Trajectories,
  scales: readonly number[],
  frames: Int32Array,
): Uint8Array {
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
      exact &&= Math.abs(x) === scales[feature];
    }
    return multiply(box[slot], exact ? point(negative ? -1 : 1) : rounded(size, negative, 2 * features.length));
  }

  const orZero = (a: Range): Range => hull(a, ZERO);
  const arithmetic: Arithmetic<Range> = { zero: ZERO, coefficient, add, multiply, power, orZero, nonNegative };
  const evaluation = new Evaluation(sketch, data, arithmetic);
  const predictions = new Uint8Array(frames.length);
  for (let i = 0; i < frames.length; i++) predictions[i] = evaluation.at(frames[i]);
  return predictions;
}
