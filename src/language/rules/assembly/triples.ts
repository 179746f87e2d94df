// Bounds rules of three conditions from the tables of their three pairs, for the eight bands of the third at once.
//
// The table of two directions has five lines for each band of the first: one for the positives, and one for each stratum of
// the negatives. A line has a 16-bit count for each band of the second. A direction's own table has five lines.

const BANDS: usize = 8;
const LINE: usize = 16;
const BAND_BYTES: usize = 5 * LINE;
const TABLE_BYTES: usize = BANDS * BAND_BYTES;

// A corner is a band of each of the first two conditions. Its record has the offsets of their lines, a bit for each of the
// two bands, and then two vectors for each of the five layers.
const SECOND_LINES = 4;
const FIRST_BIT = 8;
const SECOND_BIT = 12;
const EARLY = 16;
const LATE = 96;
const CORNER_BYTES: usize = 176;

function countAt(line: usize, band: usize): i32 {
  return load<i16>(line + 2 * band);
}

function storeCounts(corner: usize, layer: usize, early: i32, late: i32): void {
  v128.store(corner + layer, i16x8.splat(<i16>early), EARLY);
  v128.store(corner + layer, i16x8.splat(<i16>late), LATE);
}

/** Lists the corners that have enough positives by themselves, and returns the end of the list. */
function listCorners(first: usize, second: usize, pair: usize, least: i32, corners: usize): usize {
  let end = corners;
  for (let i: usize = 0; i < BANDS; i++) {
    const lines = pair + i * BAND_BYTES;
    for (let j: usize = 0; j < BANDS; j++) {
      const inBoth = countAt(lines, j);
      if (inBoth < least) continue;
      v128.store(end, i32x4(i32(i * BAND_BYTES), i32(j * BAND_BYTES), 1 << i32(i), 1 << i32(j)));
      storeCounts(end, 0, inBoth, countAt(first, 0) - countAt(first, i) - countAt(second, j) + inBoth);
      for (let layer = LINE; layer < BAND_BYTES; layer += LINE) {
        const negatives = countAt(lines + layer, j);
        storeCounts(end, layer, negatives - countAt(first + layer, i), negatives - countAt(second + layer, j));
      }
      end += CORNER_BYTES;
    }
  }
  return end;
}

/** Among the rows that pass one condition, those that pass each of the others must overlap by this much. */
function negativesIn(layer: usize, corner: usize, linesAC: usize, linesBC: usize, linesC: usize): v128 {
  const inAC = v128.load(linesAC + layer);
  const inBC = v128.load(linesBC + layer);
  const withinA = i16x8.add(inAC, v128.load(corner + layer, EARLY));
  const withinB = i16x8.add(inBC, v128.load(corner + layer, LATE));
  const withinC = i16x8.sub(i16x8.add(inAC, inBC), v128.load(linesC + layer));
  return i16x8.max_s(i16x8.max_s(withinA, withinB), i16x8.max_s(withinC, i16x8.splat(0)));
}

/** A bit for each band of the third condition in which the surplus may be `enough`. */
function openBands(corner: usize, withFirst: usize, withSecond: usize, linesC: usize, enough: v128): i32 {
  const linesAC = withFirst + load<usize>(corner);
  const linesBC = withSecond + load<usize>(corner, SECOND_LINES);
  const inAC = v128.load(linesAC);
  const inBC = v128.load(linesBC);
  // By inclusion and exclusion, these are the rows that pass all three and those that pass none.
  const allOrNone = i16x8.add(i16x8.sub(v128.load(corner, LATE), v128.load(linesC)), i16x8.add(inAC, inBC));
  let surplus = i16x8.min_s(i16x8.min_s(inAC, inBC), i16x8.min_s(allOrNone, v128.load(corner, EARLY)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(LINE, corner, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(2 * LINE, corner, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(3 * LINE, corner, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(4 * LINE, corner, linesAC, linesBC, linesC)));
  return i16x8.bitmask(i16x8.ge_s(surplus, enough));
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
  const end = listCorners(singles + BAND_BYTES * first, singles + BAND_BYTES * second, pair, least, corners);
  const enough = i16x8.splat(<i16>least);
  let count = 0;
  for (let third = from; third < to; third++) {
    const withFirst = ofFirst + third * TABLE_BYTES;
    const withSecond = ofSecond + third * TABLE_BYTES;
    let bandsA = 0;
    let bandsB = 0;
    let bandsC = 0;
    for (let corner = corners; corner < end; corner += CORNER_BYTES) {
      const bands = inline.always(openBands(corner, withFirst, withSecond, singles + BAND_BYTES * third, enough));
      if (bands === 0) continue;
      bandsA |= load<i32>(corner, FIRST_BIT);
      bandsB |= load<i32>(corner, SECOND_BIT);
      bandsC |= bands;
    }
    if (bandsC === 0) continue;
    v128.store(open + 16 * <usize>count, i32x4(<i32>third, bandsA, bandsB, bandsC));
    count++;
  }
  return count;
}
