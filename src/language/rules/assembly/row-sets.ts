// Sets of rows that skip their empty stretches. Neighbouring frames are alike, so a small set has few words that are not 0.
//
// A set begins with the address of its end. Each entry after that is a word of a bitset, and the word's offset in it.
// With a `flip` of −1, a bitset stands for the rows that are not in it.

const ENTRY_BYTES: usize = 16;
const OFFSET = 8;
/** Counting checks its limit after this many entries. */
const STRIDE: usize = 4;

/** Ends a set with empty entries, so that it can be read in whole strides. */
function close(set: usize, end: usize): void {
  store<usize>(set, end);
  for (let i: usize = 0; i < STRIDE; i++) v128.store(end + i * ENTRY_BYTES, i32x4.splat(0));
}

/** Makes a set of the rows of `all` that are in a bitset, and returns their number. */
export function listWords(all: usize, bytes: usize, bitset: usize, flip: i32, set: usize): i32 {
  let end = set + ENTRY_BYTES;
  let count: u64 = 0;
  for (let offset: usize = 0; offset < bytes; offset += 8) {
    const word = load<u64>(all + offset) & (load<u64>(bitset + offset) ^ (<i64>flip));
    store<u64>(end, word);
    store<usize>(end, offset, OFFSET);
    end += select<usize>(ENTRY_BYTES, 0, word !== 0);
    count += popcnt(word);
  }
  close(set, end);
  return <i32>count;
}

/** Makes a set of the rows of `outer` that are in the bitset, and returns their number. */
export function narrow(outer: usize, bitset: usize, flip: i32, set: usize): i32 {
  const outerEnd = load<usize>(outer);
  let end = set + ENTRY_BYTES;
  let count: u64 = 0;
  for (let entry = outer + ENTRY_BYTES; entry < outerEnd; entry += ENTRY_BYTES) {
    const offset = load<usize>(entry, OFFSET);
    const word = load<u64>(entry) & (load<u64>(bitset + offset) ^ (<i64>flip));
    store<u64>(end, word);
    store<usize>(end, offset, OFFSET);
    end += select<usize>(ENTRY_BYTES, 0, word !== 0);
    count += popcnt(word);
  }
  close(set, end);
  return <i32>count;
}

/** How many rows of the set are in the bitset, or any number above `limit` if there are more. */
export function countWithin(set: usize, bitset: usize, flip: i32, limit: i32): i32 {
  const end = load<usize>(set);
  let count = 0;
  for (let entry = set + ENTRY_BYTES; entry < end && count <= limit; entry += STRIDE * ENTRY_BYTES) {
    const first = load<u64>(entry) & (load<u64>(bitset + load<usize>(entry, 8)) ^ (<i64>flip));
    const second = load<u64>(entry, 16) & (load<u64>(bitset + load<usize>(entry, 24)) ^ (<i64>flip));
    const third = load<u64>(entry, 32) & (load<u64>(bitset + load<usize>(entry, 40)) ^ (<i64>flip));
    const fourth = load<u64>(entry, 48) & (load<u64>(bitset + load<usize>(entry, 56)) ^ (<i64>flip));
    count += <i32>(popcnt(first) + popcnt(second) + popcnt(third) + popcnt(fourth));
  }
  return count;
}
