// NEAR's `map` of a polynomial without indicators: a linear form in the constants. A lane is a frame.
//
// A column holds a product of scaled features as float32. A value that is not 0 is never stored smaller than TINY, so
// its sign survives. Columns are padded with NaN, which is neither true nor false.
//
// A term is 12 bytes: the address of its column, then the middle and the radius of its constant. The constant is never
// 0 and has the sign of its middle. The caller has widened the radius by the relative rounding error of this kernel.
import {
  addInts,
  and,
  andNot,
  atMost,
  below,
  choose,
  Floats,
  FLOATS_BYTES,
  Ints,
  ints,
  loadSplat,
  magnitude,
  minus,
  or,
  plus,
  splat,
  times,
  total,
  zeroLanes,
} from '../../assembly/lanes';

/** 2⁻⁶⁰ */
export const TINY: f32 = 8.673617379884035e-19;
const TERM_BYTES: usize = 12;
const CERTAINLY_TRUE = 1;
const CERTAINLY_FALSE = 0x10000;
/** How often `countRows` looks at its limit. Few enough rows that each count fits in 16 bits. */
const STRETCH_BYTES: usize = 1024;

export function multiplyColumns(out: usize, a: usize, b: usize, bytes: usize): void {
  const zero = splat(0);
  for (let at: usize = 0; at < bytes; at += FLOATS_BYTES) {
    const product = times(load<Floats>(a + at), load<Floats>(b + at));
    const size = magnitude(product);
    const raised = choose(below(product, zero), splat(-TINY), splat(TINY));
    store<Floats>(out + at, choose(and(below(zero, size), below(size, splat(TINY))), raised, product));
  }
}

function verdict(terms: usize, termsEnd: usize, at: usize, slack: Floats): Ints {
  const zero = splat(0);
  let value = zero;
  let radius = slack;
  let nonNegative = ints(-1);
  let nonPositive = ints(-1);
  let term = terms;
  do {
    const x = load<Floats>(load<usize>(term) + at);
    const product = times(x, loadSplat(term + 4));
    value = plus(value, product);
    radius = plus(radius, times(magnitude(x), loadSplat(term + 8)));
    nonNegative = and(nonNegative, atMost(zero, product));
    nonPositive = and(nonPositive, atMost(product, zero));
    term += TERM_BYTES;
  } while (term < termsEnd);
  // Where all terms agree in sign, that settles it however near 0 the interval comes.
  const isTrue = or(nonNegative, atMost(radius, value));
  const isFalse = or(andNot(nonPositive, nonNegative), below(value, minus(zero, radius)));
  return or(and(isTrue, ints(CERTAINLY_TRUE)), and(isFalse, ints(CERTAINLY_FALSE)));
}

/** Covers the values that were raised to TINY. */
function slackFor(termCount: i32): Floats {
  return splat(f32(termCount) * 4 * TINY);
}

/**
 * Writes to `out` how many rows are certainly true and how many certainly false, between two byte offsets. It may stop
 * early once more than `limit` are true.
 */
export function countRows(terms: usize, termCount: i32, from: usize, to: usize, limit: i32, out: usize): void {
  const termsEnd = terms + <usize>termCount * TERM_BYTES;
  const slack = slackFor(termCount);
  let trues = 0;
  let falses = 0;
  for (let at = from; at < to && trues <= limit;) {
    let sums = ints(0);
    for (const end = min(to, at + STRETCH_BYTES); at < end; at += FLOATS_BYTES) {
      sums = addInts(sums, inline.always(verdict(terms, termsEnd, at, slack)));
    }
    const sum = total(sums);
    trues += sum & 0xffff;
    falses += sum >>> 16;
  }
  store<i32>(out, trues);
  store<i32>(out, falses, 4);
}

/**
 * Copies the undecided rows. A move is two addresses, of a source and a target column. Writing starts at the byte
 * offset `at`, and the offset after the last row is returned.
 */
export function gatherRows(
  terms: usize,
  termCount: i32,
  from: usize,
  to: usize,
  moves: usize,
  moveCount: i32,
  at: usize,
): usize {
  const termsEnd = terms + <usize>termCount * TERM_BYTES;
  const movesEnd = moves + <usize>moveCount * 8;
  const slack = slackFor(termCount);
  for (let vector = from; vector < to; vector += FLOATS_BYTES) {
    for (let lanes = zeroLanes(inline.always(verdict(terms, termsEnd, vector, slack))); lanes; lanes &= lanes - 1) {
      const row = vector + 4 * <usize>ctz(lanes);
      if (row >= to) break;
      for (let move = moves; move < movesEnd; move += 8) {
        store<usize>(load<usize>(move, 4) + at, load<usize>(load<usize>(move) + row));
      }
      at += 4;
    }
  }
  return at;
}
