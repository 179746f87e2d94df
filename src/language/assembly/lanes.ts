// The vector operations that the kernels are written in. `lanes-scalar.ts` has the same ones with a single lane.

export type Floats = v128;
/** Integers, one for each lane of `Floats`. As a mask, a lane is 0 or −1. */
export type Ints = v128;
/** Integers of 16 bits. As a mask, a lane is 0 or 0xffff. */
export type Ranks = v128;
/** A bit for each of 128 things. */
export type Bits = v128;

export const BITS_BYTES: usize = 16;
export const FLOATS_BYTES: usize = 16;
export const RANKS_BYTES: usize = 16;

export function splat(x: f32): Floats {
  return f32x4.splat(x);
}
export function loadSplat(at: usize): Floats {
  return v128.load32_splat(at);
}
export function plus(a: Floats, b: Floats): Floats {
  return f32x4.add(a, b);
}
export function minus(a: Floats, b: Floats): Floats {
  return f32x4.sub(a, b);
}
export function times(a: Floats, b: Floats): Floats {
  return f32x4.mul(a, b);
}
export function over(a: Floats, b: Floats): Floats {
  return f32x4.div(a, b);
}
export function sumOfLanes(a: Floats): f32 {
  return f32x4.extract_lane(a, 0) + f32x4.extract_lane(a, 1) + f32x4.extract_lane(a, 2) + f32x4.extract_lane(a, 3);
}

export function magnitude(a: Floats): Floats {
  return f32x4.abs(a);
}
/** The smaller one, or `a` if either is NaN. */
export function lesser(a: Floats, b: Floats): Floats {
  return f32x4.pmin(a, b);
}
/** The larger one, or `a` if either is NaN. */
export function greater(a: Floats, b: Floats): Floats {
  return f32x4.pmax(a, b);
}
export function below(a: Floats, b: Floats): Ints {
  return f32x4.lt(a, b);
}
export function atMost(a: Floats, b: Floats): Ints {
  return f32x4.le(a, b);
}
export function choose(mask: Ints, yes: Floats, no: Floats): Floats {
  return v128.bitselect(yes, no, mask);
}
export function orZero(mask: Ints, a: Floats): Floats {
  return v128.and(mask, a);
}

export function ints(x: i32): Ints {
  return i32x4.splat(x);
}
/** Drops the fractions of numbers from 0 to 2²². */
export function wholeParts(a: Floats): Ints {
  // Once 2²³ is added, the low bits of a whole number are that number. This is faster than a conversion.
  return v128.and(f32x4.add(f32x4.floor(a), f32x4.splat(8388608)), i32x4.splat(0x7fffff));
}
export function and(a: Ints, b: Ints): Ints {
  return v128.and(a, b);
}
export function or(a: Ints, b: Ints): Ints {
  return v128.or(a, b);
}
export function andNot(a: Ints, b: Ints): Ints {
  return v128.andnot(a, b);
}
export function addInts(a: Ints, b: Ints): Ints {
  return i32x4.add(a, b);
}
export function countMask(counts: Ints, mask: Ints): Ints {
  return i32x4.sub(counts, mask);
}
/** A bit for each lane that is 0. */
export function zeroLanes(a: Ints): i32 {
  return i32x4.bitmask(i32x4.eq(a, i32x4.splat(0)));
}
export function total(a: Ints): i32 {
  return i32x4.extract_lane(a, 0) + i32x4.extract_lane(a, 1) + i32x4.extract_lane(a, 2) + i32x4.extract_lane(a, 3);
}

export function ranks(x: i32): Ranks {
  return i16x8.splat(<i16>x);
}
export function loadRanks(at: usize): Ranks {
  return v128.load(at);
}
export function storeRanks(at: usize, a: Ranks): void {
  v128.store(at, a);
}
export function masked(a: Ranks, mask: Ranks): Ranks {
  return v128.and(a, mask);
}
export function flipped(a: Ranks, mask: Ranks): Ranks {
  return v128.xor(a, mask);
}
export function highest(a: Ranks, b: Ranks): Ranks {
  return i16x8.max_u(a, b);
}
export function aboveSigned(a: Ranks, b: Ranks): Ranks {
  return i16x8.gt_s(a, b);
}
export function aboveUnsigned(a: Ranks, b: Ranks): Ranks {
  return i16x8.gt_u(a, b);
}
export function anySet(a: Ranks): bool {
  return v128.any_true(a);
}
/** A bit for each lane of a mask that is set. */
export function setLanes(mask: Ranks): i32 {
  return i16x8.bitmask(mask);
}

/** With −1 all bits are set, and with 0 none. */
export function bits(x: i32): Bits {
  return i32x4.splat(x);
}
export function inBoth(a: Bits, b: Bits): Bits {
  return v128.and(a, b);
}
export function inEither(a: Bits, b: Bits): Bits {
  return v128.or(a, b);
}
export function countBits(a: Bits): i32 {
  return <i32>(popcnt(i64x2.extract_lane(a, 0)) + popcnt(i64x2.extract_lane(a, 1)));
}
