// Bounds rules of three conditions from the tables of their three pairs, for the eight bands of the third at once.
//
// The table of two directions has five lines for each band of the first: one for the positives, and one for each stratum of
// the negatives. A line has a 16-bit count for each band of the second. A direction's own table has five lines.

const BANDS: usize = 8;
const LINE: usize = 16;
const BAND_BYTES: usize = 5 * LINE;
const TABLE_BYTES: usize = BANDS * BAND_BYTES;

// A patch is some bands of each of the first two conditions. Its record has the offsets of the lines at its loose corner and
// at its strict, a bit for each of its two bands, and then two vectors for each of the five layers. A patch of four
// corners has no such bits. It is followed by those corners, and has the address of the next patch.
const SECOND_LOOSE = 4;
const FIRST_STRICT = 8;
const SECOND_STRICT = 12;
const FIRST_BIT = 16;
const SECOND_BIT = 20;
const NEXT = 24;
const EARLY = 32;
const LATE = 112;
const PATCH_BYTES: usize = 192;

function countAt(line: usize, band: usize): i32 {
  return load<i16>(line + 2 * band);
}

function storeCounts(patch: usize, layer: usize, early: i32, late: i32): void {
  v128.store(patch + layer, i16x8.splat(<i16>early), EARLY);
  v128.store(patch + layer, i16x8.splat(<i16>late), LATE);
}

/** Writes the record of the patch from the bands `i` and `j` on, which has `more` further bands on each side. */
function writePatch(patch: usize, first: usize, second: usize, pair: usize, i: usize, j: usize, more: usize): void {
  const inBoth = countAt(pair + i * BAND_BYTES, j);
  const offsets = i32x4(i32(i), i32(j), i32(i + more), i32(j + more));
  v128.store(patch, i32x4.mul(offsets, i32x4.splat(i32(BAND_BYTES))));
  store<i32>(patch, 1 << i32(i), FIRST_BIT);
  store<i32>(patch, 1 << i32(j), SECOND_BIT);
  storeCounts(patch, 0, inBoth, countAt(first, 0) - countAt(first, i) - countAt(second, j) + inBoth);
  for (let layer = LINE; layer < BAND_BYTES; layer += LINE) {
    const negatives = countAt(pair + (i + more) * BAND_BYTES + layer, j + more);
    storeCounts(
      patch,
      layer,
      negatives - countAt(first + layer, i + more),
      negatives - countAt(second + layer, j + more),
    );
  }
}

/** Lists the patches that have enough positives by themselves, and returns the end of the list. */
function listPatches(first: usize, second: usize, pair: usize, least: i32, patches: usize): usize {
  let end = patches;
  for (let i: usize = 0; i < BANDS; i += 2) {
    for (let j: usize = 0; j < BANDS && countAt(pair + i * BAND_BYTES, j) >= least; j += 2) {
      const patch = end;
      writePatch(patch, first, second, pair, i, j, 1);
      end += PATCH_BYTES;
      for (let corner: usize = 0; corner < 4; corner++) {
        writePatch(end, first, second, pair, i + (corner >> 1), j + (corner & 1), 0);
        if (countAt(end + EARLY, 0) >= least) end += PATCH_BYTES;
      }
      store<usize>(patch, end, NEXT);
    }
  }
  return end;
}

/** Among the rows that pass one condition, those that pass each of the others must overlap by this much. */
function negativesIn(layer: usize, patch: usize, linesAC: usize, linesBC: usize, linesC: usize): v128 {
  const inAC = v128.load(linesAC + layer);
  const inBC = v128.load(linesBC + layer);
  const withinA = i16x8.add(inAC, v128.load(patch + layer, EARLY));
  const withinB = i16x8.add(inBC, v128.load(patch + layer, LATE));
  const withinC = i16x8.sub(i16x8.add(inAC, inBC), v128.load(linesC + layer));
  return i16x8.max_s(i16x8.max_s(withinA, withinB), i16x8.max_s(withinC, i16x8.splat(0)));
}

/** A bit for each band of the third condition in which the surplus may be `enough`. */
function openBands(patch: usize, withFirst: usize, withSecond: usize, linesC: usize, enough: v128): i32 {
  const inAC = v128.load(withFirst + load<usize>(patch));
  const inBC = v128.load(withSecond + load<usize>(patch, SECOND_LOOSE));
  const linesAC = withFirst + load<usize>(patch, FIRST_STRICT);
  const linesBC = withSecond + load<usize>(patch, SECOND_STRICT);
  // By inclusion and exclusion, these are the rows that pass all three and those that pass none.
  const allOrNone = i16x8.add(i16x8.sub(v128.load(patch, LATE), v128.load(linesC)), i16x8.add(inAC, inBC));
  let surplus = i16x8.min_s(i16x8.min_s(inAC, inBC), i16x8.min_s(allOrNone, v128.load(patch, EARLY)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(LINE, patch, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(2 * LINE, patch, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(3 * LINE, patch, linesAC, linesBC, linesC)));
  surplus = i16x8.sub(surplus, inline.always(negativesIn(4 * LINE, patch, linesAC, linesBC, linesC)));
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
  patches: usize,
  open: usize,
): i32 {
  const pair = ofFirst + second * TABLE_BYTES;
  const end = listPatches(singles + BAND_BYTES * first, singles + BAND_BYTES * second, pair, least, patches);
  const enough = i16x8.splat(<i16>least);
  let count = 0;
  for (let third = from; third < to; third++) {
    const withFirst = ofFirst + third * TABLE_BYTES;
    const withSecond = ofSecond + third * TABLE_BYTES;
    let bandsA = 0;
    let bandsB = 0;
    let bandsC = 0;
    const linesC = singles + BAND_BYTES * third;
    for (let patch = patches; patch < end; patch = load<usize>(patch, NEXT)) {
      if (inline.always(openBands(patch, withFirst, withSecond, linesC, enough)) === 0) continue;
      for (let corner = patch + PATCH_BYTES; corner < load<usize>(patch, NEXT); corner += PATCH_BYTES) {
        const bands = inline.always(openBands(corner, withFirst, withSecond, linesC, enough));
        bandsA |= select(load<i32>(corner, FIRST_BIT), 0, bands);
        bandsB |= select(load<i32>(corner, SECOND_BIT), 0, bands);
        bandsC |= bands;
      }
    }
    if (bandsC === 0) continue;
    v128.store(open + 16 * <usize>count, i32x4(<i32>third, bandsA, bandsB, bandsC));
    count++;
  }
  return count;
}
