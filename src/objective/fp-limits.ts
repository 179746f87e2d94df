import { positivesIn, type Score } from './objective.js';

/** Turns a score to reach into a count at which a kernel can stop early. */
export class FpLimits {
  private readonly negatives: number;
  private readonly limits: Int32Array;
  /** The score for which each limit was worked out. */
  private readonly bars: Float64Array;

  constructor(
    private readonly score: Score,
    labels: Uint8Array,
  ) {
    const positives = positivesIn(labels);
    this.negatives = labels.length - positives;
    this.limits = new Int32Array(positives + 1);
    this.bars = new Float64Array(positives + 1).fill(NaN);
  }

  /** The most false positives with which `tp` true positives still score `bar`, or −1. */
  at(tp: number, bar: number): number {
    if (this.bars[tp] !== bar) {
      let [lo, hi] = [-1, this.negatives];
      while (lo < hi) {
        const fp = (lo + hi + 1) >> 1;
        if (this.score(tp, fp) >= bar) lo = fp;
        else hi = fp - 1;
      }
      [this.limits[tp], this.bars[tp]] = [lo, bar];
    }
    return this.limits[tp];
  }
}
