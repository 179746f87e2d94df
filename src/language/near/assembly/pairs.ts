// Arithmetic on two float64 at once, and the constants that the kernels of linear folds share with `../bounds/averages/enclosures.ts`.

export type Pair = v128;
export const PAIR_BYTES: usize = 16;

/** This is 2⁻⁴⁶. */
export const ROUNDING: f64 = 1.0 / 70368744177664.0;
/** Stands for an end that is not bounded. Unlike ∞, it can be multiplied by 0. */
export const HUGE: f64 = 1e150;

export function splat(x: f64): Pair {
  return f64x2.splat(x);
}
export function plus(a: Pair, b: Pair): Pair {
  return f64x2.add(a, b);
}
export function minus(a: Pair, b: Pair): Pair {
  return f64x2.sub(a, b);
}
export function times(a: Pair, b: Pair): Pair {
  return f64x2.mul(a, b);
}
export function over(a: Pair, b: Pair): Pair {
  return f64x2.div(a, b);
}
export function magnitude(a: Pair): Pair {
  return f64x2.abs(a);
}
/** A mask of the lanes in which `a` is larger than `b`. */
export function larger(a: Pair, b: Pair): v128 {
  return f64x2.gt(a, b);
}
