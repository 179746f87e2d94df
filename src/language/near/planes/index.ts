// Searches a weighted sum of two features and a constant as a line in their plane. Most pairs of features are ruled out on a
// coarse grid, most others on a fine one, and only the rest need the frames themselves.
import { bestCounts } from '../../../objective/groups.js';
import type { Dive } from '../../kernel.js';
import type { Training } from '../../space.js';
import { realise } from '../realise.js';
import type { Sketch } from '../sketch.js';
import { stretchesOver } from '../sweeps/fan.js';
import { binnedFeature, type BinStore } from './bins.js';
import { axisOf, gridOf, pointsOf, type Axis } from './cells.js';
import {
  groupsOf,
  lieOnDiagonal,
  nothingKnown,
  shareMainValue,
  sweep,
  type Fan,
  type Plane,
  type Undecided,
} from './fan.js';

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
/** Thousands of times the rounding of a few operations, relative to the largest value. */
const ROUNDING = 1e-12;

/** Whether it is `map(??*x + ??*y + ??)`, in any order. */
export function isPlane({ series, polynomials, monomials }: Sketch): boolean {
  if (series.kind !== 'map' || polynomials.length !== 1 || monomials.some(({ given }) => given)) return false;
  return String(monomials.map(({ features }) => features.length).sort()) === '0,1,1';
}

/** The cells that fans are bounded on. */
interface Level extends Plane {
  readonly narrowest: number;
  /** Whether each cell is one frame. */
  readonly isExact: boolean;
}

/** A fan that is still wanted, with its highest bound and the counts that give it. */
interface Open {
  readonly fan: Fan;
  readonly undecided: Undecided;
  readonly bound: number;
  readonly tp: number;
  readonly fp: number;
}

const byBound = (a: Open, b: Open): number => b.bound - a.bound;

class PlaneSearch {
  private readonly axes: readonly Axis[];
  private readonly slack: number;
  /** No projection is this far from 0, so the thresholds within it include those that all frames pass, and that none does. */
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
    this.reach = 2 * (1 + this.axes[0].reach + this.axes[1].reach);
    this.slack = ROUNDING * this.reach;
  }

  run(): boolean {
    const { store, reach, axes } = this;
    const [x, y] = axes;
    if (!Number.isFinite(2 * reach + 1 / x.spread + 1 / y.spread)) return false;
    const signs = [1, -1].flatMap((mainSign) => [1, -1].map((sideSign) => ({ mainSign, sideSign })));
    let fans = [0, 1].flatMap((main) =>
      signs.map((each) => ({ ...each, main, first: 0, last: 1, low: -reach, high: reach })),
    );
    for (const { shift, narrowest } of GRIDS) {
      fans = this.leftAfter({ axes, cells: gridOf(store, x, y, shift), narrowest, isExact: false }, fans);
      if (fans.length === 0) return true;
    }
    return (
      this.leftAfter({ axes, cells: pointsOf(store, x, y), narrowest: NARROWEST, isExact: true }, fans).length === 0
    );
  }

  /** The fans that these cells cannot deal with. */
  private leftAfter(level: Level, fans: readonly Fan[]): Fan[] {
    const all = nothingKnown(level.cells);
    const open = fans.flatMap((fan) => this.narrowed(fan, all, level)).sort(byBound);
    return open.filter((each) => !this.closes(each, level)).map(({ fan }) => fan);
  }

  /** Searches a fan, and stops at the first part of it that the cells cannot deal with. */
  private closes(open: Open, level: Level): boolean {
    const { fan, undecided } = open;
    if (!this.dive.wants(open.tp, open.fp) || this.isHeldByTies(open, level)) return true;
    if (level.isExact) this.tryMiddle(fan, undecided, level);
    const { first, last } = fan;
    // Where frames share a value, gentle slopes order them as steep ones order others. So narrowness is relative.
    if (last - first <= level.narrowest * last || last <= NARROWEST || this.sweeps > MOST_SWEEPS) return false;
    const middle = (first + last) / 2;
    const halves = [
      { ...fan, last: middle },
      { ...fan, first: middle },
    ];
    return halves
      .flatMap((half) => this.narrowed(half, undecided, level))
      .sort(byBound)
      .every((each) => this.closes(each, level));
  }

  /** Whether the fan seems wanted only because its bound parts frames in a way that no line can. */
  private isHeldByTies({ fan, undecided }: Open, level: Level): boolean {
    const { dive, reach } = this;
    const { cells, isExact } = level;
    const { offsets, tp, fp } = undecided;
    if (isExact && offsets.length <= MOST_GROUPED) {
      const best = bestCounts(groupsOf(cells, undecided), (more, wrong) => dive.score(tp + more, fp + wrong));
      if (!dive.wants(tp + best.tp, fp + best.fp)) return true;
    }
    // In these two cases, any line of the fan parts the frames as a threshold on the side feature does.
    const isNoThresholdWanted = (mainSign: number): boolean => {
      const alongSide = { ...fan, main: 1 - fan.main, mainSign, first: 0, last: 0, low: -reach, high: reach };
      return this.narrowed(alongSide, undecided, level).length === 0;
    };
    if (shareMainValue(fan, cells, undecided)) return isNoThresholdWanted(fan.sideSign);
    return isExact && lieOnDiagonal(cells, undecided) && [1, -1].every(isNoThresholdWanted);
  }

  /** The parts of the fan with the thresholds that are still wanted. */
  private narrowed(fan: Fan, known: Undecided, level: Level): Open[] {
    const { dive, slack } = this;
    const steps = Math.min(MOST_STEPS, FEWEST_STEPS + (known.offsets.length >> 3));
    const { undecided, tps, fps } = sweep(fan, level, known, steps, slack);
    this.sweeps++;
    dive.count(1);
    const wanted: number[] = [];
    for (let step = 0; step < steps; step++) if (dive.wants(tps[step], fps[step])) wanted.push(step);
    if (wanted.length === 0) return [];
    const width = (fan.high - fan.low) / steps;
    const boundAt = (step: number): number => dive.score(tps[step], fps[step]);
    return stretchesOver(wanted).flatMap(([lowest, highest]) => {
      const low = Math.max(fan.low, fan.low + lowest * width - slack);
      const high = Math.min(fan.high, fan.low + (highest + 1) * width + slack);
      const kept = { ...fan, low, high };
      // If few thresholds are left, finer steps among them say more than a narrower range of slopes would.
      if (8 * (high - low) < fan.high - fan.low) return this.narrowed(kept, undecided, level);
      let best = lowest;
      for (let step = lowest; step <= highest; step++) if (boundAt(step) > boundAt(best)) best = step;
      return { fan: kept, undecided, bound: boundAt(best), tp: tps[best], fp: fps[best] };
    });
  }

  /** Offers the best line with the fan's middle slope, if that seems to beat the incumbent. */
  private tryMiddle(fan: Fan, known: Undecided, level: Level): void {
    const { dive, axes, sketch, data } = this;
    const slope = (fan.first + fan.last) / 2;
    const steps = Math.min(MOST_STEPS, FEWEST_STEPS + 4 * known.offsets.length);
    const { tps, fps } = sweep({ ...fan, first: slope, last: slope }, level, known, steps, 0);
    // These are the counts at the edge between a step and the one before it.
    const scoreAt = (step: number): number => dive.score(tps[step], fps[step - 1]);
    let best = 1;
    for (let step = 2; step < steps; step++) if (scoreAt(step) > scoreAt(best)) best = step;
    if (!dive.improves(tps[best], fps[best - 1])) return;
    const threshold = fan.low + (best * (fan.high - fan.low)) / steps;
    const weights = axes.map(({ spread }, k) => (k === fan.main ? fan.mainSign : fan.sideSign * slope) / spread);
    const offset = -threshold - weights[0] * axes[0].middle - weights[1] * axes[1].middle;
    const unit = Math.abs(weights[0]);
    const constants = sketch.monomials.map(({ features }) => (features.length > 0 ? weights.shift()! : offset) / unit);
    realise(sketch, [constants], scoreAt(best), data, dive);
  }
}

/** Says whether the whole sketch has been dealt with. If not, it must be searched in the general way. */
export function searchPlane(sketch: Sketch, data: Training, store: BinStore, dive: Dive): boolean {
  return new PlaneSearch(sketch, data, store, dive).run();
}
