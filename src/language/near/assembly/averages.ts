// Encloses the moving averages of a linear fold, for two ranges of decays at once, in float64. `../bounds/averages/enclosures.ts`
// explains the words. A lane is a range, and the scalar build has two lanes here as well.
//
// G and D are each held as value + slope·δ ± error, where the decay is middle + radius·δ with δ in [−1, 1].
import { HUGE, larger, magnitude, minus, over, Pair, PAIR_BYTES, plus, ROUNDING, splat, times } from './pairs';

/** Adding this at each step keeps values clear of the subnormal numbers, which are slow. */
const NUDGE: f64 = 1e-200;
/** Covers the nudge, and any underflow. */
const LEAST_ERROR: f64 = 1e-190;

// The record of the two ranges.
const MIDDLE = 0;
const RADIUS = 16;
/** The largest size of a decay, rounded up. */
const LARGEST = 32;

// For each frame of a trajectory, the table has G before that frame, and what dividing by G after it takes.
const VALUE = 0;
const SLOPE = 16;
const ERROR = 32;
/** The reciprocals of G's value at δ = 1 and δ = −1. */
const OVER_TOP = 48;
const OVER_BOTTOM = 64;
const DIVISOR_ERROR = 80;
/** The reciprocal of the least that G can be. Where G may be 0, it is negative: minus the reciprocal of the most. */
const OVER_LEAST = 96;
const ENTRY_BYTES: usize = 7 * PAIR_BYTES;

/** `gains` is 0 if the gain is 1. */
function gainAt(gains: usize, frame: usize): Pair {
  return gains ? v128.load64_splat(gains + 8 * frame) : splat(1);
}

/** Fills the table for the frames of one trajectory. */
export function fillDivisors(
  ranges: usize,
  gains: usize,
  isGainNegative: bool,
  from: usize,
  to: usize,
  table: usize,
): void {
  const middle = load<Pair>(ranges, MIDDLE);
  const radius = load<Pair>(ranges, RADIUS);
  const largest = load<Pair>(ranges, LARGEST);
  const one = splat(1);
  const rounding = splat(ROUNDING);
  let value = splat(0);
  let slope = value;
  let error = value;
  for (let frame = from, at = table; frame < to; frame++, at += ENTRY_BYTES) {
    error = plus(error, times(rounding, plus(magnitude(value), magnitude(slope))));
    store<Pair>(at, value, VALUE);
    store<Pair>(at, slope, SLOPE);
    store<Pair>(at, error, ERROR);
    const gain = inline.always(gainAt(gains, frame));
    // The product has a term in δ², which lies within a half of one half.
    const bend = times(splat(0.5), times(radius, slope));
    slope = plus(times(gain, plus(times(middle, slope), times(radius, value))), splat(NUDGE));
    value = plus(times(gain, plus(times(middle, value), bend)), one);
    const carried = times(magnitude(gain), plus(times(largest, error), magnitude(bend)));
    error = plus(carried, times(rounding, plus(one, plus(magnitude(value), magnitude(slope)))));
    store<Pair>(at, over(one, plus(value, slope)), OVER_TOP);
    store<Pair>(at, over(one, minus(value, slope)), OVER_BOTTOM);
    store<Pair>(at, error, DIVISOR_ERROR);
    const least = minus(minus(value, magnitude(slope)), error);
    const most = plus(plus(value, magnitude(slope)), error);
    // Under a gain from 0 to 1, G is never negative. Otherwise nothing is known of the average where G may be 0.
    const otherwise = isGainNegative ? splat(Infinity) : f64x2.neg(most);
    store<Pair>(at, over(one, v128.bitselect(least, otherwise, larger(least, times(error, rounding)))), OVER_LEAST);
  }
}

/** Makes the table divide by 1, so that `followTerm` encloses x − centre + D. */
export function dropDivisors(table: usize, frames: usize): void {
  for (let at = table; at < table + frames * ENTRY_BYTES; at += ENTRY_BYTES) {
    store<Pair>(at, splat(1), OVER_TOP);
    store<Pair>(at, splat(1), OVER_BOTTOM);
    store<Pair>(at, splat(0), DIVISOR_ERROR);
    store<Pair>(at, splat(1), OVER_LEAST);
  }
}

/**
 * Runs one term through a trajectory. `rows` has each frame's row, or −1. The reference changes every `held` frames. The
 * lows of the first range go to `lows`, its highs `highsAfter` bytes on, and those of the second `secondAfter` bytes on.
 */
export function followTerm(
  ranges: usize,
  gains: usize,
  table: usize,
  rows: usize,
  values: usize,
  centre: f64,
  held: usize,
  from: usize,
  to: usize,
  lows: usize,
  highsAfter: usize,
  secondAfter: usize,
): void {
  const middle = load<Pair>(ranges, MIDDLE);
  const radius = load<Pair>(ranges, RADIUS);
  const halfRadius = times(splat(0.5), radius);
  const largest = load<Pair>(ranges, LARGEST);
  const zero = splat(0);
  const half = splat(0.5);
  const nudge = splat(NUDGE);
  const rounding = splat(ROUNDING);
  const leastError = splat(LEAST_ERROR);
  let value = zero;
  let slope = zero;
  let error = zero;
  let reference = v128.load64_splat(values + 8 * from);
  let nextChange = from;
  for (let frame = from, at = table; frame < to; frame++, at += ENTRY_BYTES) {
    const x = v128.load64_splat(values + 8 * frame);
    // D becomes a·g·(D − change·G) + x − r, with G as it was before this frame.
    if (frame === nextChange) {
      const change = minus(x, reference);
      reference = x;
      nextChange += held;
      value = minus(value, times(change, load<Pair>(at, VALUE)));
      slope = minus(slope, times(change, load<Pair>(at, SLOPE)));
      error = plus(error, times(magnitude(change), load<Pair>(at, ERROR)));
    }
    const sizes = plus(plus(magnitude(value), magnitude(slope)), plus(magnitude(x), magnitude(reference)));
    const bend = times(halfRadius, slope);
    slope = plus(times(middle, slope), times(radius, value));
    value = plus(times(middle, value), bend);
    error = plus(times(largest, error), magnitude(bend));
    if (gains) {
      const gain = v128.load64_splat(gains + 8 * frame);
      slope = times(gain, slope);
      value = times(gain, value);
      error = times(magnitude(gain), error);
    }
    slope = plus(slope, nudge);
    value = plus(value, plus(minus(x, reference), nudge));
    error = plus(error, plus(times(rounding, sizes), leastError));

    const row = load<i32>(rows + 4 * frame);
    if (row < 0) continue;
    const overLeast = load<Pair>(at, OVER_LEAST);
    const level = minus(reference, splat(centre));
    const slack = times(rounding, magnitude(level));
    // A ratio of two linear functions of δ lies between its values at the ends.
    const top = times(plus(value, slope), load<Pair>(at, OVER_TOP));
    const bottom = times(minus(value, slope), load<Pair>(at, OVER_BOTTOM));
    const ratio = times(half, plus(top, bottom));
    const swing = times(half, magnitude(minus(top, bottom)));
    const ofDivisor = times(plus(magnitude(ratio), swing), load<Pair>(at, DIVISOR_ERROR));
    const reach = plus(plus(swing, times(plus(error, ofDivisor), overLeast)), slack);
    let low = minus(plus(level, ratio), reach);
    let high = plus(plus(level, ratio), reach);
    const isDivided = larger(overLeast, zero);
    if (!i64x2.all_true(isDivided)) {
      // Where G may be 0, the average is bounded on one side at most.
      const width = plus(magnitude(slope), error);
      const least = minus(value, width);
      const most = plus(value, width);
      const isBounded = larger(zero, overLeast);
      const floor = minus(minus(level, times(least, overLeast)), slack);
      const ceiling = plus(minus(level, times(most, overLeast)), slack);
      const hasFloor = v128.and(isBounded, larger(least, zero));
      const hasCeiling = v128.and(isBounded, larger(zero, most));
      low = v128.bitselect(low, v128.bitselect(floor, splat(-HUGE), hasFloor), isDivided);
      high = v128.bitselect(high, v128.bitselect(ceiling, splat(HUGE), hasCeiling), isDivided);
    }
    const out = lows + 8 * <usize>row;
    v128.store64_lane(out, low, 0);
    v128.store64_lane(out + highsAfter, high, 0);
    v128.store64_lane(out + secondAfter, low, 1);
    v128.store64_lane(out + secondAfter + highsAfter, high, 1);
  }
}
