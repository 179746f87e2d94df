// Searches a weighted sum of two features and a constant as a line in their plane. A sweep puts the positives of a cell at
// its highest sum and the negatives at its lowest, which holds for every frame in it. Most pairs of features are ruled out
// on a coarse grid, most others on a fine one, and only the rest need the frames themselves.
import { bestCounts } from '../../../../objective/groups.js';
import type { Bound } from '../../../bound.js';
import type { Dive } from '../../../kernel.js';
import type { Training } from '../../../space.js';
import { allFans, byBound, halvesOf, narrowed, type Fan, type OpenFan } from '../../kernel/fan.js';
import { centreOf } from '../../kernel/orthants.js';
import { realise } from '../../realise.js';
import type { Sketch } from '../../sketch.js';
import { binnedFeature, type BinStore } from './bins.js';
import { axisOf, gridOf, pointsOf, type Axis } from './cells.js';
import {
  groupsOf,
  lieOnDiagonal,
  linesOf,
  nothingKnown,
  reachOf,
  shareMainValue,
  slackOf,
  sweep,
  type CellSweep,
  type Plane,
  type Undecided,
} from './sweep.js';

export const LINES: Bound = { name: 'lines', appliesTo: 'a `map` of two features and a constant' };

/** How many fine bins each grid joins, as a power of 2, and the narrowest range of slopes that is worth bounding on it. */
const GRIDS = [
  { shift: 3, narrowest: 2 ** -4 },
  { shift: 0, narrowest: 2 ** -7 },
];
/** Below this, frames lie on one line, and the general kernel must settle them. So it must after this many sweeps. */
const NARROWEST = 2 ** -32;
const MOST_SWEEPS = 100_000;
const FEWEST_STEPS = 32;
const MOST_STEPS = 4096;
/** Up to this many undecided frames are grouped by their points. */
const MOST_GROUPED = 400;

/** Whether it is `map(??*x + ??*y + ??)`, in any order. */
export function isLine({ series, polynomials, monomials }: Sketch): boolean {
  if (series.kind !== 'map' || polynomials.length !== 1 || monomials.some(({ given }) => given)) return false;
  return String(monomials.map(({ features }) => features.length).sort()) === '0,1,1';
}

/** The cells that fans are bounded on. */
interface Level extends Plane {
  readonly narrowest: number;
  /** Whether each cell is one frame. */
  readonly isExact: boolean;
}

type Open = OpenFan<CellSweep>;

class LineSearch {
  private readonly axes: readonly Axis[];

  private readonly reach: number;
  private sweeps = 0;

  constructor(
    private readonly sketch: Sketch,
    private readonly data: Training,
    private readonly store: BinStore,
    private readonly dive: Dive,
  ) {
    const features = sketch.monomials.flatMap((monomial) => monomial.features);
    this.axes = features.map((feature) => axisOf(binnedFeature(store, data, feature)));
    this.reach = reachOf(this.axes);
  }

  /** The fans that the grids leave open, and the finest grid that was needed. Undefined if the values are too large. */
  private onGrids(): { fans: Fan[]; level: Level } | undefined {
    const { store, reach, axes } = this;
    const [x, y] = axes;
    if (!Number.isFinite(2 * reach + 1 / x.spread + 1 / y.spread)) return undefined;
    let fans = allFans(2, -reach, reach);
    let level!: Level;
    for (const { shift, narrowest } of GRIDS) {
      level = { axes, cells: gridOf(store, x, y, shift), narrowest, isExact: false };
      fans = this.leftAfter(level, fans);
      if (fans.length === 0) break;
    }
    return { fans, level };
  }

  run(): boolean {
    const { store, axes } = this;
    const left = this.onGrids();
    if (!left || left.fans.length === 0) return left !== undefined;
    const points = { axes, cells: pointsOf(store, axes[0], axes[1]), narrowest: NARROWEST, isExact: true };
    return this.leftAfter(points, left.fans).length === 0;
  }

  /** Follows the highest bound on the finest grid, and offers the line at which that ends. */
  propose(): void {
    const left = this.onGrids();
    if (!left) return;
    const { level } = left;
    const all = nothingKnown(level.cells);
    let open = left.fans.flatMap((fan) => this.narrowed(fan, all, level));
    while (open.length > 0) {
      const [best, ...others] = byBound(open, this.dive.score);
      const halves = halvesOf(best.fan, level.narrowest);
      if (!halves) return this.tryMiddle(best.fan, best.sweep.undecided, level);
      open = [...others, ...halves.flatMap((half) => this.narrowed(half, best.sweep.undecided, level))];
    }
  }

  /** The fans that these cells cannot deal with. */
  private leftAfter(level: Level, fans: readonly Fan[]): Fan[] {
    const all = nothingKnown(level.cells);
    const open = byBound(
      fans.flatMap((fan) => this.narrowed(fan, all, level)),
      this.dive.score,
    );
    return open.filter((each) => !this.closes(each, level)).map(({ fan }) => fan);
  }

  /** Searches a fan, and stops at the first part of it that the cells cannot deal with. */
  private closes(open: Open, level: Level): boolean {
    const { fan } = open;
    const { undecided } = open.sweep;
    if (!this.dive.wants(open.tp, open.fp) || this.isHeldByTies(open, level)) return true;
    if (level.isExact) this.tryMiddle(fan, undecided, level);
    const { first, last } = linesOf(fan);
    // Where frames share a value, gentle slopes order them as steep ones order others. So narrowness is relative.
    if (last - first <= level.narrowest * last || last <= NARROWEST || this.sweeps > MOST_SWEEPS || this.dive.isStopped)
      return false;
    const halves = halvesOf(fan, 0)!.flatMap((half) => this.narrowed(half, undecided, level));
    return byBound(halves, this.dive.score).every((each) => this.closes(each, level));
  }

  /** Whether the fan seems wanted only because its bound parts frames in a way that no line can. */
  private isHeldByTies({ fan, sweep: { undecided } }: Open, level: Level): boolean {
    const { dive, reach } = this;
    const { cells, isExact } = level;
    const { offsets, tp, fp } = undecided;
    if (isExact && offsets.length <= MOST_GROUPED) {
      const best = bestCounts(groupsOf(cells, undecided), (more, wrong) => dive.score(tp + more, fp + wrong));
      if (!dive.wants(tp + best.tp, fp + best.fp)) return true;
    }
    // In these two cases, any line of the fan parts the frames as a threshold on the side feature does.
    const { main, sideSign } = linesOf(fan);
    const isNoThresholdWanted = (sign: number): boolean => {
      const alongSide = { weights: main === 0 ? [0, 0, sign, sign] : [sign, sign, 0, 0], low: -reach, high: reach };
      return this.narrowed(alongSide, undecided, level).length === 0;
    };
    if (shareMainValue(main, cells, undecided)) return isNoThresholdWanted(sideSign);
    return isExact && lieOnDiagonal(cells, undecided) && [1, -1].every(isNoThresholdWanted);
  }

  private narrowed(whole: Fan, known: Undecided, level: Level): Open[] {
    const { dive, axes } = this;
    const sweepOf = (fan: Fan, outer?: CellSweep): CellSweep => {
      const cells = outer?.undecided ?? known;
      const steps = Math.min(MOST_STEPS, FEWEST_STEPS + (cells.offsets.length >> 3));
      const { undecided, tps, fps } = sweep(fan, level, cells, steps);
      this.sweeps++;
      dive.count(1);
      const wanted: number[] = [];
      for (let step = 1; step <= steps; step++) if (dive.wants(tps[step], fps[step])) wanted.push(step);
      return { undecided, tps, fps, wanted };
    };
    return narrowed(whole, sweepOf, dive.score, slackOf(axes));
  }

  /** Offers the best line with the fan's middle slope, if that seems to beat the incumbent. */
  private tryMiddle(fan: Fan, known: Undecided, level: Level): void {
    const { dive, axes, sketch, data } = this;
    const middle = centreOf(fan.weights);
    const steps = Math.min(MOST_STEPS, FEWEST_STEPS + 4 * known.offsets.length);
    const { tps, fps } = sweep({ ...fan, weights: middle }, level, known, steps, 0);
    // These are the counts at the edge between a step and the one before it.
    const scoreAt = (step: number): number => dive.score(tps[step], fps[step - 1]);
    let best = 2;
    for (let step = 3; step <= steps; step++) if (scoreAt(step) > scoreAt(best)) best = step;
    if (!dive.improves(tps[best], fps[best - 1])) return;
    const threshold = fan.low + ((best - 1) * (fan.high - fan.low)) / steps;
    const weights = axes.map(({ spread }, k) => middle[2 * k] / spread);
    const offset = -threshold - weights[0] * axes[0].middle - weights[1] * axes[1].middle;
    const unit = Math.abs(weights[0]);
    const constants = sketch.monomials.map(({ features }) => (features.length > 0 ? weights.shift()! : offset) / unit);
    realise(sketch, [constants], scoreAt(best), data, dive);
  }
}

/** Says whether the whole sketch has been dealt with. If not, it must be searched in the general way. */
export function searchLines(sketch: Sketch, data: Training, store: BinStore, dive: Dive): boolean {
  return new LineSearch(sketch, data, store, dive).run();
}

export function proposeLine(sketch: Sketch, data: Training, store: BinStore, dive: Dive): void {
  new LineSearch(sketch, data, store, dive).propose();
}
