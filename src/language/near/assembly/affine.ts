// Intervals forget that every step of a fold has the same constants. Where `acc` has a negative factor, the effects of
// a constant on successive steps really cancel, but its interval adds them up. So a fold also keeps an affine form:
//
//     acc = centre + Σ slope·δ ± remainder,   where each constant is middle + radius·δ with δ in [−1, 1].
//
// `width` is Σ |slope| + remainder. If it overflows it ends as ∞ or NaN, and then the form is never used.
import {
  CENTRE,
  COLUMN,
  MIDDLE,
  NEW_SLOPE,
  NEXT_TERM,
  POWER,
  RADIUS,
  REMAINDER,
  ROUNDING,
  SLOPE,
  TERMS,
  WIDTH,
} from './circuit';
import { Floats, loadSplat, magnitude, plus, splat, times } from '../../assembly/lanes';
import { TINY } from './rows';

/** Takes the form of a fold without indicators through one frame. */
export function stepAffine(gate: usize, end: usize, frame: usize): void {
  const zero = splat(0);
  const acc = load<Floats>(gate, CENTRE);
  const width = load<Floats>(gate, WIDTH);
  const reach = plus(magnitude(acc), width);
  let centre = zero;
  /** The polynomial's derivative with respect to acc. */
  let gain = zero;
  let remainder = splat(TINY);
  /** No number computed here is larger, so this times ROUNDING covers all rounding errors. */
  let scale = zero;
  for (let term = gate + TERMS; term < end; term = load<usize>(term, NEXT_TERM)) {
    const x = loadSplat(load<usize>(term, COLUMN) + 4 * frame);
    const middle = times(load<Floats>(term, MIDDLE), x);
    const radius = times(load<Floats>(term, RADIUS), x);
    // A value that was raised to TINY may be wrong by as much.
    const size = plus(plus(magnitude(middle), magnitude(radius)), splat(TINY * 16777216));
    const power = load<i32>(term, POWER);
    if (!power) {
      centre = plus(centre, middle);
      scale = plus(scale, size);
      store<Floats>(term, radius, NEW_SLOPE);
      continue;
    }
    // (acc + e)ᵈ = value + derivative·e ± curvature wherever |e| ≤ width, and its size is at most `largest`.
    let value = acc;
    let derivative = splat(1);
    let curvature = zero;
    let largest = reach;
    for (let i = 1; i < power; i++) {
      curvature = plus(times(curvature, reach), times(times(magnitude(derivative), width), width));
      derivative = plus(times(derivative, acc), value);
      value = times(value, acc);
      largest = times(largest, reach);
    }
    const deviation = plus(times(magnitude(derivative), width), curvature);
    centre = plus(centre, times(middle, value));
    gain = plus(gain, times(middle, derivative));
    remainder = plus(remainder, plus(times(magnitude(middle), curvature), times(magnitude(radius), deviation)));
    scale = plus(scale, times(size, largest));
    store<Floats>(term, times(radius, value), NEW_SLOPE);
  }

  remainder = plus(remainder, times(magnitude(gain), load<Floats>(gate, REMAINDER)));
  remainder = plus(remainder, times(scale, loadSplat(gate + ROUNDING)));
  let slopes = zero;
  for (let term = gate + TERMS; term < end; term = load<usize>(term, NEXT_TERM)) {
    const slope = plus(times(gain, load<Floats>(term, SLOPE)), load<Floats>(term, NEW_SLOPE));
    store<Floats>(term, slope, SLOPE);
    slopes = plus(slopes, magnitude(slope));
  }
  store<Floats>(gate, centre, CENTRE);
  store<Floats>(gate, remainder, REMAINDER);
  store<Floats>(gate, plus(slopes, remainder), WIDTH);
}
