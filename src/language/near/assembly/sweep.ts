// Sorts rows into the steps of a fan, for a `map` without indicators. `../kernel/fan.ts` explains the words. A lane is a row.
//
// One monomial is the pivot, and its constant is the threshold. The others add up to a sum, and a row's position is that
// of sum / pivot. Where the pivot is negative, the row is true for the thresholds above its position.
import {
  below,
  choose,
  Floats,
  FLOATS_BYTES,
  greater,
  Ints,
  lesser,
  loadSplat,
  magnitude,
  minus,
  orZero,
  over,
  plus,
  splat,
  times,
  wholeParts,
} from '../../assembly/lanes';

// A fan, as `../bounds/sums.ts` writes it.
const PIVOT = 0;
const LOW = 4;
const STEPS_PER_UNIT = 8;
const LAST_BIN = 12;
/** These three cover the rounding: of the position, and of the sum in general and for each unit of the pivot. */
const TOLERANCE = 16;
const SLACK = 20;
const SLACK_PER_PIVOT = 24;
const TERMS: usize = 28;

// A term is its weight times (column − centre · pivot).
const COLUMN = 0;
const MIDDLE = 4;
const RADIUS = 8;
const CENTRE = 12;
const TERM_BYTES: usize = 16;

/** The rows' bins are found this many bytes at a time, and then counted. */
const STRETCH_BYTES: usize = 1024;

function binsOf(fan: usize, termsEnd: usize, at: usize, side: Floats): Ints {
  const zero = splat(0);
  const pivot = load<Floats>(load<usize>(fan, PIVOT) + at);
  let middle = zero;
  let radius = plus(loadSplat(fan + SLACK), times(magnitude(pivot), loadSplat(fan + SLACK_PER_PIVOT)));
  let term = fan + TERMS;
  do {
    const x = minus(load<Floats>(load<usize>(term, COLUMN) + at), times(pivot, loadSplat(term + CENTRE)));
    middle = plus(middle, times(x, loadSplat(term + MIDDLE)));
    radius = plus(radius, times(magnitude(x), loadSplat(term + RADIUS)));
    term += TERM_BYTES;
  } while (term < termsEnd);
  const sum = plus(middle, times(side, radius));
  const squeezed = over(sum, plus(magnitude(pivot), magnitude(sum)));
  // A sum and a pivot that are both 0 give NaN. The row then gets the position that is best for it.
  const known = choose(below(magnitude(squeezed), splat(2)), squeezed, side);
  const upright = plus(known, times(side, loadSplat(fan + TOLERANCE)));
  const isReversed = below(pivot, zero);
  const position = choose(isReversed, minus(zero, upright), upright);
  const step = plus(times(minus(position, loadSplat(fan + LOW)), loadSplat(fan + STEPS_PER_UNIT)), splat(1));
  const lastBin = loadSplat(fan + LAST_BIN);
  const bin = lesser(lastBin, greater(zero, step));
  return wholeParts(plus(bin, orZero(isReversed, plus(lastBin, splat(1)))));
}

/**
 * Adds the rows between two byte offsets to the counts in `bins`. With a `side` of 1 each row takes the highest sum that
 * the fan gives it, and with −1 the lowest. It uses STRETCH_BYTES at `work`.
 */
export function sweepRows(
  fan: usize,
  termCount: i32,
  from: usize,
  to: usize,
  side: f32,
  bins: usize,
  work: usize,
): void {
  const termsEnd = fan + TERMS + <usize>termCount * TERM_BYTES;
  for (let start = from; start < to; start += STRETCH_BYTES) {
    const bytes = min(STRETCH_BYTES, to - start);
    for (let at: usize = 0; at < bytes; at += FLOATS_BYTES)
      store<Ints>(work + at, inline.always(binsOf(fan, termsEnd, start + at, splat(side))));
    for (let at: usize = 0; at < bytes; at += 4) {
      const count = bins + 4 * load<usize>(work + at);
      store<i32>(count, load<i32>(count) + 1);
    }
  }
}
