// The loops over all rows by which the tables of a term are made.

/**
 * The means of `count` windows of one width, each beginning one value later. Each is summed from left to right, as in the
 * plain interpreter. Sixteen are done at a time, so both arrays need room for as many more.
 */
export function evenMeans(values: usize, width: usize, count: usize, means: usize): void {
  const divisor = f64x2.splat(<f64>width);
  for (let first: usize = 0; first < 8 * count; first += 128) {
    let sums0 = f64x2.splat(0);
    let sums1 = f64x2.splat(0);
    let sums2 = f64x2.splat(0);
    let sums3 = f64x2.splat(0);
    let sums4 = f64x2.splat(0);
    let sums5 = f64x2.splat(0);
    let sums6 = f64x2.splat(0);
    let sums7 = f64x2.splat(0);
    const end = values + first + 8 * width;
    for (let at = values + first; at < end; at += 8) {
      sums0 = f64x2.add(sums0, v128.load(at, 0));
      sums1 = f64x2.add(sums1, v128.load(at, 16));
      sums2 = f64x2.add(sums2, v128.load(at, 32));
      sums3 = f64x2.add(sums3, v128.load(at, 48));
      sums4 = f64x2.add(sums4, v128.load(at, 64));
      sums5 = f64x2.add(sums5, v128.load(at, 80));
      sums6 = f64x2.add(sums6, v128.load(at, 96));
      sums7 = f64x2.add(sums7, v128.load(at, 112));
    }
    v128.store(means + first, f64x2.div(sums0, divisor), 0);
    v128.store(means + first, f64x2.div(sums1, divisor), 16);
    v128.store(means + first, f64x2.div(sums2, divisor), 32);
    v128.store(means + first, f64x2.div(sums3, divisor), 48);
    v128.store(means + first, f64x2.div(sums4, divisor), 64);
    v128.store(means + first, f64x2.div(sums5, divisor), 80);
    v128.store(means + first, f64x2.div(sums6, divisor), 96);
    v128.store(means + first, f64x2.div(sums7, divisor), 112);
  }
}

/** Moves `step` limits on if the last of them is not above the value. */
function passLimits(at: usize, value: f64, step: usize): usize {
  return at + 8 * step * usize(value >= load<f64>(at + 8 * (step - 1)));
}

/** Gives each value a byte with its rank: how many of 127 rising limits are not above it. */
export function rankValues(values: usize, count: usize, limits: usize, ranks: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const value = load<f64>(values + 8 * row);
    let at = inline.always(passLimits(limits, value, 64));
    at = inline.always(passLimits(at, value, 32));
    at = inline.always(passLimits(at, value, 16));
    at = inline.always(passLimits(at, value, 8));
    at = inline.always(passLimits(at, value, 4));
    at = inline.always(passLimits(at, value, 2));
    at = inline.always(passLimits(at, value, 1));
    store<u8>(ranks + row, (at - limits) >> 3);
  }
}

/** Moves the rank of each row to its place. */
export function arrange(ranks: usize, count: usize, places: usize, arranged: usize): void {
  for (let row: usize = 0; row < count; row++) store<u8>(arranged + load<u32>(places + 4 * row), load<u8>(ranks + row));
}

/** Writes the bitset of the rows in `all` whose rank is above this one. With a `flip` of −1 it takes the others. */
export function markRanks(ranks: usize, rank: i32, flip: i32, all: usize, bytes: usize, bitset: usize): void {
  const limit = i8x16.splat(<i8>rank);
  for (let at: usize = 0; at < bytes; at += 4) {
    const early = i8x16.bitmask(i8x16.gt_s(v128.load(ranks + 8 * at), limit));
    const late = i8x16.bitmask(i8x16.gt_s(v128.load(ranks + 8 * at, 16), limit));
    store<i32>(bitset + at, ((early | (late << 16)) ^ flip) & load<i32>(all + at));
  }
}

/** Writes a column: `bytes` with a bit for each row in `all` at which the cell changes, and then the cell of each row. */
export function writeCells(
  ranks: usize,
  count: usize,
  cellOfRank: usize,
  all: usize,
  bytes: usize,
  column: usize,
): void {
  const cells = column + bytes;
  for (let row: usize = 0; row < count; row++) store<u8>(cells + row, load<u8>(cellOfRank + load<u8>(ranks + row)));
  for (let at: usize = 0; at < bytes; at += 2) {
    // The first row is compared with a byte that is no cell. If it is marked, it ends a run of no rows.
    const changes = i8x16.bitmask(i8x16.ne(v128.load(cells + 8 * at), v128.load(cells + 8 * at - 1)));
    store<u16>(column + at, changes & load<u16>(all + at));
  }
}
