// One term's values on the positives and the hard negatives, from which its bins and cells are made.
import { nextUp } from '../../../../domain/float.js';
import { countBelow } from '../../../../thresholds/cuts.js';

/** An *edge* parts the values in two. Edge 2i + 1 lies just below cut i, and edge 2i + 2 just above it. */
export class CoarseTerm {
  readonly lastEdge: number;

  /** The first and the last cut stand for those beyond all data, whatever their values. */
  constructor(
    readonly cuts: Float64Array,
    /** The values of the hard negatives, and those of the positives, each in the order of time. */
    readonly sides: readonly Float64Array[],
    readonly sortedPositives: Float64Array,
  ) {
    this.lastEdge = 2 * cuts.length;
  }

  /** The values that lie below an edge are those below this. */
  limitAt(edge: number): number {
    if (edge <= 2) return -Infinity;
    if (edge >= this.lastEdge - 1) return Infinity;
    const cut = this.cuts[(edge - 1) >> 1];
    return edge % 2 === 1 ? cut : nextUp(cut);
  }

  positivesBelow(edge: number): number {
    return countBelow(this.sortedPositives, this.limitAt(edge));
  }

  /** A level is a cut, counted from the loosest. With `>=` the rows above its edge pass, and with `<=` those below. */
  edgeOf(sign: number, level: number): number {
    return sign > 0 ? 2 * level + 1 : this.lastEdge - 2 * level;
  }

  positivesPassing(sign: number, level: number): number {
    const below = this.positivesBelow(this.edgeOf(sign, level));
    return sign > 0 ? this.sortedPositives.length - below : below;
  }
}
