// Weighs the rows in each bin of a term. This is most of the work of the quick search for rules.
import { getOrCreate } from '../base/objects.js';
import { SAMPLE_BINS } from './sampled.js';
import type { Task } from './task.js';

/** Rows with one label and one weight, which can be counted in whole numbers. */
export interface Group {
  readonly label: number;
  readonly weight: number;
  readonly rows: Int32Array;
}

export function groupsOf(rows: Int32Array, { labels, weights }: Task): Group[] {
  const byLabel = [new Map<number, number[]>(), new Map<number, number[]>()];
  for (const row of rows) getOrCreate(byLabel[labels[row]], weights[row], () => []).push(row);
  return byLabel.flatMap((byWeight, label) =>
    [...byWeight].map(([weight, members]) => ({ label, weight, rows: Int32Array.from(members) })),
  );
}

export class Histogram {
  private readonly weights = new Float64Array(2 * SAMPLE_BINS);
  /** Neighbouring rows often share a bin. With four counts for each bin, one need not wait for the other. */
  private readonly counts = new Int32Array(4 * SAMPLE_BINS);

  private count(bins: Uint8Array, rows: Int32Array): void {
    const { counts } = this;
    counts.fill(0);
    let i = 0;
    for (; i + 4 <= rows.length; i += 4) {
      counts[bins[rows[i]]]++;
      counts[bins[rows[i + 1]] + SAMPLE_BINS]++;
      counts[bins[rows[i + 2]] + 2 * SAMPLE_BINS]++;
      counts[bins[rows[i + 3]] + 3 * SAMPLE_BINS]++;
    }
    for (; i < rows.length; i++) counts[bins[rows[i]]]++;
  }

  /** For each bin, the weight of its negatives and then that of its positives. The next call overwrites them. */
  of(bins: Uint8Array, groups: readonly Group[]): Float64Array {
    const { weights, counts } = this;
    weights.fill(0);
    for (const { label, weight, rows } of groups) {
      this.count(bins, rows);
      for (let bin = 0; bin < SAMPLE_BINS; bin++) {
        const count =
          counts[bin] + counts[bin + SAMPLE_BINS] + counts[bin + 2 * SAMPLE_BINS] + counts[bin + 3 * SAMPLE_BINS];
        weights[2 * bin + label] += weight * count;
      }
    }
    return weights;
  }
}
