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

/** The same for standard deviations, with the steps of the plain interpreter. Six are done at a time. */
export function evenDeviations(values: usize, width: usize, count: usize, deviations: usize): void {
  const divisor = f64x2.splat(<f64>width);
  for (let first: usize = 0; first < 8 * count; first += 48) {
    const origins0 = v128.load(values + first, 0);
    const origins1 = v128.load(values + first, 16);
    const origins2 = v128.load(values + first, 32);
    let sums0 = f64x2.splat(0);
    let sums1 = f64x2.splat(0);
    let sums2 = f64x2.splat(0);
    let squares0 = f64x2.splat(0);
    let squares1 = f64x2.splat(0);
    let squares2 = f64x2.splat(0);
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
    }
    v128.store(deviations + first, deviationOf(sums0, squares0, divisor), 0);
    v128.store(deviations + first, deviationOf(sums1, squares1, divisor), 16);
    v128.store(deviations + first, deviationOf(sums2, squares2, divisor), 32);
  }
}

// Values are ranked among 255 rising limits. The range of the limits is cut into equal slots, and a slot mostly has at most
// one of them. Rounding never reverses an order, so a limit in an earlier slot than a value's is lower.
const LAST_SLOT = 8191;
let origin: f64 = 0;
let slotsPerUnit: f64 = 0;

function slotsOf(values: v128): v128 {
  const positions = f64x2.mul(f64x2.sub(values, f64x2.splat(origin)), f64x2.splat(slotsPerUnit));
  const inRange = f64x2.pmin(f64x2.splat(LAST_SLOT), f64x2.pmax(f64x2.splat(0), positions));
  // Beside 2^52, a float has its rounded value in its lowest bits.
  return f64x2.add(inRange, f64x2.splat(4503599627370496));
}

/** Writes how many limits lie in the slots before each. After the `count` limits there are NaNs, 256 numbers in all. */
export function listSlots(limits: usize, count: usize, slots: usize): void {
  origin = load<f64>(limits);
  slotsPerUnit = LAST_SLOT / (load<f64>(limits + 8 * (count - 1)) - origin);
  if (!isFinite(slotsPerUnit)) slotsPerUnit = 0;
  let slot = 0;
  for (let limit: usize = 0; limit <= count; limit++) {
    const own = limit < count ? i32x4.extract_lane(slotsOf(v128.load64_splat(limits + 8 * limit)), 0) : LAST_SLOT;
    for (; slot <= own; slot++) store<u8>(slots + slot, limit);
  }
}

function rankOf(value: f64, limits: usize, earlier: usize): usize {
  let rank = earlier + usize(value >= load<f64>(limits + 8 * earlier));
  if (!(value >= load<f64>(limits + 8 * rank))) return rank;
  rank = 0;
  for (let step: usize = 128; step > 0; step >>= 1)
    rank += step * usize(value >= load<f64>(limits + 8 * (rank + step - 1)));
  return rank;
}

/** Gives each value a byte with its rank: how many of the limits are not above it. Two are done at a time. */
export function rankValues(values: usize, count: usize, limits: usize, slots: usize, ranks: usize): void {
  for (let row: usize = 0; row < count; row += 2) {
    const two = v128.load(values + 8 * row);
    const ofTwo = inline.always(slotsOf(two));
    const early = load<u8>(slots + i32x4.extract_lane(ofTwo, 0));
    const late = load<u8>(slots + i32x4.extract_lane(ofTwo, 2));
    store<u8>(ranks + row, inline.always(rankOf(f64x2.extract_lane(two, 0), limits, early)));
    store<u8>(ranks + row, inline.always(rankOf(f64x2.extract_lane(two, 1), limits, late)), 1);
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
