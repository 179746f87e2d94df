// Counts the rows that a rule holds of: an `or` of `and`s over bitsets.
//
// A condition holds of a prefix of its term's sorted rows, or of the rest. Each keeps the bitset of one prefix, and moves
// it to the prefix that is wanted: from where it is, or from a snapshot if that is nearer. When all of them move by few rows,
// the count is corrected for those rows, and the bitsets are not read again.

// A rule's header, in bytes. Its conditions follow it.
const END = 0;
const BYTES = 4;
const SHIFT = 8;
const ROWS = 12;
const ALL = 16;
/** The count for the prefixes that are held, or −1 if it is not known. */
const COUNT = 20;
const RECORD_BYTES: usize = 32;

// A condition.
const WANTED = 0;
const HELD = 4;
const BITS = 8;
const ORDER = 12;
const SNAPSHOTS = 16;
/** −1 if the condition holds of the rows outside the prefix, else 0. */
const FLIP = 20;
const ENDS_CLAUSE = 24;

/** Looking at one row costs about as much as reading this many bytes of each bitset. */
const BYTES_FOR_ROW = 48;

function flipBit(bits: usize, row: u32): void {
  store<u8>(bits + (row >> 3), (<u32>load<u8>(bits + (row >> 3))) ^ ((<u32>1) << (row & 7)));
}

function move(rule: usize, condition: usize): void {
  const wanted = load<i32>(condition, WANTED);
  let held = load<i32>(condition, HELD);
  if (held === wanted) return;
  const bits = load<usize>(condition, BITS);
  const bytes = load<usize>(rule, BYTES);
  const shift = load<i32>(rule, SHIFT);
  const nearest = min((wanted + (1 << (shift - 1))) >> shift, load<i32>(rule, ROWS) >> shift);
  if (held < 0 || abs(wanted - held) > abs(wanted - (nearest << shift)) + <i32>(bytes >> 5)) {
    const source = load<usize>(condition, SNAPSHOTS) + <usize>nearest * bytes;
    for (let at: usize = 0; at < bytes; at += 32) {
      v128.store(bits + at, v128.load(source + at));
      v128.store(bits + at, v128.load(source + at, 16), 16);
    }
    held = nearest << shift;
  }
  const order = load<usize>(condition, ORDER);
  const end = order + 4 * <usize>max(wanted, held);
  for (let at = order + 4 * <usize>min(wanted, held); at < end; at += 4) flipBit(bits, load<u32>(at));
  store<i32>(condition, wanted, HELD);
}

function ones(bits: v128): i32 {
  return <i32>(popcnt(i64x2.extract_lane(bits, 0)) + popcnt(i64x2.extract_lane(bits, 1)));
}

/** Returns 1 if the rule's answer for a row is that of one condition, and 0 if the others settle it. */
function isDecidedBy(rule: usize, end: usize, decider: usize, row: u32): i32 {
  let withIt = 1;
  let withoutIt = 1;
  let ifItHolds = 0;
  let ifItFails = 0;
  for (let condition = rule + RECORD_BYTES; condition < end; condition += RECORD_BYTES) {
    if (condition === decider) withoutIt = 0;
    else
      withIt &= ((<i32>load<u8>(load<usize>(condition, BITS) + (row >> 3))) >> (row & 7)) ^ load<i32>(condition, FLIP);
    if (!load<i32>(condition, ENDS_CLAUSE)) continue;
    ifItHolds |= withIt;
    ifItFails |= withIt & withoutIt;
    withIt = 1;
    withoutIt = 1;
  }
  return ifItHolds - ifItFails;
}

/** Moves a condition row by row, and returns by how much that changes the count. */
function moveCounting(rule: usize, end: usize, condition: usize): i32 {
  const wanted = load<i32>(condition, WANTED);
  const held = load<i32>(condition, HELD);
  const order = load<usize>(condition, ORDER);
  const last = order + 4 * <usize>max(wanted, held);
  let decided = 0;
  for (let at = order + 4 * <usize>min(wanted, held); at < last; at += 4) {
    const row = load<u32>(at);
    flipBit(load<usize>(condition, BITS), row);
    decided += inline.always(isDecidedBy(rule, end, condition, row));
  }
  store<i32>(condition, wanted, HELD);
  const passesMore = load<i32>(condition, FLIP) === 0 ? wanted > held : wanted < held;
  return passesMore ? decided : -decided;
}

/** The count, or any number above `limit` if it is higher. */
export function countRule(rule: usize, limit: i32): i32 {
  const end = load<usize>(rule, END);
  let rowsToMove = 0;
  for (let condition = rule + RECORD_BYTES; condition < end; condition += RECORD_BYTES)
    rowsToMove += abs(load<i32>(condition, WANTED) - load<i32>(condition, HELD));
  let count = load<i32>(rule, COUNT);
  if (count < 0 || rowsToMove > load<i32>(rule, BYTES) / BYTES_FOR_ROW) return countAfresh(rule, limit);
  for (let condition = rule + RECORD_BYTES; condition < end; condition += RECORD_BYTES)
    count += moveCounting(rule, end, condition);
  store<i32>(rule, count, COUNT);
  return count;
}

function countAfresh(rule: usize, limit: i32): i32 {
  const end = load<usize>(rule, END);
  for (let condition = rule + RECORD_BYTES; condition < end; condition += RECORD_BYTES) move(rule, condition);
  const bytes = load<usize>(rule, BYTES);
  const full = i32x4.splat(-1);
  let count = 0;
  store<i32>(rule, -1, COUNT);
  for (let at: usize = 0; at < bytes; at += 64) {
    // Late in the pass it is better to finish, since the next count may then be a mere correction.
    if (count > limit && at < bytes / 2) return count;
    let any0 = i32x4.splat(0);
    let any1 = any0;
    let any2 = any0;
    let any3 = any0;
    let all0 = full;
    let all1 = full;
    let all2 = full;
    let all3 = full;
    for (let condition = rule + RECORD_BYTES; condition < end; condition += RECORD_BYTES) {
      const bits = load<usize>(condition, BITS) + at;
      const flip = v128.load32_splat(condition, FLIP);
      all0 = v128.and(all0, v128.xor(v128.load(bits), flip));
      all1 = v128.and(all1, v128.xor(v128.load(bits, 16), flip));
      all2 = v128.and(all2, v128.xor(v128.load(bits, 32), flip));
      all3 = v128.and(all3, v128.xor(v128.load(bits, 48), flip));
      if (!load<i32>(condition, ENDS_CLAUSE)) continue;
      any0 = v128.or(any0, all0);
      any1 = v128.or(any1, all1);
      any2 = v128.or(any2, all2);
      any3 = v128.or(any3, all3);
      all0 = full;
      all1 = full;
      all2 = full;
      all3 = full;
    }
    const valid = load<usize>(rule, ALL) + at;
    any0 = v128.and(any0, v128.load(valid));
    any1 = v128.and(any1, v128.load(valid, 16));
    any2 = v128.and(any2, v128.load(valid, 32));
    any3 = v128.and(any3, v128.load(valid, 48));
    count += ones(any0) + ones(any1) + ones(any2) + ones(any3);
  }
  store<i32>(rule, count, COUNT);
  return count;
}
