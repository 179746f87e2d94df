// What a fan does on the enclosed averages of a fold, in float64. `../bounds/averages/rows.ts` calls it. A lane is a row, and
// every column has room for one row more.
import { HUGE, larger, magnitude, minus, over, Pair, PAIR_BYTES, plus, ROUNDING, splat, times } from './pairs';

/** Dividing by less could pass HUGE. */
const LEAST_PIVOT: f64 = 1e-100;

/**
 * Measures a term from its centre, in units of the pivot's size. Highs lie `bytes` after their lows. A row's entry of
 * `signs` becomes −1 where the pivot is negative, and 1 elsewhere.
 */
export function divideByPivot(lows: usize, pivotLows: usize, bytes: usize, centre: f64, signs: usize): void {
  const zero = splat(0);
  const huge = splat(HUGE);
  const minusHuge = splat(-HUGE);
  for (let at: usize = 0; at < bytes; at += PAIR_BYTES) {
    const pivotLow = load<Pair>(pivotLows + at);
    const pivotHigh = load<Pair>(pivotLows + bytes + at);
    const isReversed = larger(zero, pivotHigh);
    const sign = v128.bitselect(splat(-1), splat(1), isReversed);
    const least = v128.bitselect(f64x2.neg(pivotHigh), pivotLow, isReversed);
    const most = v128.bitselect(f64x2.neg(pivotLow), pivotHigh, isReversed);
    let low = load<Pair>(lows + at);
    let high = load<Pair>(lows + bytes + at);
    const hasPivot = v128.and(larger(least, splat(LEAST_PIVOT)), larger(huge, most));
    const isBounded = v128.and(hasPivot, v128.and(larger(low, minusHuge), larger(huge, high)));
    low = over(low, v128.bitselect(most, least, larger(low, zero)));
    high = over(high, v128.bitselect(least, most, larger(high, zero)));
    const slack = times(splat(ROUNDING), plus(plus(magnitude(low), magnitude(high)), splat(abs(centre))));
    const origin = times(sign, splat(centre));
    store<Pair>(signs + at, sign);
    store<Pair>(lows + at, v128.bitselect(minus(minus(low, origin), slack), minusHuge, isBounded));
    store<Pair>(lows + bytes + at, v128.bitselect(plus(minus(high, origin), slack), huge, isBounded));
  }
}

/** Adds middle · x + radius · |x| to `sums`, for `count` values x from `ends` on. The first term replaces the sums. */
export function addTerm(ends: usize, count: usize, middle: f64, radius: f64, isFirst: bool, sums: usize): void {
  for (let at: usize = 0; at < 8 * count; at += PAIR_BYTES) {
    const x = load<Pair>(ends + at);
    const term = plus(times(splat(middle), x), times(splat(radius), magnitude(x)));
    store<Pair>(sums + at, isFirst ? term : plus(load<Pair>(sums + at), term));
  }
}

/** Adds `count` rows to the counts in `bins`, by their sums, which are overwritten. Each position is moved by `tolerance`. */
export function countSums(
  sums: usize,
  signs: usize,
  count: usize,
  tolerance: f64,
  low: f64,
  stepsPerUnit: f64,
  lastBin: f64,
  bins: usize,
): void {
  const zero = splat(0);
  const one = splat(1);
  for (let at: usize = 0; at < 8 * count; at += PAIR_BYTES) {
    const sum = load<Pair>(sums + at);
    const sign = load<Pair>(signs + at);
    const position = times(sign, plus(over(sum, plus(one, magnitude(sum))), splat(tolerance)));
    const step = plus(times(minus(position, splat(low)), splat(stepsPerUnit)), one);
    const upright = f64x2.floor(f64x2.pmin(splat(lastBin), f64x2.pmax(zero, step)));
    const bin = plus(upright, v128.and(larger(zero, sign), splat(lastBin + 1)));
    // Once 2⁵² is added, the low bits of a whole number are that number.
    store<Pair>(sums + at, plus(bin, splat(4503599627370496)));
  }
  for (let at: usize = 0; at < 8 * count; at += 8) {
    const entry = bins + 4 * load<usize>(sums + at);
    store<i32>(entry, load<i32>(entry) + 1);
  }
}
