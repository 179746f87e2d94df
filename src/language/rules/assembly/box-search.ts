// Branch and bound on a grid of up to three conditions, from cumulative tables and without a pass over the rows.
//
// A box has a loose and a strict edge for each condition, and is halved until it is one cell. Its positives are counted at
// the loose edges, and its negatives at the strict ones. Here, edges are numbered from the loosest, whatever the sign.

const LAST_EDGE = 31;
const NEGATIVES = 0;
const POSITIVES = 1;
const PLANE_BYTES = 4096;

/** The counts come from the table of two terms, from that of three, or as bounds from the tables of the three pairs. */
const OF_PAIR = 0;
const OF_TRIPLE = 1;

// The search in hand. Each worker has its own instance, and so its own copy of these.
let source = 0;
let tableAB: usize = 0;
let tableAC: usize = 0;
let tableBC: usize = 0;
/** The address of the most false positives that are wanted, for each number of true ones. */
let limits: usize = 0;
/** For each condition: 1 if it passes the rows above an edge, and 0 if it passes those below. */
let aboveA = 0;
let aboveB = 0;
let aboveC = 0;
/** For each condition, a bit for each cell that is a point. */
let pointsA = 0;
let pointsB = 0;
let pointsC = 0;
/** For each condition, a bit for each cell that is part of a wanted one. */
let foundA = 0;
let foundB = 0;
let foundC = 0;

export function setAxis(axis: i32, above: i32, points: i32): void {
  if (axis === 0) {
    aboveA = above;
    pointsA = points;
  } else if (axis === 1) {
    aboveB = above;
    pointsB = points;
  } else {
    aboveC = above;
    pointsC = points;
  }
}

/** After a search that found any: the loose or the strict edge of a box that holds the wanted cells. */
export function foundEdge(axis: i32, isStrict: bool): i32 {
  const found = axis === 0 ? foundA : select(foundB, foundC, axis === 1);
  return isStrict ? 32 - clz(found) : ctz(found);
}

function entry(plane: usize, line: i32, column: i32): i32 {
  return load<i32>(plane + <usize>(128 * line + 4 * column));
}

/** An edge's index in the tables, which count from the lowest value up. */
function indexOf(edge: i32, above: i32): i32 {
  return select(edge, LAST_EDGE - edge, above);
}

/** Of `all` rows, those that pass a condition if `below` of them lie below its edge. */
function passing(all: i32, below: i32, above: i32): i32 {
  return select(all - below, below, above);
}

/** The rows that pass the second and the third condition, in a plane over those two terms. */
function passingBC(plane: usize, j: i32, k: i32): i32 {
  const ofAll = passing(entry(plane, LAST_EDGE, LAST_EDGE), entry(plane, LAST_EDGE, k), aboveC);
  return passing(ofAll, passing(entry(plane, j, LAST_EDGE), entry(plane, j, k), aboveC), aboveB);
}

/** At least the positives that pass all three conditions, or at most the negatives that do. */
function boundFromPairs(side: i32, i: i32, j: i32, k: i32): i32 {
  const planeAB = tableAB + side * PLANE_BYTES;
  const planeAC = tableAC + side * PLANE_BYTES;
  const all = entry(planeAB, LAST_EDGE, LAST_EDGE);
  const belowA = entry(planeAB, i, LAST_EDGE);
  const belowB = entry(planeAB, LAST_EDGE, j);
  const a = passing(all, belowA, aboveA);
  const b = passing(all, belowB, aboveB);
  const c = passing(all, entry(planeAC, LAST_EDGE, k), aboveC);
  const ab = passing(b, passing(belowA, entry(planeAB, i, j), aboveB), aboveA);
  const ac = passing(c, passing(belowA, entry(planeAC, i, k), aboveC), aboveA);
  const bc = passing(c, passing(belowB, entry(tableBC + side * PLANE_BYTES, j, k), aboveC), aboveB);
  // By inclusion and exclusion, the last figure is the rows that pass all three and those that pass none.
  if (side === POSITIVES) return min(min(ab, ac), min(bc, all - a - b - c + ab + ac + bc));
  // Among the rows that pass one condition, those that pass each of the others must overlap by this much.
  return max(max(0, ab + ac - a), max(ab + bc - b, ac + bc - c));
}

function count(side: i32, edgeA: i32, edgeB: i32, edgeC: i32): i32 {
  const i = indexOf(edgeA, aboveA);
  const j = indexOf(edgeB, aboveB);
  const k = indexOf(edgeC, aboveC);
  if (source === OF_PAIR) return passingBC(tableBC + side * PLANE_BYTES, j, k);
  if (source !== OF_TRIPLE) return inline.always(boundFromPairs(side, i, j, k));
  const planes = tableBC + side * 32 * PLANE_BYTES;
  return passing(passingBC(planes + LAST_EDGE * PLANE_BYTES, j, k), passingBC(planes + i * PLANE_BYTES, j, k), aboveA);
}

/** Whether the cells between two edges lie between the first and the last that were found. */
function isWithin(found: i32, loose: i32, strict: i32): bool {
  return loose >= ctz(found) && strict <= 32 - clz(found);
}

function addCell(a: i32, b: i32, c: i32): void {
  if (((pointsA >> a) | (pointsB >> b) | (pointsC >> c)) & 1) return;
  foundA |= 1 << a;
  foundB |= 1 << b;
  foundC |= 1 << c;
}

function isWanted(tp: i32, fp: i32): bool {
  return fp <= load<i32>(limits + 4 * tp);
}

/** Searches a box that is wanted. Bounds from pairs only say whether to look closer, so one cell is enough for them. */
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
  if (foundA !== 0) {
    if (source > OF_TRIPLE) return;
    if (isWithin(foundA, looseA, strictA) && isWithin(foundB, looseB, strictB) && isWithin(foundC, looseC, strictC))
      return;
  }
  const widest = max(strictA - looseA, max(strictB - looseB, strictC - looseC));
  if (widest === 1) return addCell(looseA, looseB, looseC);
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
  const looserFp = inline.always(count(NEGATIVES, endA, endB, endC));
  const stricterTp = inline.always(count(POSITIVES, startA, startB, startC));
  if (isWanted(tp, looserFp)) descend(looseA, looseB, looseC, endA, endB, endC, tp, looserFp);
  if (isWanted(stricterTp, fp)) descend(startA, startB, startC, strictA, strictB, strictC, stricterTp, fp);
}

/**
 * Whether any cell is wanted, up to the strict edges that are given. The table of one pair or of a triple is given as
 * `bc`. A pair has the second and the third axis, and one cell on the first.
 */
export function searchBoxes(
  from: i32,
  ab: usize,
  ac: usize,
  bc: usize,
  wanted: usize,
  strictA: i32,
  strictB: i32,
  strictC: i32,
): bool {
  source = from;
  tableAB = ab;
  tableAC = ac;
  tableBC = bc;
  limits = wanted;
  foundA = 0;
  foundB = 0;
  foundC = 0;
  const tp = count(POSITIVES, 0, 0, 0);
  const fp = count(NEGATIVES, strictA, strictB, strictC);
  if (isWanted(tp, fp)) descend(0, 0, 0, strictA, strictB, strictC, tp, fp);
  return foundA !== 0;
}
