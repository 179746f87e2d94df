// Searches the whole points of one column of a card, while the other columns stay as they are.
//
// The loss is convex, and its ridge makes it curve at least that much in every direction. So from any point, its value less
// Σ gradient² / (2 × ridge) is a lower bound on its minimum, however roughly that point was found. All sums are in float64,
// and their rounding is far below the tolerance.
import { addScaled } from '../card.js';
import { lossOfColumn, OFFSET_RIDGE, withRidge, type LossRows } from './loss.js';
import { minimise, squaredLength, type Expansion } from './newton.js';

export const MOST_POINTS = 5;
/** Points count as better only if they lower the loss by more than this share. */
const TOLERANCE = 1e-9;
/** The branch and bound gives up after this many rows times relaxations, which is some seconds. */
const MOST_EFFORT = 6e7;
const MOST_RELAXATIONS = 100_000;

/** A column's offset, and then the points of each line. */
export type Entries = readonly number[];

interface Relaxed {
  /** The offset, and the real-valued points of the lines that are free. */
  readonly x: readonly number[];
  readonly loss: number;
  /** No choice of those has a lower loss. */
  readonly bound: number;
}

/** What the lines that are fixed give: the lead of each row, and the cost of their ridge. */
interface Fixed {
  readonly leads: Float64Array;
  readonly penalty: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export class Column {
  /** The best entries so far, whose offset is the best for their points. */
  best: Entries;
  private lowest: number;
  private relaxations = 0;
  /** What a unit of each entry adds to each row's log-odds. */
  private readonly effects: Float64Array[];
  private readonly ridge: number;
  private readonly none: Fixed;
  private readonly leads: Float64Array;
  private readonly slopes: Float64Array;
  private readonly bends: Float64Array;

  /** `perPoint` has, for each line, what one point adds to each row's log-odds. */
  constructor(
    private readonly rows: LossRows,
    private readonly place: number,
    perPoint: readonly Float64Array[],
    scale: number,
    rivals: Float64Array,
    start: Entries,
  ) {
    const { length } = rivals;
    this.effects = [new Float64Array(length).fill(1), ...perPoint];
    this.ridge = rows.ridge * scale ** 2;
    this.none = { leads: rivals.map((x) => -x), penalty: 0 };
    [this.leads, this.slopes, this.bends] = [0, 1, 2].map(() => new Float64Array(length));
    const { x, loss } = this.relaxed(this.fixedAt(start), start.slice(0, 1));
    this.best = start.with(0, x[0]);
    this.lowest = loss;
  }

  /** A loss must be below this to be better. */
  private get target(): number {
    return this.lowest * (1 - TOLERANCE);
  }

  private moved({ leads, penalty }: Fixed, entry: number, from: number, to: number): Fixed {
    return {
      leads: addScaled(leads.slice(), to - from, this.effects[entry]),
      penalty: penalty + (this.ridge * (to ** 2 - from ** 2)) / 2,
    };
  }

  private fixedAt(entries: Entries): Fixed {
    return entries.reduce(
      (fixed, points, entry) => (entry === 0 ? fixed : this.moved(fixed, entry, 0, points)),
      this.none,
    );
  }

  private products(count: number): number[][] {
    const { effects, bends, leads: weighted } = this;
    return effects.slice(0, count).map((own, i) => {
      for (let row = 0; row < own.length; row++) weighted[row] = bends[row] * own[row];
      return effects.slice(0, i + 1).map((other) => dot(weighted, other));
    });
  }

  private boundAt({ value, gradient: [ofOffset, ...others] }: Expansion): number {
    return value - ofOffset ** 2 / (2 * OFFSET_RIDGE) - squaredLength(others) / (2 * this.ridge);
  }

  /** Frees as many of the first entries as `start` has. It stops early once its bound reaches `enough`. */
  private relaxed(fixed: Fixed, start: readonly number[], enough = Infinity): Relaxed {
    const { effects, leads, slopes, bends } = this;
    const expand = (x: readonly number[]): Expansion => {
      leads.set(fixed.leads);
      for (const [i, each] of x.entries()) addScaled(leads, each, effects[i]);
      const loss = fixed.penalty + lossOfColumn(this.rows, this.place, leads, slopes, bends);
      return withRidge(
        loss,
        x,
        this.ridge,
        (i) => dot(slopes, effects[i]),
        () => this.products(x.length),
      );
    };
    const isEnough = (at: Expansion): boolean => this.boundAt(at) >= Math.min(enough, at.value * (1 - TOLERANCE / 100));
    const { x, at } = minimise(expand, start, 1e-9, isEnough);
    this.relaxations++;
    return { x, loss: at.value, bound: this.boundAt(at) };
  }

  /** Takes these points if they are better. Says whether that is settled, one way or the other. */
  private offer({ x, loss, bound }: Relaxed, points: readonly number[]): boolean {
    if (loss >= this.target) return bound >= this.lowest * (1 - 2 * TOLERANCE);
    this.best = [x[0], ...points];
    this.lowest = loss;
    return true;
  }

  /** Tries each line with a point more and a point less. Says whether every one was either taken or ruled out. */
  tryNeighbours(): boolean {
    let isSettled = true;
    let fixed = this.fixedAt(this.best);
    for (let entry = 1; entry < this.effects.length; entry++) {
      for (const step of [1, -1]) {
        const { best } = this;
        const points = best[entry] + step;
        if (Math.abs(points) > MOST_POINTS) continue;
        const moved = this.moved(fixed, entry, best[entry], points);
        const relaxed = this.relaxed(moved, best.slice(0, 1), this.target);
        if (!this.offer(relaxed, best.with(entry, points).slice(1))) isSettled = false;
        if (this.best !== best) fixed = moved;
      }
    }
    return isSettled;
  }

  /** Says whether `best` is then proved to be the best of all whole points. */
  branchAndBound(isLate: () => boolean): boolean {
    const most = Math.min(MOST_RELAXATIONS, MOST_EFFORT / this.leads.length);
    const isOver = (): boolean => this.relaxations > most || isLate();
    return this.branch(this.none, this.relaxed(this.none, this.best), [], isOver);
  }

  /** Fixes the last free line to each whole number, outwards from its real-valued best. `later` has the fixed points. */
  private branch(fixed: Fixed, relaxed: Relaxed, later: readonly number[], isOver: () => boolean): boolean {
    const entry = relaxed.x.length - 1;
    if (entry === 0) return this.offer(relaxed, later);
    const real = relaxed.x[entry];
    const below = Math.floor(real);
    const up = { first: Math.max(-MOST_POINTS, below + 1), step: 1 };
    const down = { first: Math.min(MOST_POINTS, below), step: -1 };
    for (const { first, step } of real - below > 0.5 ? [up, down] : [down, up]) {
      for (let points = first; Math.abs(points) <= MOST_POINTS; points += step) {
        if (isOver()) return false;
        const inner = this.moved(fixed, entry, 0, points);
        const child = this.relaxed(inner, relaxed.x.slice(0, -1), Math.max(this.target, relaxed.loss));
        // The least loss is convex in this entry. It has not fallen from `real` to here, so it cannot fall further on.
        if (child.bound >= Math.max(this.target, relaxed.loss)) break;
        if (child.bound < this.target && !this.branch(inner, child, [points, ...later], isOver)) return false;
      }
    }
    return true;
  }
}
