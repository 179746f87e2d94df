// Rules and queries are made of tests `value ≥ threshold`, and a higher threshold never turns an example true. So a box of
// thresholds has at most the true positives of its lowest corner, and at least the false positives of its highest.
import { firstWhere } from '../base/bisect.js';
import { getOrCreate } from '../base/objects.js';
import type { Bounds } from '../language/tokens.js';
import { closedIf, type Claim, type Part } from './part.js';
import { COUNTS, SPLIT, type Reason } from './reasons.js';

/** The two labels. */
export const NEGATIVE = 0;
export const POSITIVE = 1;

/** The bitsets that a worker keeps take at most this many bytes. */
const CACHED_BYTES = 48 * 2 ** 20;

export function bitsIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The bits of the values that reach a threshold. NaN pads the values, and reaches none. */
function bitsReaching(values: Float64Array, threshold: number): Int32Array {
  const bits = new Int32Array(Math.ceil(values.length / 32));
  for (let i = 0; i < values.length; i++) bits[i >> 5] |= Number(values[i] >= threshold) << (i & 31);
  return bits;
}

/** The values that one test reads, times its sign, for the negatives and for the positives. */
export class Tested {
  /** The distinct values of the positives, in rising order. */
  readonly ofPositives: Float64Array;
  readonly bitsets = [new Map<number, Int32Array>(), new Map<number, Int32Array>()];

  constructor(readonly sides: readonly Float64Array[]) {
    // NaN is sorted last.
    const sorted = sides[POSITIVE].toSorted();
    let count = 0;
    for (let i = 0; i < sorted.length && !Number.isNaN(sorted[i]); i++) {
      if (count > 0 && sorted[i] === sorted[count - 1]) continue;
      sorted[count] = sorted[i];
      count++;
    }
    this.ofPositives = sorted.subarray(0, count);
  }

  /**
   * The thresholds within bounds that stand for all others. Raising a threshold up to the next value of a positive, or to
   * its upper bound, loses no positive and gains no negative.
   */
  thresholdsWithin({ lo, hi }: Bounds): Thresholds {
    const { ofPositives } = this;
    const from = firstWhere(ofPositives.length, (i) => ofPositives[i] >= lo);
    const to = firstWhere(ofPositives.length, (i) => ofPositives[i] >= hi);
    return { below: ofPositives.subarray(from, to), highest: hi };
  }
}

/** Thresholds in rising order. A *level* is a place among them. */
export interface Thresholds {
  readonly below: Float64Array;
  readonly highest: number;
}

/** Keeps what is tested, and its bitsets, until they take too much room. */
export class TestCache {
  private readonly tested = new Map<string, Tested>();
  private bytes = 0;

  testedBy(key: string, values: () => Float64Array[]): Tested {
    return getOrCreate(this.tested, key, () => {
      const sides = values();
      this.spend(sides[NEGATIVE].byteLength + 2 * sides[POSITIVE].byteLength);
      return new Tested(sides);
    });
  }

  passing(tested: Tested, side: number, threshold: number): Int32Array {
    const known = tested.bitsets[side].get(threshold);
    if (known) return known;
    const bits = bitsReaching(tested.sides[side], threshold);
    // An array takes some hundred bytes beside its contents.
    this.spend(bits.byteLength + 250);
    if (this.bytes === 0) tested.bitsets[side].clear();
    tested.bitsets[side].set(threshold, bits);
    return bits;
  }

  private spend(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes <= CACHED_BYTES) return;
    for (const { bitsets } of this.tested.values()) for (const ofSide of bitsets) ofSide.clear();
    this.tested.clear();
    this.bytes = 0;
  }
}

/** A sketch as a function of the thresholds of its tests. */
export interface Counter {
  readonly thresholds: readonly Thresholds[];
  /** How many examples of a side are true at a corner. It may stop at any count above `limit`. */
  count(side: number, corner: readonly number[], limit: number): number;
}

/** The programs of a sketch whose thresholds lie between two levels each. */
export class CornerPart implements Part {
  constructor(
    private readonly claim: Claim,
    private readonly counter: Counter,
    readonly lowest = counter.thresholds.map(() => 0),
    readonly highest = counter.thresholds.map(({ below }) => below.length),
    private knownTp?: number,
    private knownFp?: number,
  ) {}

  private cornerAt(levels: readonly number[]): number[] {
    return this.counter.thresholds.map(({ below, highest }, i) =>
      levels[i] < below.length ? below[levels[i]] : highest,
    );
  }

  get tp(): number {
    this.knownTp ??= this.counter.count(POSITIVE, this.cornerAt(this.lowest), Infinity);
    return this.knownTp;
  }

  get fp(): number {
    this.knownFp ??= this.counter.count(NEGATIVE, this.cornerAt(this.highest), this.claim.fpLimits[this.tp]);
    return this.knownFp;
  }

  /** Each half shares one corner with the whole. */
  halves(test: number): CornerPart[] {
    const { claim, counter, lowest, highest } = this;
    const middle = (lowest[test] + highest[test]) >> 1;
    return [
      new CornerPart(claim, counter, lowest, highest.with(test, middle), this.knownTp),
      new CornerPart(claim, counter, lowest.with(test, middle + 1), highest, undefined, this.knownFp),
    ];
  }

  follow({ kind, index, at }: Reason): readonly Part[] | undefined {
    if (kind === COUNTS) return closedIf(!this.claim.mayBeBeaten(this.tp, this.fp));
    const canHalve =
      kind === SPLIT && index !== undefined && at === undefined && this.lowest[index] < this.highest[index];
    return canHalve ? this.halves(index) : undefined;
  }
}
