// Fills the tables of one term.
import { CutFinder } from './cut-finder.js';
import { POSITIVES, type Side, type Table } from './tables.js';

function cutsOf(values: Float64Array, positives: Int32Array, given: readonly number[]): Float64Array {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    least = Math.min(least, values[i]);
    greatest = Math.max(greatest, values[i]);
  }
  const margin = Math.max(-least, greatest, 1);
  const cuts = new Float64Array(positives.length + given.length + 2);
  for (let i = 0; i < positives.length; i++) cuts[i] = values[positives[i]];
  cuts.set([...given, least - margin, greatest + margin], positives.length);
  let count = 0;
  for (const cut of cuts.sort())
    if (count === 0 || cut !== cuts[count - 1]) {
      cuts[count] = cut;
      count++;
    }
  return cuts.subarray(0, count);
}

/** A counting sort of the rows into those equal to each cut and those between two. */
function sortRows(
  values: Float64Array,
  frames: Int32Array,
  cuts: Float64Array,
  order: Int32Array,
  counts: Int32Array,
): void {
  const buckets = new Int32Array(frames.length);
  const finder = new CutFinder(cuts);
  counts.fill(0);
  for (let row = 0; row < frames.length; row++) {
    const value = values[frames[row]];
    const below = finder.lastUpTo(value);
    buckets[row] = 2 * below + (cuts[below] === value ? 1 : 2);
    counts[buckets[row] + 1]++;
  }
  for (let i = 1; i <= 2 * cuts.length; i++) counts[i] += counts[i - 1];
  const next = counts.slice();
  for (let row = 0; row < frames.length; row++) {
    order[next[buckets[row]]] = row;
    next[buckets[row]]++;
  }
}

function fillSnapshots(order: Int32Array, { bytes, shift, rows }: Side, snapshots: Uint8Array): void {
  const bits = new Uint8Array(bytes);
  for (let i = 0; i < rows; i++) {
    bits[order[i] >> 3] |= 1 << (order[i] & 7);
    if (((i + 1) & ((1 << shift) - 1)) === 0) snapshots.set(bits, ((i + 1) >> shift) * bytes);
  }
}

/** Sets the first `rows` bits at an address. */
export function fillAll(memory: ArrayBufferLike, address: number, rows: number): void {
  const bits = new Uint8Array(memory, address, Math.ceil(rows / 8)).fill(0xff);
  if (rows % 8 > 0) bits[rows >> 3] = (1 << (rows % 8)) - 1;
}

/** What all terms of a search have in common. */
export interface Rows {
  readonly sides: readonly Side[];
  /** For each side, the frame of each row. */
  readonly frames: readonly Int32Array[];
  /** The cuts that every term gets. */
  readonly given: readonly number[];
}

export function fillTable(memory: ArrayBufferLike, table: Table, values: Float64Array, rows: Rows): void {
  const { sides, frames, given } = rows;
  const cuts = cutsOf(values, frames[POSITIVES], given);
  new Float64Array(memory, table.cuts, 1)[0] = cuts.length;
  new Float64Array(memory, table.cuts + 8, cuts.length).set(cuts);
  sides.forEach((side, label) => {
    const { order: orderAt, counts, snapshots } = table.sorted[label];
    const order = new Int32Array(memory, orderAt, side.rows);
    sortRows(values, frames[label], cuts, order, new Int32Array(memory, counts, 2 * cuts.length + 1));
    fillSnapshots(order, side, new Uint8Array(memory, snapshots, ((side.rows >> side.shift) + 1) * side.bytes));
  });
}
