// Bounds rules of three conditions from the tables of their three pairs, for the eight bands of the third at once.
//
// The table of two directions has a line for each band of the first, with a 16-bit count for each band of the second. The
// negatives' lines come first. A direction's own table has one line for each side.

const BANDS: usize = 8;
const LINE: usize = 16;
const OF_POSITIVES: usize = BANDS * LINE;
const TABLE_BYTES: usize = 2 * OF_POSITIVES;

// A corner is a band of each of the first two conditions. Its record has the offsets of their lines, and four vectors.
const SECOND_LINE = 4;
const IN_BOTH = 16;
const IN_BOTH_OR_NEITHER = 32;
const LESS_FIRST = 48;
const LESS_SECOND = 64;
const CORNER_BYTES: usize = 80;

function countAt(line: usize, band: usize): i32 {
  return load<i16>(line + 2 * band);
}

/** Lists the corners that have enough positives by themselves, and returns the end of the list. */
function listCorners(first: usize, second: usize, pair: usize, least: i32, corners: usize): usize {
  const all = countAt(first + LINE, 0);
  let end = corners;
  for (let i: usize = 0; i < BANDS; i++) {
    for (let j: usize = 0; j < BANDS; j++) {
      const positives = countAt(pair + OF_POSITIVES + i * LINE, j);
      if (positives < least) continue;
      const negatives = countAt(pair + i * LINE, j);
      const neither = all - countAt(first + LINE, i) - countAt(second + LINE, j) + positives;
      store<usize>(end, i * LINE);
      store<usize>(end, j * LINE, SECOND_LINE);
      v128.store(end, i16x8.splat(<i16>positives), IN_BOTH);
      v128.store(end, i16x8.splat(<i16>neither), IN_BOTH_OR_NEITHER);
      v128.store(end, i16x8.splat(<i16>(negatives - countAt(first, i))), LESS_FIRST);
      v128.store(end, i16x8.splat(<i16>(negatives - countAt(second, j))), LESS_SECOND);
      end += CORNER_BYTES;
    }
  }
  return end;
}

/** For each band of the third condition, at least the positives less the negatives that pass all three. */
function surplusAt(corner: usize, withFirst: usize, withSecond: usize, negativesC: v128, positivesC: v128): v128 {
  const lineAC = withFirst + load<usize>(corner);
  const lineBC = withSecond + load<usize>(corner, SECOND_LINE);
  const positivesAC = v128.load(lineAC, OF_POSITIVES);
  const positivesBC = v128.load(lineBC, OF_POSITIVES);
  // By inclusion and exclusion, these are the rows that pass all three and those that pass none.
  const allOrNone = i16x8.add(
    i16x8.sub(v128.load(corner, IN_BOTH_OR_NEITHER), positivesC),
    i16x8.add(positivesAC, positivesBC),
  );
  const tp = i16x8.min_s(i16x8.min_s(positivesAC, positivesBC), i16x8.min_s(allOrNone, v128.load(corner, IN_BOTH)));
  // Among the rows that pass one condition, those that pass each of the others must overlap by this much.
  const negativesAC = v128.load(lineAC);
  const negativesBC = v128.load(lineBC);
  const withinA = i16x8.add(negativesAC, v128.load(corner, LESS_FIRST));
  const withinB = i16x8.add(negativesBC, v128.load(corner, LESS_SECOND));
  const withinC = i16x8.sub(i16x8.add(negativesAC, negativesBC), negativesC);
  return i16x8.sub(tp, i16x8.max_s(i16x8.max_s(withinA, withinB), i16x8.max_s(withinC, i16x8.splat(0))));
}

/**
 * Tries the directions from `from` up to `to` beside two others. `singles` are the directions' own tables, and `ofFirst`
 * and `ofSecond` those of the two with direction 0. For each that can reach the `least` surplus, it writes four words: the
 * direction, and for each condition a bit for each band in which it can. Returns their number.
 */
export function screenThirds(
  first: usize,
  second: usize,
  from: usize,
  to: usize,
  singles: usize,
  ofFirst: usize,
  ofSecond: usize,
  least: i32,
  corners: usize,
  open: usize,
): i32 {
  const pair = ofFirst + second * TABLE_BYTES;
  const end = listCorners(singles + 2 * LINE * first, singles + 2 * LINE * second, pair, least, corners);
  const enough = i16x8.splat(<i16>least);
  let count = 0;
  for (let third = from; third < to; third++) {
    const withFirst = ofFirst + third * TABLE_BYTES;
    const withSecond = ofSecond + third * TABLE_BYTES;
    const negativesC = v128.load(singles + 2 * LINE * third);
    const positivesC = v128.load(singles + 2 * LINE * third, LINE);
    let most = i16x8.splat(i16.MIN_VALUE);
    for (let corner = corners; corner < end; corner += CORNER_BYTES)
      most = i16x8.max_s(most, inline.always(surplusAt(corner, withFirst, withSecond, negativesC, positivesC)));
    const bandsC = i16x8.bitmask(i16x8.ge_s(most, enough));
    if (bandsC === 0) continue;
    let bandsA = 0;
    let bandsB = 0;
    for (let corner = corners; corner < end; corner += CORNER_BYTES) {
      const surplus = inline.always(surplusAt(corner, withFirst, withSecond, negativesC, positivesC));
      const isOpen = <i32>v128.any_true(i16x8.ge_s(surplus, enough));
      const i = load<i32>(corner) >> 4;
      const j = load<i32>(corner, SECOND_LINE) >> 4;
      bandsA |= isOpen << i;
      bandsB |= isOpen << j;
    }
    v128.store(open + 16 * <usize>count, i32x4(<i32>third, bandsA, bandsB, bandsC));
    count++;
  }
  return count;
}
