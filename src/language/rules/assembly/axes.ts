// A box of thresholds, as the worker writes it to its scratch bytes. It has a record for each of up to three conditions.

export const AXIS_BYTES: usize = 32;
export const CELLS = 256;
export const NEGATIVES = 0;
export const POSITIVES = 1;

/** For each side, the address of the term's tallies or of its column. */
const ROWS = 0;
/** The address of the direction's passing edges. */
const PASSING = 8;
/** −1 if the direction's cells are numbered from the highest value down, else 0. */
export const FLIP = 12;
export const LOOSE = 16;
export const STRICT = 20;
/** The box is searched in steps of 2^shift cells, from its loose edge on. */
export const SHIFT = 24;
/** The address of the number of positives below each of the term's edges. */
const BELOW = 28;

export function rowsOf(axis: usize, side: i32): usize {
  return load<usize>(axis + 4 * side, ROWS);
}

/** How many steps reach from the loose edge to the strict. */
export function stepsOf(axis: usize): i32 {
  const shift = load<i32>(axis, SHIFT);
  return (load<i32>(axis, STRICT) - load<i32>(axis, LOOSE) + (1 << shift) - 1) >> shift;
}

export function edgeAt(axis: usize, step: i32): i32 {
  return min(CELLS, load<i32>(axis, LOOSE) + (step << load<i32>(axis, SHIFT)));
}

/** The first step whose rows surely pass every threshold below the step `strict`. */
export function passingStep(axis: usize, strict: i32): i32 {
  const shift = load<i32>(axis, SHIFT);
  const edge = <i32>load<u16>(load<usize>(axis, PASSING) + 2 * edgeAt(axis, strict));
  return max(0, edge - load<i32>(axis, LOOSE) + (1 << shift) - 1) >> shift;
}

/** A bound is loose by at most the positives between two steps. So this says how much halving them may gain, or is 0. */
export function slackOf(axis: usize, loose: i32, strict: i32): i32 {
  const below = load<usize>(axis, BELOW);
  const mirror = load<i32>(axis, FLIP) & CELLS;
  const atLoose = load<i32>(below + 4 * abs(mirror - edgeAt(axis, loose)));
  const atStrict = load<i32>(below + 4 * abs(mirror - edgeAt(axis, strict)));
  return select(1 + abs(atLoose - atStrict), 0, strict - loose > 1);
}
