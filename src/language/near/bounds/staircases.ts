// A line in the plane of two features parts a grid along a staircase. The cells on one side of it are true, those on the
// other are false, and at best the cells on it are true for their positives alone. Dynamic programming finds the staircase
// with the greatest *surplus*: its true positives, each with some worth, less its false positives.
//
// A program has at least the false positives that it has among any of the negatives. So they are counted a part at a time.
import { leastSurplus } from '../../../objective/contour.js';
import { BIN_BITS, pairTable } from '../../../thresholds/bins.js';
import type { Bound } from '../../bound.js';
import type { Dive } from '../../kernel.js';
import type { Training } from '../../space.js';
import type { Sketch } from '../sketch.js';
import { binnedFeature, type BinStore } from './lines/bins.js';

export const STAIRCASES: Bound = {
  name: 'staircases',
  appliesTo: 'a `map` of two features and a constant, from 16,384 labelled frames on',
  leastShare: 1 / 8,
};

/** With fewer frames, counting them takes less time than the search for a staircase. */
export const staircasesPay = ({ frames }: BinStore): boolean => frames.length >= 16_384;

const SHIFT = 3;
const SIDE = 2 ** (BIN_BITS - SHIFT);
/** After each of these shares of the negatives, it looks for a staircase again. */
const SHARES = [1 / 8, 3 / 16, 1 / 4, 3 / 8, 1 / 2, 3 / 4, 1];
/** The worth of a positive is a multiple of this, so that all sums are exact. */
const WORTH_STEP = 2 ** -10;

/** The ways in which a staircase can lie: what a column's and a row's number are xored with, so that the true side is the high one. */
const TURNS = [0, SIDE - 1].flatMap((column) => [0, SIDE - 1].map((row) => SIDE * column + row));

const leaving = new Float64Array(SIDE);

/** The staircase falls from column to column. `leaving` has the most surplus so far, by the row in which it leaves a column. */
function greatestSurplus(positives: Int32Array, negatives: Int32Array, worth: number, turn: number): number {
  leaving.fill(0);
  for (let column = 0; column < SIDE; column++) {
    let above = 0;
    let falling = -Infinity;
    for (let row = SIDE - 1; row >= 0; row--) {
      const cell = (SIDE * column + row) ^ turn;
      const ofPositives = worth * positives[cell];
      const entering = leaving[row] + above;
      falling = (entering > falling ? entering : falling) + ofPositives;
      leaving[row] = falling;
      above += ofPositives - negatives[cell];
    }
  }
  return leaving.reduce((a, b) => Math.max(a, b));
}

export class Staircases {
  private fpLimits: Int32Array | undefined;
  private worth = 0;
  private least = 0;

  constructor(
    private readonly data: Training,
    private readonly store: BinStore,
  ) {}

  /** Any worth is sound. This one is the best for an objective whose equal scores lie on straight lines. */
  private aim(fpLimits: Int32Array): void {
    if (fpLimits === this.fpLimits) return;
    this.fpLimits = fpLimits;
    const spare = fpLimits.length - fpLimits.findIndex((limit) => limit >= 0);
    this.worth = WORTH_STEP * Math.ceil((fpLimits.at(-1)! + 1) / spare / WORTH_STEP);
    this.least = leastSurplus(fpLimits, this.worth);
  }

  rulesOut({ monomials }: Sketch, dive: Dive): boolean {
    const { data, store } = this;
    this.aim(dive.fpLimits());
    const [x, y] = monomials
      .flatMap(({ features }) => features)
      .map((feature) => binnedFeature(store, data, feature).bins);
    const positives = pairTable(x, y, 0, store.positives, SHIFT);
    const negatives = new Int32Array(positives.length);
    let counted = store.positives;
    let open = TURNS;
    for (const share of SHARES) {
      const end = store.positives + Math.ceil(share * (store.frames.length - store.positives));
      pairTable(x, y, counted, end, SHIFT, negatives);
      counted = end;
      dive.count(open.length);
      open = open.filter((turn) => greatestSurplus(positives, negatives, this.worth, turn) >= this.least);
      if (open.length === 0) return true;
    }
    return false;
  }
}
