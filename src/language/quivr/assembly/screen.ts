// Branch and bound over the levels of a query's tests, on bitsets with a bit for each trajectory. It only says whether any
// program may be wanted. `../bounds/automata` explains the words, and writes these records.
import { bits, Bits, BITS_BYTES, countBits, inBoth, inEither } from '../../assembly/lanes';

// A worker's record of the data and of the search.
const OFFSETS = 0;
const POSITIVE_BLOCKS = 4;
const BLOCKS = 8;
const BITSET_BYTES = 12;
const FRAMES = 16;
const FINISHES = 20;
const IS_ANYWHERE = 24;
const POSITIVES = 28;
const FP_LIMITS = 32;
const WORK = 36;
/** The address of a block that is all 0, and as long as the longest. */
const NO_FRAMES = 40;
/** The passes that are left. When they run out, the answer is yes. */
const PASSES = 44;
const TEST_COUNT = 48;
/** For each state, the address of the frames at which it is reached. */
const REACHED = 52;
const TESTS: usize = 100;

// A test.
const FIRST_BITSET = 0;
const CAPS = 4;
const LOOSE = 8;
const STRICT = 12;
const TEST_BYTES: usize = 16;

// An automaton is its number of states, and then these words for each. Sets are bits.
const STATE_TESTS = 0;
const AFTER = 4;
const IS_FIRST = 8;
const IS_LAST = 12;
const STATE_BYTES: usize = 16;

const WORD = BITS_BYTES;

let record: usize = 0;
let testsEnd: usize = 0;
let automaton: usize = 0;

/** The bitset of a test at its LOOSE or its STRICT level. */
function bitsetOf(test: usize, end: usize): usize {
  return load<usize>(test, FIRST_BITSET) + load<usize>(test + end) * load<usize>(record, BITSET_BYTES);
}

function bitsetOfLowest(tests: u32, end: usize): usize {
  return bitsetOf(record + TESTS + TEST_BYTES * ctz(tests), end);
}

function intersect(a: usize, b: usize, out: usize, bytes: usize): usize {
  for (let at: usize = 0; at < bytes; at += WORD) store<Bits>(out + at, inBoth(load<Bits>(a + at), load<Bits>(b + at)));
  return out;
}

/** The frames that pass all of one or more tests, as the address of a bitset's block. It may be written to `spare`. */
function passing(tests: u32, end: usize, offset: usize, bytes: usize, spare: usize): usize {
  let result = bitsetOfLowest(tests, end) + offset;
  for (tests &= tests - 1; tests; tests &= tests - 1)
    result = inline.always(intersect(result, bitsetOfLowest(tests, end) + offset, spare, bytes));
  return result;
}

/** The frames at which any of one or more states is reached, as an address. It may be written to `spare`. */
function reachedAny(states: u32, bytes: usize, spare: usize): usize {
  let result = load<usize>(record + 4 * ctz(states), REACHED);
  for (states &= states - 1; states; states &= states - 1) {
    const other = load<usize>(record + 4 * ctz(states), REACHED);
    for (let at: usize = 0; at < bytes; at += WORD)
      store<Bits>(spare + at, inEither(load<Bits>(result + at), load<Bits>(other + at)));
    result = spare;
  }
  return result;
}

/** The trajectories that have a frame in all three. */
function meet(a: usize, b: usize, c: usize, bytes: usize): Bits {
  let met = bits(0);
  for (let at: usize = 0; at < bytes; at += WORD)
    met = inEither(met, inBoth(inBoth(load<Bits>(a + at), load<Bits>(b + at)), load<Bits>(c + at)));
  return met;
}

/** Writes the frames at which a state is reached. It allows those in both `a` and `b`, and follows those in `before`. */
function follow(a: usize, b: usize, before: usize, isFirst: bool, out: usize, bytes: usize): usize {
  let open = bits(isFirst ? -1 : 0);
  for (let at: usize = 0; at < bytes; at += WORD) {
    const here = inBoth(open, inBoth(load<Bits>(a + at), load<Bits>(b + at)));
    store<Bits>(out + at, here);
    open = inEither(here, load<Bits>(before + at));
  }
  return out;
}

/** The trajectories of a block that match. */
function matchBlock(end: usize, offset: usize, bytes: usize): Bits {
  const spare = load<usize>(record, WORK);
  const isAnywhere = load<i32>(record, IS_ANYWHERE) !== 0;
  let matched = bits(0);
  for (let i: usize = 0; i < load<usize>(automaton); i++) {
    const state = automaton + 4 + i * STATE_BYTES;
    const out = spare + (2 + i) * bytes;
    const tests = load<u32>(state, STATE_TESTS);
    const others = tests & (tests - 1);
    const a = offset + (tests ? bitsetOfLowest(tests, end) : load<usize>(record, FRAMES));
    const b = others ? inline.always(passing(others, end, offset, bytes, spare)) : a;
    const after = load<u32>(state, AFTER);
    const before = after ? inline.always(reachedAny(after, bytes, spare + bytes)) : out;
    const isFirst = load<i32>(state, IS_FIRST) !== 0;
    const isLast = load<i32>(state, IS_LAST) !== 0;
    let reached = a;
    if (isAnywhere && isLast) {
      // A match may end at the first frame of this state. Where it has one, what later states make of it does not matter.
      const skipped = isFirst ? 0 : min(WORD, bytes);
      matched = inEither(matched, inline.always(meet(a + skipped, b + skipped, isFirst ? a : before, bytes - skipped)));
      reached = load<usize>(record, NO_FRAMES);
    } else if (isAnywhere && isFirst) {
      if (others) reached = inline.always(intersect(a, b, out, bytes));
    } else {
      reached = inline.always(follow(a, b, before, isFirst, out, bytes));
      if (isLast) matched = inEither(matched, meet(out, out, load<usize>(record, FINISHES) + offset, bytes));
    }
    store<usize>(record + 4 * i, reached, REACHED);
  }
  return matched;
}

/** Counts the matches in some blocks. It may stop early once there are more than `limit`. */
function countMatches(end: usize, fromBlock: usize, toBlock: usize, limit: i32): i32 {
  store<i32>(record, load<i32>(record, PASSES) - 1, PASSES);
  let matches = 0;
  for (let block = fromBlock; block < toBlock && matches <= limit; block++) {
    const entry = load<usize>(record, OFFSETS) + 4 * block;
    const offset = load<usize>(entry);
    const bytes = load<usize>(entry, 4) - offset;
    matches += countBits(matchBlock(end, offset, bytes));
  }
  return matches;
}

function fpLimit(tp: i32): i32 {
  return load<i32>(load<usize>(record, FP_LIMITS) + 4 * <usize>tp);
}

function truePositives(): i32 {
  return countMatches(LOOSE, 0, load<usize>(record, POSITIVE_BLOCKS), i32.MAX_VALUE);
}

function falsePositives(tp: i32): i32 {
  return countMatches(STRICT, load<usize>(record, POSITIVE_BLOCKS), load<usize>(record, BLOCKS), fpLimit(tp));
}

/** The fewest true positives that are wanted beside `fp` false ones. `tp` must be enough. */
function tpNeeded(tp: i32, fp: i32): i32 {
  let fewest = 0;
  while (fewest < tp) {
    const middle = (fewest + tp) >> 1;
    if (fpLimit(middle) >= fp) tp = middle;
    else fewest = middle + 1;
  }
  return tp;
}

/**
 * Whether the box may hold a wanted program, given the counts of its corners. A test that is too strict for the true
 * positives that are needed is capped first. The box is as it was afterwards.
 */
function descend(tp: i32, fp: i32, isFpStale: bool): bool {
  if (fp > fpLimit(tp)) return false;
  const needed = tpNeeded(tp, fp);
  let widest: usize = 0;
  let widestWidth = 0;
  for (let test = record + TESTS; test < testsEnd; test += TEST_BYTES) {
    const cap = load<i32>(load<usize>(test, CAPS) + 4 * <usize>needed);
    const strict = load<i32>(test, STRICT);
    if (cap < load<i32>(test, LOOSE)) return false;
    if (cap < strict) {
      store<i32>(test, cap, STRICT);
      const isOpen = descend(tp, fp, true);
      store<i32>(test, strict, STRICT);
      return isOpen;
    }
    if (strict - load<i32>(test, LOOSE) > widestWidth) {
      widest = test;
      widestWidth = strict - load<i32>(test, LOOSE);
    }
  }
  if (isFpStale) return descend(tp, falsePositives(tp), false);
  return !widest || load<i32>(record, PASSES) <= 0 || split(widest, tp, fp);
}

function split(test: usize, tp: i32, fp: i32): bool {
  const loose = load<i32>(test, LOOSE);
  const strict = load<i32>(test, STRICT);
  const middle = (loose + strict) >> 1;
  store<i32>(test, middle + 1, LOOSE);
  let isOpen = descend(truePositives(), fp, false);
  store<i32>(test, loose, LOOSE);
  store<i32>(test, middle, STRICT);
  isOpen = isOpen || descend(tp, fp, true);
  store<i32>(test, strict, STRICT);
  return isOpen;
}

/** Whether any levels may be wanted for the query whose automaton is at this address. */
export function mayBeWanted(search: usize, query: usize): bool {
  record = search;
  testsEnd = record + TESTS + TEST_BYTES * load<usize>(record, TEST_COUNT);
  automaton = query;
  return descend(load<i32>(record, POSITIVES), 0, true);
}
