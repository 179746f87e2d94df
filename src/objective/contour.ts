import { firstWhere } from '../base/bisect.js';
import { negativesIn, positivesIn, type Score } from './objective.js';

/** The number of entries in a memo. Counts that are this far apart share one. */
const SLOTS = 4096;

/** A worker goes back and forth among a few targets, so it keeps this many whole tables. */
const TABLES = 6;

/** Remembers a function of a count, for as long as the target stays the same. */
class Memo {
  private readonly counts = new Int32Array(SLOTS);
  private readonly targets = new Float64Array(SLOTS).fill(NaN);
  private readonly values = new Int32Array(SLOTS);

  constructor(private readonly compute: (count: number, target: number) => number) {}

  at(count: number, target: number): number {
    const slot = count & (SLOTS - 1);
    if (this.targets[slot] !== target || this.counts[slot] !== count) {
      this.counts[slot] = count;
      this.targets[slot] = target;
      this.values[slot] = this.compute(count, target);
    }
    return this.values[slot];
  }
}

/** Turns a target score into limits on the counts. A kernel can stop counting once it has passed such a limit. */
export class Contour {
  private readonly fpLimits: Memo;
  private readonly tpNeeds: Memo;
  private readonly positives: number;
  private readonly negatives: number;
  private tables: { target: number; limits: Int32Array }[] = [];

  constructor(
    private readonly score: Score,
    labels: Uint8Array,
  ) {
    const positives = positivesIn(labels);
    const negatives = negativesIn(labels);
    this.positives = positives;
    this.negatives = negatives;
    this.fpLimits = new Memo((tp, target) => firstWhere(negatives + 1, (fp) => score(tp, fp) < target) - 1);
    this.tpNeeds = new Memo((fp, target) => firstWhere(positives + 1, (tp) => score(tp, fp) >= target));
  }

  /** The most false positives with which `tp` true positives still reach the target, or −1 if not even none do. */
  fpLimit(tp: number, target: number): number {
    return this.fpLimits.at(tp, target);
  }

  /** `fpLimit` for every number of true positives. */
  fpLimitsFor(target: number): Int32Array {
    const known = this.tables.find((table) => table.target === target);
    if (known) return known.limits;
    const limits = new Int32Array(this.positives + 1);
    let fp = -1;
    for (let tp = 0; tp <= this.positives; tp++) {
      while (fp < this.negatives && this.score(tp, fp + 1) >= target) fp++;
      limits[tp] = fp;
    }
    this.tables = [{ target, limits }, ...this.tables.slice(0, TABLES - 1)];
    return limits;
  }

  /** The fewest true positives that reach the target with `fp` false positives, or one more than there are positives. */
  tpNeeded(fp: number, target: number): number {
    return this.tpNeeds.at(fp, target);
  }
}

/** The least that `worth` · tp − fp is for any counts within these limits, or ∞ if there are none. */
export function leastSurplus(fpLimits: Int32Array, worth: number): number {
  let least = Infinity;
  for (let tp = 0; tp < fpLimits.length; tp++)
    if (fpLimits[tp] >= 0) least = Math.min(least, worth * tp - fpLimits[tp]);
  return least;
}
