// Cumulative counts of rows over the cells of two or three terms. A plane has 32 lines of 32 counts, each of 4 bytes.

const LINE_BYTES: usize = 128;
const PLANE_BYTES: usize = 4096;

/**
 * Neighbouring rows often share all their cells, so each such run is counted in one step. The terms are given by their
 * columns, in which the cells stand `cells` bytes after the bits that mark their changes.
 */
function countRuns(
  first: usize,
  second: usize,
  third: usize,
  cells: usize,
  rows: usize,
  table: usize,
  isTriple: bool,
): void {
  const firstCells = first + cells;
  const secondCells = second + cells;
  const thirdCells = third + cells;
  let start: usize = 0;
  for (let word: usize = 0; word < cells; word += 8) {
    let changes = load<u64>(second + word) | load<u64>(third + word);
    if (isTriple) changes |= load<u64>(first + word);
    for (; changes !== 0; changes &= changes - 1) {
      const end = word * 8 + <usize>ctz(changes);
      inline.always(countRun(firstCells, secondCells, thirdCells, start, end, table, isTriple));
      start = end;
    }
  }
  if (rows > 0) countRun(firstCells, secondCells, thirdCells, start, rows, table, isTriple);
}

function countRun(
  first: usize,
  second: usize,
  third: usize,
  start: usize,
  end: usize,
  table: usize,
  isTriple: bool,
): void {
  let at = table + <usize>load<u8>(second + start) * LINE_BYTES + <usize>load<u8>(third + start) * 4;
  if (isTriple) at += <usize>load<u8>(first + start) * PLANE_BYTES;
  store<i32>(at, load<i32>(at) + <i32>(end - start));
}

/** Makes each count of a plane the sum of those up to it in both directions, and adds the plane `below`, if there is one. */
function accumulate(plane: usize, below: usize): void {
  const zero = i32x4.splat(0);
  for (let line = plane + LINE_BYTES; line < plane + PLANE_BYTES; line += LINE_BYTES) {
    let carried = zero;
    for (let at = line; at < line + LINE_BYTES; at += 16) {
      let sums = v128.load(at);
      sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 3, 4, 5, 6));
      sums = i32x4.add(sums, i32x4.shuffle(zero, sums, 2, 3, 4, 5));
      sums = i32x4.add(sums, carried);
      carried = i32x4.shuffle(sums, sums, 3, 3, 3, 3);
      v128.store(at, i32x4.add(sums, v128.load(at - LINE_BYTES)));
    }
  }
  if (below === 0) return;
  for (let at: usize = 0; at < PLANE_BYTES; at += 16)
    v128.store(plane + at, i32x4.add(v128.load(plane + at), v128.load(below + at)));
}

/** Fills a table of 32 planes for three terms. With one plane, the first term is ignored. */
export function tabulate(
  first: usize,
  second: usize,
  third: usize,
  cells: usize,
  rows: usize,
  planes: usize,
  table: usize,
): void {
  const end = table + planes * PLANE_BYTES;
  for (let at = table; at < end; at += 32) {
    v128.store(at, i32x4.splat(0));
    v128.store(at, i32x4.splat(0), 16);
  }
  // Each call becomes a loop of its own, with no test of the kind inside.
  if (planes > 1) inline.always(countRuns(first, second, third, cells, rows, table, true));
  else inline.always(countRuns(first, second, third, cells, rows, table, false));
  for (let plane = table; plane < end; plane += PLANE_BYTES) accumulate(plane, plane > table ? plane - PLANE_BYTES : 0);
}
