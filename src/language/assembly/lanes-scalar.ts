// The scalar twin of `lanes.ts`: the same operations on one lane. Tests and the benchmark compare the two builds.

export type Floats = f32;
export type Ints = i32;
/** Held sign-extended, which keeps both the signed and the unsigned order of the 16 bits. */
export type Ranks = i32;
export type Bits = u32;

export const BITS_BYTES: usize = 4;
export const FLOATS_BYTES: usize = 4;
export const RANKS_BYTES: usize = 2;

export function splat(x: f32): Floats {
  return x;
}
export function loadSplat(at: usize): Floats {
  return load<f32>(at);
}
export function plus(a: Floats, b: Floats): Floats {
  return a + b;
}
export function minus(a: Floats, b: Floats): Floats {
  return a - b;
}
export function times(a: Floats, b: Floats): Floats {
  return a * b;
}
export function over(a: Floats, b: Floats): Floats {
  return a / b;
}
export function sumOfLanes(a: Floats): f32 {
  return a;
}

export function magnitude(a: Floats): Floats {
  return abs<f32>(a);
}
export function lesser(a: Floats, b: Floats): Floats {
  return select<f32>(b, a, b < a);
}
export function greater(a: Floats, b: Floats): Floats {
  return select<f32>(b, a, a < b);
}
export function below(a: Floats, b: Floats): Ints {
  return -i32(a < b);
}
export function atMost(a: Floats, b: Floats): Ints {
  return -i32(a <= b);
}
export function choose(mask: Ints, yes: Floats, no: Floats): Floats {
  return select<f32>(yes, no, mask);
}
export function orZero(mask: Ints, a: Floats): Floats {
  return reinterpret<f32>(mask & reinterpret<i32>(a));
}

export function ints(x: i32): Ints {
  return x;
}
export function wholeParts(a: Floats): Ints {
  return i32(a);
}
export function and(a: Ints, b: Ints): Ints {
  return a & b;
}
export function or(a: Ints, b: Ints): Ints {
  return a | b;
}
export function andNot(a: Ints, b: Ints): Ints {
  return a & ~b;
}
export function addInts(a: Ints, b: Ints): Ints {
  return a + b;
}
export function countMask(counts: Ints, mask: Ints): Ints {
  return counts - mask;
}
export function zeroLanes(a: Ints): i32 {
  return i32(!a);
}
export function total(a: Ints): i32 {
  return a;
}

export function ranks(x: i32): Ranks {
  return <i32>(<i16>x);
}
export function loadRanks(at: usize): Ranks {
  return <i32>load<i16>(at);
}
export function storeRanks(at: usize, a: Ranks): void {
  store<i16>(at, a);
}
export function masked(a: Ranks, mask: Ranks): Ranks {
  return a & mask;
}
export function flipped(a: Ranks, mask: Ranks): Ranks {
  return a ^ mask;
}
export function highest(a: Ranks, b: Ranks): Ranks {
  return <i32>max<u32>(a, b);
}
export function aboveSigned(a: Ranks, b: Ranks): Ranks {
  return -i32(a > b);
}
export function aboveUnsigned(a: Ranks, b: Ranks): Ranks {
  return -i32(<u32>a > <u32>b);
}
export function anySet(a: Ranks): bool {
  return <bool>a;
}
export function setLanes(mask: Ranks): i32 {
  return mask & 1;
}

export function bits(x: i32): Bits {
  return x;
}
export function inBoth(a: Bits, b: Bits): Bits {
  return a & b;
}
export function inEither(a: Bits, b: Bits): Bits {
  return a | b;
}
export function countBits(a: Bits): i32 {
  return popcnt(a);
}
