import { negativesIn, positivesIn, type Score } from './objective.js';

/** The number of entries in a memo. Counts that are this far apart share one. */
const SLOTS = 4096;

/** Remembers a function of a count, for as long as the bar stays the same. */
class Memo {
  private readonly counts = new Int32Array(SLOTS);
  private readonly bars = new Float64Array(SLOTS).fill(NaN);
  private readonly values = new Int32Array(SLOTS);

  constructor(private readonly compute: (count: number, bar: number) => number) {}

  at(count: number, bar: number): number {
    const slot = count & (SLOTS - 1);
    if (this.bars[slot] !== bar || this.counts[slot] !== count) {
      this.counts[slot] = count;
      this.bars[slot] = bar;
      this.values[slot] = this.compute(count, bar);
    }
    return this.values[slot];
  }
}

/** The first of 0 to `last` at which a test that turns true once is true, or `last` + 1. */
export function firstWhere(last: number, test: (index: number) => boolean): number {
  let [lo, hi] = [0, last + 1];
  while (lo < hi) {
    const middle = (lo + hi) >> 1;
    if (test(middle)) hi = middle;
    else lo = middle + 1;
  }
  return lo;
}

/** Turns a score to reach, the bar, into limits on the counts, at which a kernel can stop early. */
export class Contour {
  private readonly fpLimits: Memo;
  private readonly tpNeeds: Memo;

  constructor(score: Score, labels: Uint8Array) {
    const [positives, negatives] = [positivesIn(labels), negativesIn(labels)];
    this.fpLimits = new Memo((tp, bar) => firstWhere(negatives, (fp) => score(tp, fp) < bar) - 1);
    this.tpNeeds = new Memo((fp, bar) => firstWhere(positives, (tp) => score(tp, fp) >= bar));
  }

  /** The most false positives with which `tp` true positives still reach the bar, or −1. */
  fpLimit(tp: number, bar: number): number {
    return this.fpLimits.at(tp, bar);
  }

  /** The fewest true positives that reach the bar with `fp` false positives, or one more than there are positives. */
  tpNeeded(fp: number, bar: number): number {
    return this.tpNeeds.at(fp, bar);
  }
}
