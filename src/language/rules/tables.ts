import { summaryValues } from '../../terms/term.js';
import type { KernelPlan, Lanes } from '../kernel.js';
import { Allocator, compileKernels, type Compiled } from '../machine.js';
import { endsIn, FLAG_BOUNDS, type Space } from './conditions.js';
import { CutFinder } from './cut-finder.js';
import { Terms } from './terms.js';

/** A rule with more conditions than this is far beyond any search's reach. It would go without the kernel. */
export const MAX_CONDITIONS = 32;
export const RECORD_BYTES = 32;
const BLOCK_BYTES = 64;
/** The stored bitsets of all terms take this many bytes together, unless that would leave a term fewer than four. */
const SNAPSHOT_BYTES = 128 * 2 ** 20;

/** The frames of one label. A row is a frame's place among them, and a bitset has a bit for each row. */
export interface Side {
  readonly rows: number;
  readonly bytes: number;
  /** A snapshot comes every 2^shift rows. */
  readonly shift: number;
  /** The address of the bitset of all rows. */
  readonly all: number;
}

/** Addresses of what is known of one term on one side. */
export interface Sorted {
  /** The rows by rising value, as far as the cuts tell them apart. */
  readonly order: number;
  /** For cut i, entries 2i + 1 and 2i + 2 are the numbers of rows below it and up to it. */
  readonly counts: number;
  /** The bitsets of the first 0, 2^shift, 2·2^shift, … rows of `order`. */
  readonly snapshots: number;
}

/**
 * A threshold that is made stricter up to the next value of a positive frame loses no positive. So the only ones worth
 * trying, the cuts, are those values, one beyond each end of the data, and the ends that the user's sketch gives.
 */
export interface Table {
  /** The address of the number of cuts, as a float64, and then of the cuts in rising order. */
  readonly cuts: number;
  /** The negatives, then the positives. */
  readonly sorted: readonly Sorted[];
}

export interface Tables {
  readonly kernels: Compiled;
  readonly sides: readonly Side[];
  /** By the terms' numbers. */
  readonly byTerm: readonly Table[];
}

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

export function planTables(space: Space, lanes: Lanes): KernelPlan<Tables> {
  const { labels } = space.data;
  const terms = new Terms(space).all;
  const given = [FLAG_BOUNDS.lo, ...(space.template ? endsIn(space.template.root) : [])];
  const shared = new Allocator();

  const frames = [0, 1].map((label) =>
    new Int32Array(labels.length).map((_, i) => i).filter((i) => labels[i] === label),
  );
  const snapshots = Math.max(4, Math.min(256, (8 * SNAPSHOT_BYTES) / (terms.length * labels.length)));
  const sides = frames.map(({ length: rows }): Side => {
    const bytes = BLOCK_BYTES * Math.ceil(rows / 8 / BLOCK_BYTES);
    return { rows, bytes, shift: Math.max(3, Math.ceil(Math.log2(rows / snapshots))), all: shared.take(bytes) };
  });
  const mostCuts = sides[1].rows + given.length + 2;
  const tables = terms.map((): Table => ({
    cuts: shared.take(8 * (1 + mostCuts)),
    sorted: sides.map(({ rows, bytes, shift }) => ({
      order: shared.take(4 * rows),
      counts: shared.take(4 * (2 * mostCuts + 1)),
      snapshots: shared.take(((rows >> shift) + 1) * bytes),
    })),
  }));

  function* fill(memory: ArrayBufferLike): Iterable<void> {
    for (const { rows, all } of sides) {
      const bits = new Uint8Array(memory, all, Math.ceil(rows / 8)).fill(0xff);
      if (rows % 8 > 0) bits[rows >> 3] = (1 << (rows % 8)) - 1;
    }
    for (const [t, table] of tables.entries()) {
      const values = summaryValues(terms[t], terms[t].feature.values, space.data);
      const cuts = cutsOf(values, frames[1], given);
      new Float64Array(memory, table.cuts, 1)[0] = cuts.length;
      new Float64Array(memory, table.cuts + 8, cuts.length).set(cuts);
      sides.forEach((side, label) => {
        const { order: orderAt, counts, snapshots: at } = table.sorted[label];
        const order = new Int32Array(memory, orderAt, side.rows);
        sortRows(values, frames[label], cuts, order, new Int32Array(memory, counts, 2 * cuts.length + 1));
        fillSnapshots(order, side, new Uint8Array(memory, at, ((side.rows >> side.shift) + 1) * side.bytes));
      });
      yield;
    }
  }

  const kernels = compileKernels('rules', lanes);
  const conditions = Math.min(MAX_CONDITIONS, space.options.maxClauses * space.options.maxConditions);
  const scratchBytes = 2 * (MAX_CONDITIONS + 2) * RECORD_BYTES + (conditions + 1) * (sides[0].bytes + sides[1].bytes);
  return { sharedBytes: shared.next, scratchBytes, prepared: { kernels, sides, byTerm: tables }, fill };
}
