// Fills the full tables of one term.
import { gathered } from '../../../terms/excerpt.js';
import { CutFinder } from '../../../thresholds/cut-finder.js';
import { cutsAtPositives } from '../../../thresholds/cuts.js';
import { POSITIVES, type Side, type Table } from './tables.js';

/** A counting sort of the rows into those equal to each cut and those between two. It returns their counts. */
function sortRows(values: Float64Array, frames: Int32Array, cuts: Float64Array, order: Int32Array): Int32Array {
  const buckets = new Int32Array(frames.length);
  const counts = new Int32Array(2 * cuts.length + 1);
  const finder = new CutFinder(cuts);
  for (let row = 0; row < frames.length; row++) {
    const value = values[frames[row]];
    const below = finder.lastUpTo(value);
    buckets[row] = 2 * below + (cuts[below] === value ? 1 : 2);
    counts[buckets[row] + 1]++;
  }
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  const next = counts.slice();
  for (let row = 0; row < frames.length; row++) {
    order[next[buckets[row]]] = row;
    next[buckets[row]]++;
  }
  return counts;
}

function fillSnapshots(order: Int32Array, { bytes, shift, rows }: Side, snapshots: Uint8Array): void {
  const bits = new Uint8Array(bytes);
  snapshots.set(bits);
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

/** Two workers may do this at once. Each byte is written with its final value alone, so a reader never sees a wrong one. */
export function fillTable(memory: ArrayBufferLike, table: Table, values: Float64Array, rows: Rows): void {
  const { sides, frames, given } = rows;
  const cuts = cutsAtPositives(values, gathered(values, frames[POSITIVES]).sort(), given);
  new Float64Array(memory, table.cuts, 1)[0] = cuts.length;
  new Float64Array(memory, table.cuts + 8, cuts.length).set(cuts);
  sides.forEach((side, label) => {
    const at = table.sorted[label];
    const order = new Int32Array(memory, at.order, side.rows);
    const counts = sortRows(values, frames[label], cuts, order);
    new Int32Array(memory, at.counts, counts.length).set(counts);
    fillSnapshots(order, side, new Uint8Array(memory, at.snapshots, ((side.rows >> side.shift) + 1) * side.bytes));
  });
}
