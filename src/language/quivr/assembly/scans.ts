// The passes that Quivr's matching is made of. A lane is a trajectory, and a row is a position between frames; row r
// also holds the frame that follows it.
//
// A pass takes the positions at which a span may start and gives those at which a matching span, not empty, ends. A
// position holds 0 if it is not reached and otherwise a tag; of several tags the highest is passed on. A span uses
// only frames where `guard` is set. The guard is clear on the last row of each trajectory, so trajectories can follow
// one another in a lane and a pass is a single loop.
import {
  aboveSigned,
  aboveUnsigned,
  flipped,
  highest,
  loadRanks,
  masked,
  Ranks,
  ranks,
  RANKS_BYTES,
  storeRanks,
} from '../../assembly/lanes';

const ROW = RANKS_BYTES;

/** Ranks are stored signed. Flipping all their bits turns `<=` into `>=`. */
export function passes(at: usize, flip: Ranks, threshold: Ranks): Ranks {
  return aboveSigned(flipped(loadRanks(at), flip), threshold);
}

export function merge(out: usize, a: usize, b: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += ROW) storeRanks(out + at, highest(loadRanks(a + at), loadRanks(b + at)));
}

export function clear(out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += ROW) storeRanks(out + at, ranks(0));
}

export function narrowGuard(
  out: usize,
  guard: usize,
  column: usize,
  flip: Ranks,
  threshold: Ranks,
  bytes: usize,
): void {
  for (let at: usize = 0; at < bytes; at += ROW) {
    storeRanks(out + at, masked(loadRanks(guard + at), passes(column + at, flip, threshold)));
  }
}

export function scanAny(out: usize, starts: usize, guard: usize, keepEmpty: bool, bytes: usize): void {
  let reach = ranks(0);
  for (let at: usize = 0; at < bytes; at += ROW) {
    const here = highest(reach, loadRanks(starts + at));
    if (keepEmpty) storeRanks(out + at, here);
    else storeRanks(out + at, reach);
    reach = masked(here, loadRanks(guard + at));
  }
}

export function scanAlways(
  out: usize,
  starts: usize,
  guard: usize,
  column: usize,
  flip: Ranks,
  threshold: Ranks,
  bytes: usize,
): void {
  let reach = ranks(0);
  for (let at: usize = 0; at < bytes; at += ROW) {
    storeRanks(out + at, reach);
    reach = masked(
      highest(reach, loadRanks(starts + at)),
      masked(loadRanks(guard + at), passes(column + at, flip, threshold)),
    );
  }
}

export function scanSometime(
  out: usize,
  starts: usize,
  guard: usize,
  column: usize,
  flip: Ranks,
  threshold: Ranks,
  bytes: usize,
): void {
  let begun = ranks(0);
  let reach = ranks(0);
  for (let at: usize = 0; at < bytes; at += ROW) {
    storeRanks(out + at, reach);
    const allowed = loadRanks(guard + at);
    begun = masked(highest(begun, loadRanks(starts + at)), allowed);
    reach = highest(masked(reach, allowed), masked(begun, passes(column + at, flip, threshold)));
  }
}

/**
 * Spans of at most, or at least, `frames` frames (1 or more), in linear time. The rows are cut into windows of that
 * length. A span of that length is the tail of one window and the head of the next, and `tails` holds the former.
 */
export function scanDuration(
  out: usize,
  starts: usize,
  guard: usize,
  frames: i32,
  longest: bool,
  tails: usize,
  bytes: usize,
): void {
  const window = <usize>frames * ROW;
  let reach = ranks(0);
  for (let from: usize = 0; from < bytes; from += window) {
    const to = min(bytes, from + window);
    let allowed = ranks(-1);
    let tail = ranks(0);
    for (let at = to; at > from;) {
      at -= ROW;
      allowed = masked(allowed, loadRanks(guard + at));
      const starting = masked(loadRanks(starts + at), allowed);
      tail = highest(tail, starting);
      if (longest) storeRanks(tails + at, tail);
      else storeRanks(tails + at, starting);
    }
    let head = ranks(-1);
    let inside = ranks(0);
    for (let at = from; at < to; at += ROW) {
      storeRanks(out + at, reach);
      const frame = loadRanks(guard + at);
      head = masked(head, frame);
      let crossing = ranks(0);
      if (at + ROW >= window) crossing = masked(loadRanks(tails + at + ROW - window), head);
      inside = masked(highest(inside, loadRanks(starts + at)), frame);
      if (longest) reach = highest(inside, crossing);
      else reach = highest(masked(reach, frame), crossing);
    }
  }
}

/** Tags each start with its row: 1 + row to follow the latest start, or 0xffff − row to follow the earliest. */
export function tagStarts(out: usize, starts: usize, latest: bool, bytes: usize): void {
  const step = latest ? 1 : -1;
  let tag = latest ? 1 : 0xffff;
  for (let at: usize = 0; at < bytes; at += ROW, tag += step)
    storeRanks(out + at, masked(loadRanks(starts + at), ranks(tag)));
}

/** Keeps the ends whose tagged start is at most, or at least, `frames` frames back. */
export function filterDuration(ends: usize, frames: i32, longest: bool, bytes: usize): void {
  const step = longest ? 1 : -1;
  let tooLow = longest ? -frames : 0xfffe + frames;
  for (let at: usize = 0; at < bytes; at += ROW, tooLow += step) {
    storeRanks(ends + at, aboveUnsigned(loadRanks(ends + at), ranks(min(max(tooLow, 0), 0xffff))));
  }
}

/** Keeps the ends for which a frame has passed since the earliest start. */
export function filterSometime(ends: usize, column: usize, flip: Ranks, threshold: Ranks, bytes: usize): void {
  let afterLastPass = ranks(0);
  let row = 0;
  for (let at: usize = 0; at < bytes; at += ROW) {
    storeRanks(ends + at, aboveUnsigned(afterLastPass, flipped(loadRanks(ends + at), ranks(-1))));
    row++;
    afterLastPass = highest(afterLastPass, masked(passes(column + at, flip, threshold), ranks(row)));
  }
}
