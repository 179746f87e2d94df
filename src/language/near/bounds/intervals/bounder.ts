import type { Tally } from '../../../../objective/tally.js';
import type { Dive } from '../../../kernel.js';
import type { Sketch } from '../../sketch.js';

/**
 * A box as the kernels take it: for each constant, its end nearer 0 and then its other end. Both have one sign, and
 * the box does not include 0 itself.
 */
export type Orthant = readonly number[];

/** With constants no smaller than this, no product in a kernel underflows. */
export const NARROWEST = 2 ** -32;

/** The frames that a box still has to be tested on, and the counts from all others. */
export interface Scope {
  readonly tp: number;
  readonly fp: number;
}

export interface Bounded {
  readonly box: Orthant;
  /** The most true positives and the fewest false ones. */
  readonly tp: number;
  readonly fp: number;
  readonly undecidedPositives: number;
  readonly undecidedNegatives: number;
}

export type Cutoff = Pick<Dive, 'wants' | 'fpLimit'>;

/** Computes bounds for the boxes of one sketch. */
export interface Bounder<S extends Scope = Scope, B extends Bounded = Bounded> {
  /** Into how many parts a split is best made. */
  readonly ways: number;
  /** Returns the scope of all frames, or undefined if it cannot take this sketch. */
  load(sketch: Sketch): S | undefined;
  /** Leaves out boxes that `dive` turned down before all frames were tested. */
  bound(boxes: readonly Orthant[], scope: S, dive: Cutoff): B[];
  /** A scope for the box's parts. It holds until the next call with the same or an earlier scope. */
  narrow(bounded: B, scope: S): S;
  tally(bounded: B, scope: S): Tally;
}

/**
 * Bounds the relative error of each term in a kernel. A term of degree d over n features, in a sum of k, is rounded at
 * most 2n + d + k + 6 times, each time by 2⁻²⁴ at most, and n + d + k is less than the sketch's size.
 */
export function roundingOf(sketch: Sketch): number {
  return (sketch.size + 4) * 2 ** -23;
}
