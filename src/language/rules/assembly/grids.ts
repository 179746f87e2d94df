// Counts the rows that pass each corner of a box, in one pass over the columns of its three axes.
//
// A grid has a count for each step of each axis, the strictest first. A line is padded to whole vectors.
import { AXIS_BYTES, FLIP, LOOSE, rowsOf, SHIFT, stepsOf } from './axes';

/** Rows are taken this many at a time. */
const BLOCK: usize = 64;
/** In place of its step on the first axis, this marks a row that fails the loosest corner. No box has so many steps. */
const FAILS = 255;
/** Before the grid lie a block's steps on each axis, the places of all steps in the grid, and a count that nobody reads. */
const PLACES: usize = 3 * BLOCK;
const PLACES_BYTES: usize = 1024;
const UNREAD: usize = PLACES + 3 * PLACES_BYTES;
const GRID: usize = UNREAD + 64;

export function lineBytes(box: usize): usize {
  return 16 * <usize>((stepsOf(box + 2 * AXIS_BYTES) + 4) >> 2);
}

export function planeBytes(box: usize): usize {
  return lineBytes(box) * <usize>(stepsOf(box + AXIS_BYTES) + 1);
}

/** The address of the count at the loosest corner, which is the last. */
function loosestCount(box: usize, scratch: usize): usize {
  const lines = planeBytes(box) * <usize>stepsOf(box) + lineBytes(box) * <usize>stepsOf(box + AXIS_BYTES);
  return scratch + GRID + lines + 4 * <usize>stepsOf(box + 2 * AXIS_BYTES);
}

function writePlaces(axis: usize, first: usize, stride: usize, places: usize): void {
  const steps = stepsOf(axis);
  const shift = load<i32>(axis, SHIFT);
  for (let step = 0; step <= steps && step << shift < 256; step++)
    store<usize>(places + 4 * <usize>(step << shift), first + stride * <usize>(steps - step));
}

function splatOf(axis: usize, field: usize): v128 {
  return i8x16.splat(<i8>load<i32>(axis + field));
}

/** The most cells beyond the loose edge that the grid tells apart. */
function widthOf(axis: usize): v128 {
  return i8x16.splat(<i8>min(255, stepsOf(axis) << load<i32>(axis, SHIFT)));
}

/** The bits of a number of cells that make whole steps. */
function maskOf(axis: usize): v128 {
  return i8x16.splat(i8(i32(-1) << load<i32>(axis, SHIFT)));
}

/** Each lane of `now`, compared with the lane before it. */
function differs(before: v128, now: v128): v128 {
  return v128.xor(now, i8x16.shuffle(before, now, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30));
}

function add(count: usize, rows: usize): void {
  store<i32>(count, load<i32>(count) + <i32>rows);
}

/** Neighbouring rows often share all their steps, so each such run is counted at once. Most rows fail the first two axes. */
function countRuns(a: usize, side: i32, rows: usize, scratch: usize): void {
  const b = a + AXIS_BYTES;
  const c = b + AXIS_BYTES;
  const columnA = rowsOf(a, side);
  const columnB = rowsOf(b, side);
  const columnC = rowsOf(c, side);
  const flipA = splatOf(a, FLIP);
  const flipB = splatOf(b, FLIP);
  const flipC = splatOf(c, FLIP);
  const looseA = splatOf(a, LOOSE);
  const looseB = splatOf(b, LOOSE);
  const looseC = splatOf(c, LOOSE);
  const widthA = widthOf(a);
  const widthB = widthOf(b);
  const widthC = widthOf(c);
  const maskA = maskOf(a);
  const maskB = maskOf(b);
  const maskC = maskOf(c);
  const zero = i8x16.splat(0);
  let count = scratch + UNREAD;
  let start: usize = 0;
  for (let block: usize = 0; block < rows; block += BLOCK) {
    let shortfall = i8x16.splat(-1);
    for (let at = block; at < block + BLOCK; at += 16) {
      const ofA = i8x16.sub_sat_u(looseA, v128.xor(v128.load(columnA + at), flipA));
      const ofB = i8x16.sub_sat_u(looseB, v128.xor(v128.load(columnB + at), flipB));
      shortfall = i8x16.min_u(shortfall, v128.or(ofA, ofB));
    }
    if (i8x16.all_true(shortfall)) {
      add(count, block - start);
      count = scratch + UNREAD;
      start = block;
      continue;
    }
    let lastA = zero;
    let lastB = zero;
    let lastC = zero;
    let same: u64 = 0;
    for (let i: usize = 0; i < BLOCK; i += 16) {
      const cellsA = v128.xor(v128.load(columnA + block + i), flipA);
      const cellsB = v128.xor(v128.load(columnB + block + i), flipB);
      const cellsC = v128.xor(v128.load(columnC + block + i), flipC);
      const short = v128.or(i8x16.sub_sat_u(looseA, cellsA), i8x16.sub_sat_u(looseB, cellsB));
      const passes = i8x16.eq(v128.or(short, i8x16.sub_sat_u(looseC, cellsC)), zero);
      const stepsA = v128.or(v128.and(i8x16.min_u(i8x16.sub(cellsA, looseA), widthA), maskA), v128.not(passes));
      const stepsB = v128.and(v128.and(i8x16.min_u(i8x16.sub(cellsB, looseB), widthB), maskB), passes);
      const stepsC = v128.and(v128.and(i8x16.min_u(i8x16.sub(cellsC, looseC), widthC), maskC), passes);
      v128.store(scratch + i, stepsA);
      v128.store(scratch + i, stepsB, BLOCK);
      v128.store(scratch + i, stepsC, 2 * BLOCK);
      const change = v128.or(v128.or(differs(lastA, stepsA), differs(lastB, stepsB)), differs(lastC, stepsC));
      same |= u64(i8x16.bitmask(i8x16.eq(change, zero))) << u64(i);
      lastA = stepsA;
      lastB = stepsB;
      lastC = stepsC;
    }
    let starts = ~same | 1;
    if (rows - block < BLOCK) starts &= (u64(1) << u64(rows - block)) - 1;
    for (; starts !== 0; starts &= starts - 1) {
      const i = <usize>ctz(starts);
      add(count, block + i - start);
      start = block + i;
      count =
        load<usize>(scratch + 4 * <usize>load<u8>(scratch + i), PLACES) +
        load<usize>(scratch + 4 * <usize>load<u8>(scratch + i, BLOCK), PLACES + PLACES_BYTES) +
        load<usize>(scratch + 4 * <usize>load<u8>(scratch + i, 2 * BLOCK), PLACES + 2 * PLACES_BYTES);
    }
  }
  add(count, rows - start);
}

/** Adds to each count of a stretch the one that lies `stride` bytes before it. */
function addEarlier(from: usize, to: usize, stride: usize): void {
  for (let at = from + stride; at < to; at += 16) v128.store(at, i32x4.add(v128.load(at), v128.load(at - stride)));
}

/** Makes each count the sum of those up to it on all three axes. */
function accumulate(grid: usize, end: usize, line: usize, plane: usize): void {
  const zero = i32x4.splat(0);
  for (let first = grid; first < end; first += line) {
    let carried = zero;
    for (let at = first; at < first + line; at += 16) {
      let sums = v128.load(at);
      sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 3, 4, 5, 6));
      sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5));
      sums = i32x4.add(sums, carried);
      carried = i32x4.shuffle(sums, sums, 3, 3, 3, 3);
      v128.store(at, sums);
    }
  }
  for (let first = grid; first < end; first += plane) addEarlier(first, first + plane, line);
  addEarlier(grid, end, plane);
}

/** Fills the grid of one side in the scratch bytes, and returns the address of its last count. */
export function tabulate(box: usize, side: i32, rows: usize, scratch: usize): usize {
  const line = lineBytes(box);
  const plane = planeBytes(box);
  const grid = scratch + GRID;
  const end = grid + plane * <usize>(stepsOf(box) + 1);
  for (let at = grid; at < end; at += 16) v128.store(at, i32x4.splat(0));
  writePlaces(box, grid, plane, scratch + PLACES);
  writePlaces(box + AXIS_BYTES, 0, line, scratch + PLACES + PLACES_BYTES);
  writePlaces(box + 2 * AXIS_BYTES, 0, 4, scratch + PLACES + 2 * PLACES_BYTES);
  const ofOthers = load<usize>(scratch, PLACES + PLACES_BYTES) + load<usize>(scratch, PLACES + 2 * PLACES_BYTES);
  store<usize>(scratch + 4 * FAILS, scratch + UNREAD - ofOthers, PLACES);
  countRuns(box, side, rows, scratch);
  accumulate(grid, end, line, plane);
  return loosestCount(box, scratch);
}
