// Branch and bound on a box of up to three conditions. It is halved until it is one step wide on each axis. Its positives are
// counted at the loose edges, and its negatives at the strict ones. The counts come from grids or from blocks.
import {
  AXIS_BYTES,
  CELLS,
  edgeAt,
  FLIP,
  LOOSE,
  NEGATIVES,
  passingStep,
  POSITIVES,
  rowsOf,
  SHIFT,
  slackOf,
  stepsOf,
  STRICT,
} from './axes';
import { countBlocks } from './blocks';
import { lineBytes, planeBytes, tabulate } from './grids';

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

/** The address of a record for each side: the address of the tally of all rows, the bytes of a tally, and a block's rows. */
let sides: usize = 0;
const SIDE_BYTES = 16;
const BYTES = 4;
const BLOCK = 8;

function inGrid(grid: usize, a: i32, b: i32, c: i32): i32 {
  return load<i32>(grid - plane * <usize>a - line * <usize>b - 4 * <usize>c);
}

function tallyOf(axis: usize, side: i32, step: i32, bytes: usize): usize {
  const edge = edgeAt(axis, step);
  const fromLowest = select(CELLS - edge, edge, load<i32>(axis, FLIP));
  return rowsOf(axis, side) + usize(fromLowest >> load<i32>(axis, SHIFT)) * bytes;
}

function count(side: i32, a: i32, b: i32, c: i32): i32 {
  if (hasGrids) return inGrid(select(positiveGrid, negativeGrid, side), a, b, c);
  const record = sides + SIDE_BYTES * side;
  const bytes = load<usize>(record, BYTES);
  const block = load<i32>(record, BLOCK);
  const ofFailing = side === NEGATIVES ? block : 0;
  return countBlocks(
    load<usize>(record),
    bytes,
    side === POSITIVES,
    tallyOf(axisA, side, a, bytes),
    (load<i32>(axisA, FLIP) & block) ^ ofFailing,
    tallyOf(axisB, side, b, bytes),
    (load<i32>(axisB, FLIP) & block) ^ ofFailing,
    tallyOf(axisC, side, c, bytes),
    (load<i32>(axisC, FLIP) & block) ^ ofFailing,
  );
}

function falsePositives(strictA: i32, strictB: i32, strictC: i32): i32 {
  return count(NEGATIVES, passingStep(axisA, strictA), passingStep(axisB, strictB), passingStep(axisC, strictC));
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

function descend(
  looseA: i32,
  looseB: i32,
  looseC: i32,
  strictA: i32,
  strictB: i32,
  strictC: i32,
  tp: i32,
  fp: i32,
): void {
  if (fp > load<i32>(limits + 4 * tp) || isFound(looseA, looseB, looseC, strictA, strictB, strictC)) return;
  const slackA = slackOf(axisA, looseA, strictA);
  const slackB = slackOf(axisB, looseB, strictB);
  const most = max(max(slackA, slackB), slackOf(axisC, looseC, strictC));
  if (most === 0 || halvings <= 0) return addBox(looseA, looseB, looseC, strictA, strictB, strictC);
  halvings--;
  const splitsA = slackA === most;
  const splitsB = !splitsA & (slackB === most);
  const splitsC = !splitsA & !splitsB;
  // The looser half ends, and the stricter half begins, at the middle of the range with the most slack.
  const endA = select((looseA + strictA) >> 1, strictA, splitsA);
  const endB = select((looseB + strictB) >> 1, strictB, splitsB);
  const endC = select((looseC + strictC) >> 1, strictC, splitsC);
  const startA = select(endA, looseA, splitsA);
  const startB = select(endB, looseB, splitsB);
  const startC = select(endC, looseC, splitsC);
  descend(looseA, looseB, looseC, endA, endB, endC, tp, falsePositives(endA, endB, endC));
  descend(startA, startB, startC, strictA, strictB, strictC, count(POSITIVES, startA, startB, startC), fp);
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
  const strictA = stepsOf(axisA);
  const strictB = stepsOf(axisB);
  const strictC = stepsOf(axisC);
  descend(0, 0, 0, strictA, strictB, strictC, count(POSITIVES, 0, 0, 0), falsePositives(strictA, strictB, strictC));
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

/** The axes have the terms' tallies, and their steps are the bins. */
export function narrowByBlocks(box: usize, wanted: usize, records: usize, mostHalvings: i32): bool {
  hasGrids = false;
  sides = records;
  return narrow(box, wanted, mostHalvings);
}
