// Branch and bound on a box of up to three conditions. It is halved until it is one step wide on each axis. Its positives are
// counted at the loose edges, and its negatives at the strict ones. The counts come from grids or from bitsets.
import {
  AXIS_BYTES,
  CELLS,
  edgeAt,
  excludedAt,
  FLIP,
  LOOSE,
  NEGATIVES,
  passingStep,
  POSITIVES,
  rowsOf,
  SHIFT,
  stepsOf,
  STRICT,
} from './axes';
import { lineBytes, planeBytes, tabulate } from './grids';

/** The negatives' bitsets are read in stretches of this many bytes, until the count says enough. */
const STRETCH: usize = 512;

// The search in hand. Each worker has its own instance, and so its own copy of these.
let axisA: usize = 0;
let axisB: usize = 0;
let axisC: usize = 0;
/** The address of the most false positives that are wanted, for each number of true ones. */
let limits: usize = 0;
/** When no more boxes may be halved, those that are left count as wanted. */
let halvings = 0;
/** The smallest box that holds all wanted cells so far. */
let foundLooseA = 0;
let foundLooseB = 0;
let foundLooseC = 0;
let foundStrictA = 0;
let foundStrictB = 0;
let foundStrictC = 0;

let hasGrids = false;
let negativeGrid: usize = 0;
let positiveGrid: usize = 0;
let line: usize = 0;
let plane: usize = 0;

/** For each side, the bytes of a bitset, and the address of the bitset of all rows. */
let negativeBytes: usize = 0;
let positiveBytes: usize = 0;
let allNegatives: usize = 0;
let allPositives: usize = 0;
/** The number of negatives, hard or not. */
let negativeCount = 0;

function inGrid(grid: usize, a: i32, b: i32, c: i32): i32 {
  return load<i32>(grid - plane * <usize>a - line * <usize>b - 4 * <usize>c);
}

/** A term has a bitset for each of its steps, of the rows that are not below it. The other direction passes the rest. */
function bitsetOf(axis: usize, side: i32, step: i32, bytes: usize): usize {
  const edge = edgeAt(axis, step);
  const fromLowest = select(CELLS - edge, edge, load<i32>(axis, FLIP));
  return rowsOf(axis, side) + <usize>(fromLowest >> load<i32>(axis, SHIFT)) * bytes;
}

function ones(bits: v128): u64 {
  return popcnt(<u64>i64x2.extract_lane(bits, 0)) + popcnt(<u64>i64x2.extract_lane(bits, 1));
}

function inAll(a: usize, b: usize, c: usize, flipA: v128, flipB: v128, flipC: v128, at: usize): v128 {
  const inBoth = v128.and(v128.xor(v128.load(a + at), flipA), v128.xor(v128.load(b + at), flipB));
  return v128.and(inBoth, v128.xor(v128.load(c + at), flipC));
}

/** The rows in three bitsets, from one byte up to another. Only the last 64 bytes can hold bits that are no rows. */
function inBitsets(a: usize, b: usize, c: usize, from: usize, to: usize, bytes: usize, all: usize): i32 {
  const flipA = v128.load32_splat(axisA, FLIP);
  const flipB = v128.load32_splat(axisB, FLIP);
  const flipC = v128.load32_splat(axisC, FLIP);
  let count: u64 = 0;
  let at = from;
  for (; at < to && at + 64 < bytes; at += 64) {
    // The bits of four vectors are added without carrying, which leaves three to count.
    const first = inline.always(inAll(a, b, c, flipA, flipB, flipC, at));
    const second = inline.always(inAll(a, b, c, flipA, flipB, flipC, at + 16));
    const third = inline.always(inAll(a, b, c, flipA, flipB, flipC, at + 32));
    const fourth = inline.always(inAll(a, b, c, flipA, flipB, flipC, at + 48));
    const odd = v128.xor(first, second);
    const twos = v128.or(v128.and(first, second), v128.and(odd, third));
    count += 2 * inline.always(ones(twos)) + inline.always(ones(v128.xor(odd, third))) + inline.always(ones(fourth));
  }
  for (; at < to; at += 16) count += ones(v128.and(inAll(a, b, c, flipA, flipB, flipC, at), v128.load(all + at)));
  return <i32>count;
}

function truePositives(a: i32, b: i32, c: i32): i32 {
  if (hasGrids) return inGrid(positiveGrid, a, b, c);
  const ofA = bitsetOf(axisA, POSITIVES, a, positiveBytes);
  const ofB = bitsetOf(axisB, POSITIVES, b, positiveBytes);
  const ofC = bitsetOf(axisC, POSITIVES, c, positiveBytes);
  return inBitsets(ofA, ofB, ofC, 0, positiveBytes, positiveBytes, allPositives);
}

function isFound(looseA: i32, looseB: i32, looseC: i32, strictA: i32, strictB: i32, strictC: i32): bool {
  const isInA = looseA >= foundLooseA && strictA <= foundStrictA;
  const isInB = looseB >= foundLooseB && strictB <= foundStrictB;
  return isInA && isInB && looseC >= foundLooseC && strictC <= foundStrictC;
}

function addBox(looseA: i32, looseB: i32, looseC: i32, strictA: i32, strictB: i32, strictC: i32): void {
  foundLooseA = min(foundLooseA, looseA);
  foundLooseB = min(foundLooseB, looseB);
  foundLooseC = min(foundLooseC, looseC);
  foundStrictA = max(foundStrictA, strictA);
  foundStrictB = max(foundStrictB, strictB);
  foundStrictC = max(foundStrictC, strictC);
}

/** `fp` are the false positives at the strict corner in the first `read` bytes of the bitsets. */
function descend(
  looseA: i32,
  looseB: i32,
  looseC: i32,
  strictA: i32,
  strictB: i32,
  strictC: i32,
  tp: i32,
  fp: i32,
  read: usize,
): void {
  const limit = load<i32>(limits + 4 * tp);
  if (fp > limit || isFound(looseA, looseB, looseC, strictA, strictB, strictC)) return;
  const widest = max(strictA - looseA, max(strictB - looseB, strictC - looseC));
  const a = passingStep(axisA, strictA);
  const b = passingStep(axisB, strictB);
  const c = passingStep(axisC, strictC);
  if (hasGrids) fp = inGrid(negativeGrid, a, b, c);
  else {
    // Conditions together exclude at most the sum of what each excludes alone. That settles most weak ones without a pass.
    const excluded =
      excludedAt(axisA, a, negativeCount) + excludedAt(axisB, b, negativeCount) + excludedAt(axisC, c, negativeCount);
    if (negativeCount - excluded > limit) return;
    const ofA = bitsetOf(axisA, NEGATIVES, a, negativeBytes);
    const ofB = bitsetOf(axisB, NEGATIVES, b, negativeBytes);
    const ofC = bitsetOf(axisC, NEGATIVES, c, negativeBytes);
    while (read < negativeBytes && fp <= limit) {
      // The hardest negatives come first. If the count would stay within its limit at their pace, halving is faster.
      if (widest > 1 && read >= 2 * STRETCH && <i64>fp * <i64>negativeBytes < <i64>limit * <i64>read) break;
      const end = min(negativeBytes, read + STRETCH);
      fp += inBitsets(ofA, ofB, ofC, read, end, negativeBytes, allNegatives);
      read = end;
    }
  }
  if (fp > limit) return;
  if (widest === 1 || halvings <= 0) return addBox(looseA, looseB, looseC, strictA, strictB, strictC);
  halvings--;
  const splitsA = strictA - looseA === widest;
  const splitsB = !splitsA & (strictB - looseB === widest);
  const splitsC = !splitsA & !splitsB;
  const half = widest >> 1;
  // The looser half ends, and the stricter half begins, at the middle of the widest range.
  const endA = select(looseA + half, strictA, splitsA);
  const endB = select(looseB + half, strictB, splitsB);
  const endC = select(looseC + half, strictC, splitsC);
  const startA = select(endA, looseA, splitsA);
  const startB = select(endB, looseB, splitsB);
  const startC = select(endC, looseC, splitsC);
  descend(looseA, looseB, looseC, endA, endB, endC, tp, 0, 0);
  descend(startA, startB, startC, strictA, strictB, strictC, truePositives(startA, startB, startC), fp, read);
}

function narrowAxis(axis: usize, loose: i32, strict: i32): void {
  const strictEdge = min(load<i32>(axis, STRICT), edgeAt(axis, strict));
  store<i32>(axis, edgeAt(axis, loose), LOOSE);
  store<i32>(axis, strictEdge, STRICT);
}

/** Narrows the box to one that holds all its wanted cells, and says whether there are any. */
function narrow(box: usize, wanted: usize, mostHalvings: i32): bool {
  axisA = box;
  axisB = box + AXIS_BYTES;
  axisC = box + 2 * AXIS_BYTES;
  limits = wanted;
  halvings = mostHalvings;
  foundLooseA = CELLS;
  foundLooseB = CELLS;
  foundLooseC = CELLS;
  foundStrictA = 0;
  foundStrictB = 0;
  foundStrictC = 0;
  descend(0, 0, 0, stepsOf(axisA), stepsOf(axisB), stepsOf(axisC), truePositives(0, 0, 0), 0, 0);
  if (foundStrictA === 0) return false;
  narrowAxis(axisA, foundLooseA, foundStrictA);
  narrowAxis(axisB, foundLooseB, foundStrictB);
  narrowAxis(axisC, foundLooseC, foundStrictC);
  return true;
}

/** The axes have the terms' columns. Each side has scratch bytes for a grid. */
export function narrowByGrids(
  box: usize,
  wanted: usize,
  negatives: usize,
  positives: usize,
  negativeScratch: usize,
  positiveScratch: usize,
): bool {
  hasGrids = true;
  negativeGrid = tabulate(box, NEGATIVES, negatives, negativeScratch);
  positiveGrid = tabulate(box, POSITIVES, positives, positiveScratch);
  line = lineBytes(box);
  plane = planeBytes(box);
  return narrow(box, wanted, i32.MAX_VALUE);
}

export function setBitsets(
  negatives: i32,
  ofNegatives: usize,
  bytesOfNegatives: usize,
  ofPositives: usize,
  bytesOfPositives: usize,
): void {
  negativeCount = negatives;
  allNegatives = ofNegatives;
  negativeBytes = bytesOfNegatives;
  allPositives = ofPositives;
  positiveBytes = bytesOfPositives;
}

/** The axes have the terms' bitsets, and their steps are the bins. */
export function narrowByBitsets(box: usize, wanted: usize, mostHalvings: i32): bool {
  hasGrids = false;
  return narrow(box, wanted, mostHalvings);
}
