// Any NEAR sketch, as a circuit that is run once for each frame. A lane is a box, so one long trajectory gains as much
// as many short ones.
//
// A gate tests one polynomial for ≥ 0, or is an `ite` of three earlier gates. A polynomial's value is an interval and,
// beside it, the signs that the value may have. The signs are exact, so underflow never hides one. The caller has
// widened each constant by the relative rounding error of this kernel; SLACK covers the absolute error.
import { stepAffine } from './affine';
import {
  CENTRE,
  COLUMN,
  CONDITION,
  FOLD,
  HI,
  INDICATORS,
  INNER,
  LO,
  MAY_BE_FALSE,
  MAY_BE_POSITIVE,
  MAY_BE_TRUE,
  MAY_BE_ZERO,
  NEXT_GATE,
  NEXT_TERM,
  NO,
  OUTER,
  POWER,
  REMAINDER,
  ROUNDING,
  SLOPE,
  TERMS,
  WIDTH,
  YES,
} from './circuit';
import {
  and,
  andNot,
  atMost,
  below,
  choose,
  countMask,
  Floats,
  greater,
  Ints,
  ints,
  lesser,
  minus,
  or,
  orZero,
  plus,
  splat,
  times,
} from '../../assembly/lanes';
import { TINY } from './rows';

const SLACK: f32 = TINY;
/** An end nearer 0 is held below this, so that only outer ends overflow and no sum is ∞ − ∞. */
const HUGE: f32 = 1e30;

export function resetGates(gates: usize, end: usize): void {
  for (let gate = gates; gate < end; gate = load<usize>(gate, NEXT_GATE)) {
    store<Floats>(gate, splat(0), LO);
    store<Floats>(gate, splat(0), HI);
    store<Ints>(gate, ints(0), MAY_BE_POSITIVE);
    store<Ints>(gate, ints(0), MAY_BE_FALSE);
    store<Ints>(gate, ints(-1), MAY_BE_ZERO);
    store<Floats>(gate, splat(0), CENTRE);
    store<Floats>(gate, splat(0), REMAINDER);
    store<Floats>(gate, splat(0), WIDTH);
    for (let term = gate + TERMS; term < load<usize>(gate, NEXT_GATE); term = load<usize>(term, NEXT_TERM)) {
      store<Floats>(term, splat(0), SLOPE);
    }
  }
}

function raise(x: Floats, power: i32): Floats {
  let result = x;
  for (let i = 1; i < power; i++) result = times(result, x);
  return result;
}

function runPolynomial(gate: usize, end: usize, fold: usize, frame: usize): void {
  const zero = splat(0);
  let lo = splat(-SLACK);
  let hi = splat(SLACK);
  let mayBePositive = ints(0);
  let mayBeNegative = ints(0);
  let allMayBeZero = ints(-1);
  for (let term = gate + TERMS; term < end; term = load<usize>(term, NEXT_TERM)) {
    const x = load<f32>(load<usize>(term, COLUMN) + 4 * frame);
    if (!x) continue;
    // A value that was raised to TINY may be anything nearer 0.
    const inner = times(load<Floats>(term, INNER), splat(abs(x) > TINY ? x : 0));
    const outer = times(load<Floats>(term, OUTER), splat(x));
    let positive = below(zero, outer);
    let negative = below(outer, zero);
    let isZero = ints(0);
    let termLo = lesser(inner, outer);
    let termHi = greater(inner, outer);

    const power = load<i32>(term, POWER);
    if (power) {
      let accLo = load<Floats>(fold, LO);
      let accHi = load<Floats>(fold, HI);
      let accPositive = load<Ints>(fold, MAY_BE_POSITIVE);
      let accNegative = load<Ints>(fold, MAY_BE_FALSE);
      if (power > 1) {
        if (!(power & 1)) {
          const least = greater(zero, greater(accLo, minus(zero, accHi)));
          accHi = greater(accHi, minus(zero, accLo));
          accLo = least;
          accPositive = or(accPositive, accNegative);
          accNegative = ints(0);
        }
        accLo = lesser(raise(accLo, power), splat(HUGE));
        accHi = greater(raise(accHi, power), splat(-HUGE));
      }
      // Only a product with the inner end can be 0·∞. It is dropped, as the other three products then span 0.
      const a = times(outer, accLo);
      const b = times(outer, accHi);
      const c = times(inner, accLo);
      const d = times(inner, accHi);
      termLo = lesser(lesser(lesser(a, b), c), d);
      termHi = greater(greater(greater(a, b), c), d);
      const wasPositive = positive;
      positive = or(and(positive, accPositive), and(negative, accNegative));
      negative = or(and(wasPositive, accNegative), and(negative, accPositive));
      isZero = load<Ints>(fold, MAY_BE_ZERO);
    }

    for (let list = term + INDICATORS; load<usize>(list); list += 4) {
      const on = load<Ints>(load<usize>(list), MAY_BE_TRUE);
      const off = load<Ints>(load<usize>(list), MAY_BE_FALSE);
      termLo = orZero(on, choose(off, lesser(termLo, zero), termLo));
      termHi = orZero(on, choose(off, greater(termHi, zero), termHi));
      positive = and(positive, on);
      negative = and(negative, on);
      isZero = or(isZero, off);
    }

    lo = plus(lo, termLo);
    hi = plus(hi, termHi);
    mayBePositive = or(mayBePositive, positive);
    mayBeNegative = or(mayBeNegative, negative);
    allMayBeZero = and(allMayBeZero, isZero);
  }

  if (load<f32>(gate, ROUNDING)) {
    inline.always(stepAffine(gate, end, frame));
    lo = greater(lo, minus(load<Floats>(gate, CENTRE), load<Floats>(gate, WIDTH)));
    hi = lesser(hi, plus(load<Floats>(gate, CENTRE), load<Floats>(gate, WIDTH)));
  }

  // The interval and the signs each narrow the other.
  const mayBeZero = and(or(allMayBeZero, and(mayBePositive, mayBeNegative)), and(atMost(lo, zero), atMost(zero, hi)));
  store<Floats>(gate, lesser(greater(lo, orZero(mayBeNegative, splat(-Infinity))), splat(HUGE)), LO);
  store<Floats>(gate, greater(lesser(hi, orZero(mayBePositive, splat(Infinity))), splat(-HUGE)), HI);
  mayBePositive = andNot(mayBePositive, atMost(hi, zero));
  store<Ints>(gate, mayBePositive, MAY_BE_POSITIVE);
  store<Ints>(gate, mayBeZero, MAY_BE_ZERO);
  store<Ints>(gate, or(mayBePositive, mayBeZero), MAY_BE_TRUE);
  store<Ints>(gate, andNot(mayBeNegative, atMost(zero, lo)), MAY_BE_FALSE);
}

function runIte(gate: usize): void {
  const then = load<Ints>(load<usize>(gate, CONDITION), MAY_BE_TRUE);
  const otherwise = load<Ints>(load<usize>(gate, CONDITION), MAY_BE_FALSE);
  const yes = load<usize>(gate, YES);
  const no = load<usize>(gate, NO);
  store<Ints>(
    gate,
    or(and(then, load<Ints>(yes, MAY_BE_TRUE)), and(otherwise, load<Ints>(no, MAY_BE_TRUE))),
    MAY_BE_TRUE,
  );
  store<Ints>(
    gate,
    or(and(then, load<Ints>(yes, MAY_BE_FALSE)), and(otherwise, load<Ints>(no, MAY_BE_FALSE))),
    MAY_BE_FALSE,
  );
}

/**
 * Runs the gates on consecutive frames, going on from their state. The last gate is the prediction. `counts` holds six
 * vectors, 16 bytes apart, which are added to: the negatives that may be true and that may be false, then the positives,
 * then the unlabelled.
 */
export function runGates(gates: usize, end: usize, from: usize, to: usize, labels: usize, counts: usize): void {
  for (let frame = from; frame < to; frame++) {
    let gate = gates;
    for (;;) {
      const next = load<usize>(gate, NEXT_GATE);
      const fold = load<usize>(gate, FOLD);
      if (fold) inline.always(runPolynomial(gate, next, fold, frame));
      else runIte(gate);
      if (next >= end) break;
      gate = next;
    }
    const count = counts + 32 * <usize>load<u8>(labels + frame);
    store<Ints>(count, countMask(load<Ints>(count), load<Ints>(gate, MAY_BE_TRUE)));
    store<Ints>(count, countMask(load<Ints>(count, 16), load<Ints>(gate, MAY_BE_FALSE)), 16);
  }
}
