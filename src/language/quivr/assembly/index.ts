// Runs a Quivr query on blocks of trajectories, by pushing the reachable positions from left to right (see `scans.ts`).
import {
  aboveUnsigned,
  anySet,
  highest,
  loadRanks,
  masked,
  ranks,
  RANKS_BYTES,
  setLanes,
  storeRanks,
} from '../../assembly/lanes';
import {
  clear,
  filterDuration,
  filterSometime,
  merge,
  narrowGuard,
  passes,
  scanAlways,
  scanAny,
  scanDuration,
  scanSometime,
  tagStarts,
} from './scans';

const ROW = RANKS_BYTES;

// A query, as `src/language/quivr/kernel/compile.ts` writes it. It begins with these addresses and sizes.
const VALID_ROWS = 0;
const START_ROWS = 4;
const FINISH_ROWS = 8;
const CHUNK_BYTES = 12;
const ROOT = 16;

// A node.
const KIND = 0;
const LEFT = 4;
const RIGHT = 8;
const COLUMN = 12;
const FLIP = 16;
/** A rank to exceed, a least number of frames, or a greatest one negated. */
const THRESHOLD = 20;

const ANY = 0;
const ALWAYS = 1;
const SOMETIME = 2;
const AT_LEAST = 3;
const AT_MOST = 4;
/** A predicate whose rank is listed for every span, by start and then by end. */
const TABLE = 5;
const SEQUENCE = 6;
/** left & right, where right is `always`: it becomes a part of the guard. */
const GUARDED = 7;
/** left & right, where right is `sometime` or a duration, which one best start can answer. Its starts bear no tags. */
const FILTERED = 8;
/** left & right in general: one start at a time. */
const BOTH = 9;

// A block holds one trajectory in each lane. Its rows end where those of the next block begin.
const BLOCK_ROWS = 0;
const BLOCK_SPANS = 4;
const BLOCK_BYTES: usize = 8;

// The chunk in hand: as many blocks as keep the work inside the fastest cache.
let firstBlock: usize = 0;
let endBlock: usize = 0;
let offset: usize = 0;
let bytes: usize = 0;

function rowsOf(block: usize): usize {
  return load<usize>(block, BLOCK_ROWS) - offset;
}

function matchesEmpty(node: usize): bool {
  const kind = load<i32>(node, KIND);
  if (kind >= SEQUENCE) return matchesEmpty(load<usize>(node, LEFT)) && matchesEmpty(load<usize>(node, RIGHT));
  return kind === ANY || ((kind === AT_LEAST || kind === AT_MOST) && load<i32>(node, THRESHOLD) <= 0);
}

function scanTable(node: usize, starts: usize, out: usize, guard: usize): void {
  const flip = ranks(load<i32>(node, FLIP));
  const threshold = ranks(load<i32>(node, THRESHOLD));
  clear(out, bytes);
  for (let block = firstBlock; block < endBlock; block += BLOCK_BYTES) {
    const last = rowsOf(block + BLOCK_BYTES) - ROW;
    let spans = load<usize>(node, COLUMN) + load<usize>(block, BLOCK_SPANS);
    for (let start = rowsOf(block); start < last; spans += last - start, start += ROW) {
      let reach = loadRanks(starts + start);
      if (!anySet(reach)) continue;
      for (let at = start; at < last; at += ROW) {
        reach = masked(reach, loadRanks(guard + at));
        const matched = masked(reach, passes(spans + at - start, flip, threshold));
        storeRanks(out + at + ROW, highest(loadRanks(out + at + ROW), matched));
      }
    }
  }
}

function pushBoth(node: usize, starts: usize, out: usize, guard: usize, work: usize): void {
  const single = work;
  const left = work + bytes;
  const right = left + bytes;
  clear(out, bytes);
  clear(single, bytes);
  for (let position: usize = 0, more = true; more; position += ROW) {
    let wanted = false;
    more = false;
    for (let block = firstBlock; block < endBlock; block += BLOCK_BYTES) {
      const start = rowsOf(block) + position;
      if (start >= rowsOf(block + BLOCK_BYTES)) continue;
      const reached = aboveUnsigned(loadRanks(starts + start), ranks(0));
      storeRanks(single + start, reached);
      wanted = wanted || anySet(reached);
      more = true;
    }
    if (!wanted) continue;
    push(load<usize>(node, LEFT), single, left, guard, false, right + bytes);
    push(load<usize>(node, RIGHT), single, right, guard, false, right + bytes);
    for (let block = firstBlock; block < endBlock; block += BLOCK_BYTES) {
      const start = rowsOf(block) + position;
      const end = rowsOf(block + BLOCK_BYTES);
      if (start >= end) continue;
      storeRanks(single + start, ranks(0));
      const tag = loadRanks(starts + start);
      for (let at = start; at < end; at += ROW) {
        const both = masked(loadRanks(left + at), loadRanks(right + at));
        storeRanks(out + at, highest(loadRanks(out + at), masked(tag, both)));
      }
    }
  }
}

function pushSequence(node: usize, starts: usize, out: usize, guard: usize, keepEmpty: bool, work: usize): void {
  const left = load<usize>(node, LEFT);
  const right = load<usize>(node, RIGHT);
  if (keepEmpty || !matchesEmpty(node)) {
    push(left, starts, work, guard, true, work + bytes);
    push(right, work, out, guard, true, work + bytes);
    return;
  }
  // Either side may be empty, but not both.
  const middles = work + bytes;
  push(left, starts, work, guard, false, middles);
  merge(middles, work, starts, bytes);
  push(right, middles, out, guard, false, middles + bytes);
  merge(out, out, work, bytes);
}

/** Writes where the spans that match `node` end. It uses at most three buffers at `work` for each level of the query. */
function push(node: usize, starts: usize, out: usize, guard: usize, keepEmpty: bool, work: usize): void {
  const kind = load<i32>(node, KIND);
  const test = kind === GUARDED || kind === FILTERED ? load<usize>(node, RIGHT) : node;
  const column = load<usize>(test, COLUMN) + offset;
  const flip = ranks(load<i32>(test, FLIP));
  const threshold = load<i32>(test, THRESHOLD);
  const longest = load<i32>(test, KIND) === AT_MOST;
  const frames = longest ? -threshold : max(1, threshold);
  switch (kind) {
    case ANY:
      return scanAny(out, starts, guard, keepEmpty, bytes);
    case ALWAYS:
      return scanAlways(out, starts, guard, column, flip, ranks(threshold), bytes);
    case SOMETIME:
      return scanSometime(out, starts, guard, column, flip, ranks(threshold), bytes);
    case TABLE:
      return scanTable(node, starts, out, guard);
    case SEQUENCE:
      return pushSequence(node, starts, out, guard, keepEmpty, work);
    case GUARDED:
      narrowGuard(work, guard, column, flip, ranks(threshold), bytes);
      return push(load<usize>(node, LEFT), starts, out, work, false, work + bytes);
    case FILTERED:
      tagStarts(work, starts, longest, bytes);
      push(load<usize>(node, LEFT), work, out, guard, false, work + bytes);
      if (load<i32>(test, KIND) === SOMETIME) filterSometime(out, column, flip, ranks(threshold), bytes);
      else filterDuration(out, frames, longest, bytes);
      break;
    case BOTH:
      pushBoth(node, starts, out, guard, work);
      break;
    default:
      if (frames > 0) scanDuration(out, starts, guard, frames, longest, work, bytes);
      else clear(out, bytes);
  }
  if (keepEmpty && matchesEmpty(node)) merge(out, out, starts, bytes);
}

/**
 * Counts the trajectories that match, and writes a byte for each block to `out`, with a bit for each of its lanes. It
 * may stop early once more than `limit` have matched.
 */
export function matchBlocks(query: usize, blocks: usize, end: usize, limit: i32, work: usize, out: usize): i32 {
  let matches = 0;
  for (endBlock = blocks; endBlock < end && matches <= limit;) {
    firstBlock = endBlock;
    offset = load<usize>(firstBlock, BLOCK_ROWS);
    do endBlock += BLOCK_BYTES;
    while (endBlock < end && rowsOf(endBlock + BLOCK_BYTES) <= load<usize>(query, CHUNK_BYTES));
    bytes = rowsOf(endBlock);

    const starts = load<usize>(query, START_ROWS) + offset;
    push(load<usize>(query, ROOT), starts, work, load<usize>(query, VALID_ROWS) + offset, true, work + bytes);

    const finishes = load<usize>(query, FINISH_ROWS) + offset;
    for (let block = firstBlock, at: usize = 0; block < endBlock; block += BLOCK_BYTES) {
      let matched = ranks(0);
      for (const next = rowsOf(block + BLOCK_BYTES); at < next; at += ROW) {
        matched = highest(matched, masked(loadRanks(work + at), loadRanks(finishes + at)));
      }
      store<u8>(out, setLanes(matched));
      out++;
      matches += popcnt(setLanes(matched));
    }
  }
  return matches;
}

export { mayBeWanted } from './screen';
