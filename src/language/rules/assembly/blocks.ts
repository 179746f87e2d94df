// Counts over blocks of neighbouring rows. A *tally* has a byte for each block: how many of its rows are not below an edge.
//
// A block has 2^k − 1 rows, at most 63. So a tally that is xored with that number counts the other rows, and such a
// number is called its `flip`. In a last block that is short, that counts too many positives, which is safe.

/** Sums of 16 bits are widened after this many bytes, before they can overflow. */
const STRETCH: usize = 2048;

function total(sums: v128): i32 {
  const early = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  return early + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3);
}

/** Positives have at most the least of two counts. Negatives lose at most those that the second says fail. */
function joined(rows: v128, other: v128, isPositive: bool): v128 {
  return isPositive ? i8x16.min_u(rows, other) : i8x16.sub_sat_u(rows, other);
}

function inBlocks(
  set: usize,
  a: usize,
  b: usize,
  c: usize,
  flipA: v128,
  flipB: v128,
  flipC: v128,
  at: usize,
  isPositive: bool,
): v128 {
  const withA = inline.always(joined(v128.load(set + at), v128.xor(v128.load(a + at), flipA), isPositive));
  const withB = inline.always(joined(withA, v128.xor(v128.load(b + at), flipB), isPositive));
  return inline.always(joined(withB, v128.xor(v128.load(c + at), flipC), isPositive));
}

function sumOf(
  set: usize,
  bytes: usize,
  a: usize,
  b: usize,
  c: usize,
  flipA: v128,
  flipB: v128,
  flipC: v128,
  isPositive: bool,
): i32 {
  let sums = i32x4.splat(0);
  for (let first: usize = 0; first < bytes; first += STRETCH) {
    const end = min(bytes, first + STRETCH);
    let partial = i16x8.splat(0);
    for (let at = first; at < end; at += 64) {
      let rows = inline.always(inBlocks(set, a, b, c, flipA, flipB, flipC, at, isPositive));
      rows = i8x16.add(rows, inline.always(inBlocks(set, a, b, c, flipA, flipB, flipC, at + 16, isPositive)));
      rows = i8x16.add(rows, inline.always(inBlocks(set, a, b, c, flipA, flipB, flipC, at + 32, isPositive)));
      rows = i8x16.add(rows, inline.always(inBlocks(set, a, b, c, flipA, flipB, flipC, at + 48, isPositive)));
      partial = i16x8.add(partial, i16x8.extadd_pairwise_i8x16_u(rows));
    }
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(partial));
  }
  return total(sums);
}

/**
 * At least the positives of a set that pass three conditions, or at most the negatives that do. With their flips, the
 * tallies count the positives that pass, or the negatives that fail.
 */
export function countBlocks(
  set: usize,
  bytes: usize,
  isPositive: bool,
  a: usize,
  flipA: i32,
  b: usize,
  flipB: i32,
  c: usize,
  flipC: i32,
): i32 {
  const ofA = i8x16.splat(<i8>flipA);
  const ofB = i8x16.splat(<i8>flipB);
  const ofC = i8x16.splat(<i8>flipC);
  // Each call becomes a loop of its own, with no test of the side inside.
  if (isPositive) return inline.always(sumOf(set, bytes, a, b, c, ofA, ofB, ofC, true));
  return inline.always(sumOf(set, bytes, a, b, c, ofA, ofB, ofC, false));
}

/** Writes the same bound for one condition, block by block. */
export function narrowBlocks(outer: usize, bytes: usize, isPositive: bool, tally: usize, flip: i32, set: usize): void {
  const flips = i8x16.splat(<i8>flip);
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(set + at, joined(v128.load(outer + at), v128.xor(v128.load(tally + at), flips), isPositive));
}

/** The sum over the blocks of a set's rows times the rows that pass.  */
export function weighBlocks(set: usize, bytes: usize, tally: usize, flip: i32): f64 {
  const flips = i8x16.splat(<i8>flip);
  let sum: f64 = 0;
  for (let first: usize = 0; first < bytes; first += STRETCH) {
    const end = min(bytes, first + STRETCH);
    let sums = i32x4.splat(0);
    for (let at = first; at < end; at += 16) {
      const rows = v128.load(set + at);
      const passing = v128.xor(v128.load(tally + at), flips);
      const products = i16x8.add(i16x8.extmul_low_i8x16_u(rows, passing), i16x8.extmul_high_i8x16_u(rows, passing));
      sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(products));
    }
    sum += <f64>total(sums);
  }
  return sum;
}

/** Fills the tallies of a column for the edges that are multiples of 2^shift. It uses a byte for each bin at `counts`. */
export function tallyBlocks(
  column: usize,
  rows: usize,
  block: usize,
  shift: i32,
  bytes: usize,
  tallies: usize,
  counts: usize,
): void {
  const bins = usize(256 >> shift);
  memory.fill(counts, 0, bins);
  for (let first: usize = 0; first < rows; first += block) {
    const end = column + min(rows, first + block);
    for (let at = column + first; at < end; at++) {
      const count = counts + usize(i32(load<u8>(at)) >> shift);
      store<u8>(count, load<u8>(count) + 1);
    }
    let notBelow: u32 = 0;
    for (let bin = bins; bin > 0; bin--) {
      notBelow += load<u8>(counts + bin - 1);
      store<u8>(counts + bin - 1, 0);
      store<u8>(tallies + (bin - 1) * bytes, notBelow);
    }
    tallies++;
  }
}
