// Cumulative counts of rows over the cells of two or three terms. A plane has 32 lines of 32 counts, each of 4 bytes.

const LINE_BYTES: usize = 128;
const PLANE_BYTES: usize = 4096;

/** Each term has a byte for each row, with its cell. */
function countRow(first: usize, second: usize, third: usize, row: usize, planeStep: usize, table: usize): void {
  const plane = <usize>load<u8>(first + row) * planeStep;
  const at = table + plane + <usize>load<u8>(second + row) * LINE_BYTES + <usize>load<u8>(third + row) * 4;
  store<i32>(at, load<i32>(at) + 1);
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
export function tabulate(first: usize, second: usize, third: usize, rows: usize, planes: usize, table: usize): void {
  const end = table + planes * PLANE_BYTES;
  for (let at = table; at < end; at += 32) {
    v128.store(at, i32x4.splat(0));
    v128.store(at, i32x4.splat(0), 16);
  }
  const planeStep = planes > 1 ? PLANE_BYTES : 0;
  // Neighbouring rows often share a cell, and would wait for each other. So four distant ones are counted at a time.
  const quarter = rows / 4;
  for (let row: usize = 0; row < quarter; row++) {
    inline.always(countRow(first, second, third, row, planeStep, table));
    inline.always(countRow(first, second, third, row + quarter, planeStep, table));
    inline.always(countRow(first, second, third, row + 2 * quarter, planeStep, table));
    inline.always(countRow(first, second, third, row + 3 * quarter, planeStep, table));
  }
  for (let row = quarter * 4; row < rows; row++) countRow(first, second, third, row, planeStep, table);
  for (let plane = table; plane < end; plane += PLANE_BYTES) accumulate(plane, plane > table ? plane - PLANE_BYTES : 0);
}
