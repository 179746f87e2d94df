// The loops over the rows of a sample. A vector is the address of its floats, and its bytes are a multiple of 64.
import { Floats, FLOATS_BYTES, greater, lesser, minus, plus, splat, sumOfLanes, times } from '../../assembly/lanes';

const BINS: usize = 64;
/** A sum is moved to float64 after this many bytes, so that its rounding stays small. */
const BLOCK_BYTES: usize = 2048;

function productAt(a: usize, b: usize, at: usize): Floats {
  return times(load<Floats>(a + at), load<Floats>(b + at));
}

export function dot(a: usize, b: usize, bytes: usize): f64 {
  let sum: f64 = 0;
  for (let block: usize = 0; block < bytes; block += BLOCK_BYTES) {
    const end = min(bytes, block + BLOCK_BYTES);
    let first = splat(0);
    let second = splat(0);
    for (let at = block; at < end; at += 4 * FLOATS_BYTES) {
      first = plus(first, plus(productAt(a, b, at), productAt(a, b, at + FLOATS_BYTES)));
      second = plus(second, plus(productAt(a, b, at + 2 * FLOATS_BYTES), productAt(a, b, at + 3 * FLOATS_BYTES)));
    }
    sum += sumOfLanes(plus(first, second));
  }
  return sum;
}

export function multiply(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += FLOATS_BYTES) store<Floats>(out + at, productAt(a, b, at));
}

export function addScaled(sums: usize, factor: f32, values: usize, bytes: usize): void {
  const factors = splat(factor);
  for (let at: usize = 0; at < bytes; at += FLOATS_BYTES)
    store<Floats>(sums + at, plus(load<Floats>(sums + at), times(factors, load<Floats>(values + at))));
}

/** Replaces each value by the share of its points that a line gives there. */
export function toShares(values: usize, from: f32, to: f32, bytes: usize): void {
  const start = splat(from);
  const slope = splat(1 / (to - from));
  for (let at: usize = 0; at < bytes; at += FLOATS_BYTES) {
    const share = times(minus(load<Floats>(values + at), start), slope);
    store<Floats>(values + at, lesser(splat(1), greater(splat(0), share)));
  }
}

function addTo(at: usize, a: Floats): void {
  store<Floats>(at, plus(load<Floats>(at), a));
}

/**
 * Adds each row's record to its bin, for four terms whose bins lie `stride` apart. Neighbouring rows often share a bin, and
 * with four terms at once, one addition need not wait for the other.
 */
export function sumByBin(
  sums: usize,
  bins: usize,
  stride: usize,
  records: usize,
  recordBytes: usize,
  rows: usize,
): void {
  const termBytes = BINS * recordBytes;
  for (let lane: usize = 0; lane < recordBytes; lane += FLOATS_BYTES) {
    const first = sums + lane;
    for (let row: usize = 0; row < rows; row++) {
      const record = load<Floats>(records + row * recordBytes + lane);
      addTo(first + <usize>load<u8>(bins + row) * recordBytes, record);
      addTo(first + termBytes + <usize>load<u8>(bins + stride + row) * recordBytes, record);
      addTo(first + 2 * termBytes + <usize>load<u8>(bins + 2 * stride + row) * recordBytes, record);
      addTo(first + 3 * termBytes + <usize>load<u8>(bins + 3 * stride + row) * recordBytes, record);
    }
  }
}
