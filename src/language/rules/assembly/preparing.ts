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

function deviationOf(sum: v128, squares: v128, divisor: v128): v128 {
  const shift = f64x2.div(sum, divisor);
  return f64x2.sqrt(f64x2.max(f64x2.splat(0), f64x2.sub(f64x2.div(squares, divisor), f64x2.mul(shift, shift))));
}

/** The same for standard deviations, with the steps of the plain interpreter. Eight are done at a time. */
export function evenDeviations(values: usize, width: usize, count: usize, deviations: usize): void {
  const divisor = f64x2.splat(<f64>width);
  for (let first: usize = 0; first < 8 * count; first += 64) {
    const origins0 = v128.load(values + first, 0);
    const origins1 = v128.load(values + first, 16);
    const origins2 = v128.load(values + first, 32);
    const origins3 = v128.load(values + first, 48);
    let sums0 = f64x2.splat(0);
    let sums1 = f64x2.splat(0);
    let sums2 = f64x2.splat(0);
    let sums3 = f64x2.splat(0);
    let squares0 = f64x2.splat(0);
    let squares1 = f64x2.splat(0);
    let squares2 = f64x2.splat(0);
    let squares3 = f64x2.splat(0);
    const end = values + first + 8 * width;
    for (let at = values + first; at < end; at += 8) {
      const steps0 = f64x2.sub(v128.load(at, 0), origins0);
      sums0 = f64x2.add(sums0, steps0);
      squares0 = f64x2.add(squares0, f64x2.mul(steps0, steps0));
      const steps1 = f64x2.sub(v128.load(at, 16), origins1);
      sums1 = f64x2.add(sums1, steps1);
      squares1 = f64x2.add(squares1, f64x2.mul(steps1, steps1));
      const steps2 = f64x2.sub(v128.load(at, 32), origins2);
      sums2 = f64x2.add(sums2, steps2);
      squares2 = f64x2.add(squares2, f64x2.mul(steps2, steps2));
      const steps3 = f64x2.sub(v128.load(at, 48), origins3);
      sums3 = f64x2.add(sums3, steps3);
      squares3 = f64x2.add(squares3, f64x2.mul(steps3, steps3));
    }
    v128.store(deviations + first, deviationOf(sums0, squares0, divisor), 0);
    v128.store(deviations + first, deviationOf(sums1, squares1, divisor), 16);
    v128.store(deviations + first, deviationOf(sums2, squares2, divisor), 32);
    v128.store(deviations + first, deviationOf(sums3, squares3, divisor), 48);
  }
}

/** Moves on by some bytes of limits if the last of those is not above the value. */
function passLimits(at: usize, value: f64, bytes: usize): usize {
  return at + (bytes & -usize(value >= load<f64>(at + bytes - 8)));
}

/** Gives each value a byte with its rank: how many of 255 rising limits are not above it. Four are done at a time. */
export function rankValues(values: usize, count: usize, limits: usize, ranks: usize): void {
  for (let row: usize = 0; row < count; row += 4) {
    const first = load<f64>(values + 8 * row, 0);
    const second = load<f64>(values + 8 * row, 8);
    const third = load<f64>(values + 8 * row, 16);
    const fourth = load<f64>(values + 8 * row, 24);
    let ofFirst = limits;
    let ofSecond = limits;
    let ofThird = limits;
    let ofFourth = limits;
    for (let bytes: usize = 1024; bytes >= 8; bytes >>= 1) {
      ofFirst = inline.always(passLimits(ofFirst, first, bytes));
      ofSecond = inline.always(passLimits(ofSecond, second, bytes));
      ofThird = inline.always(passLimits(ofThird, third, bytes));
      ofFourth = inline.always(passLimits(ofFourth, fourth, bytes));
    }
    const early = ((ofFirst - limits) >> 3) | ((ofSecond - limits) << 5);
    const late = ((ofThird - limits) << 13) | ((ofFourth - limits) << 21);
    store<u32>(ranks + row, early | late);
  }
}

/** Puts the ranks of some rows in the order in which `rows` lists them. */
export function arrange(ranks: usize, count: usize, rows: usize, arranged: usize): void {
  for (let place: usize = 0; place < count; place++)
    store<u8>(arranged + place, load<u8>(ranks + load<u32>(rows + 4 * place)));
}

/** Writes the bitset of the rows whose rank is not below this one. */
export function markRanks(ranks: usize, rank: i32, bytes: usize, bitset: usize): void {
  const least = i8x16.splat(<i8>rank);
  for (let at: usize = 0; at < bytes; at += 4) {
    const early = i8x16.bitmask(i8x16.ge_u(v128.load(ranks + 8 * at), least));
    const late = i8x16.bitmask(i8x16.ge_u(v128.load(ranks + 8 * at, 16), least));
    store<i32>(bitset + at, early | (late << 16));
  }
}
