// Searches a fold that is linear in `acc` by halving its decays alone. For a range of decays, the fold has the sign of a
// weighted sum of moving averages, which `enclosures.ts` encloses. Fans then bound all its weights and thresholds.
import { longestTrajectory } from '../../../../data/dataset.js';
import type { Bound, Dropped } from '../../../bound.js';
import type { Dive } from '../../../kernel.js';
import { NO_STALL } from '../../../space.js';
import { wholeBox } from '../../boxes.js';
import {
  allFans,
  byBound,
  halvesOf,
  narrowed,
  Steps,
  sumAt,
  type Fan,
  type OpenFan,
  type Sweep,
} from '../../kernel/fan.js';
import { boxOf, centreOf, orthants, type KeptBox } from '../../kernel/orthants.js';
import { printings, realise } from '../../realise.js';
import type { Monomial, Sketch } from '../../sketch.js';
import type { NearSpace } from '../../space.js';
import { areAllEven, HISTORIES, isRuledOutByHistories, isRuledOutNearMinusOne } from '../histories.js';
import { NARROWEST, type Orthant } from '../intervals/bounder.js';
import type { Averages, Decays } from './enclosures.js';
import { bestCut, undecidedIn, wantedSteps } from './rows.js';

export const AVERAGES: Bound = {
  name: 'averages',
  appliesTo: 'a `fold` that is linear in `acc` and has two or three other monomials, or four with a constant',
};

/** The rounding that the averages allow for covers no longer products. */
const MOST_FACTORS = 30;

/** A range that ends at ±1 says nothing while its width, times the length of a trajectory, is above this. */
const WIDEST_AT_ENDS = 4;
/** Ties are looked for where a split has lowered the bound by less than this share of it. */
const SLOW_FALL = 0.01;
/** A range lies along a tie after this many splits that left both halves with its bound, or with this many fans. */
const MOST_DOUBLINGS = 12;
const MOST_FANS = 4096;
/** The rows from which the width of the enclosures is estimated. */
const SAMPLED_ROWS = 64;
/** A proposal tries averages over up to this many frames, and follows this many fans until their weights are this narrow. */
const LONGEST_PROPOSED = 512;
const FANS_FOLLOWED = 3;
const NARROWEST_PROPOSED = 2 ** -6;

export interface LinearFold {
  /** The monomial with `acc`. */
  readonly decay: Monomial;
  /** The monomial whose constant is swept: the one without features, or else the last. */
  readonly pivot: Monomial;
  readonly terms: readonly Monomial[];
}

/** The parts of `mapprefix(fold(??*g*acc + ??*x + … + ??))`, if the sketch is that and has a ratio to sweep. */
export function linearFoldOf({ series, polynomials, monomials }: Sketch): LinearFold | undefined {
  if (series.kind !== 'mapprefix' || polynomials.length !== 1 || monomials.length < 3) return undefined;
  if (monomials.some(({ given, acc, features }) => given || acc > 1 || features.length > MOST_FACTORS))
    return undefined;
  const decays = monomials.filter(({ acc }) => acc === 1);
  const others = monomials.filter(({ acc }) => acc === 0);
  const pivot = others.find(({ features }) => features.length === 0) ?? others.at(-1)!;
  return decays.length === 1
    ? { decay: decays[0], pivot, terms: others.filter((other) => other !== pivot) }
    : undefined;
}

/** How many averages a fold takes. */
export const averagesOf = ({ terms, pivot }: LinearFold): number => terms.length + Math.sign(pivot.features.length);

/** A range of decays that is still wanted, with the counts that give its highest bound. Its most promising fan comes first. */
interface OpenRange {
  readonly tp: number;
  readonly fp: number;
  readonly decays: Decays;
  readonly fans: readonly Fan[];
  /** How far its bound lies below its parent's. */
  readonly fall: number;
}

/** The parts of the orthants in which the fold has these decays. */
export function withDecays(all: readonly Orthant[], { decay }: LinearFold, [inner, outer]: Decays): Orthant[] {
  const at = 2 * decay.slot;
  return all.filter((box) => box[at + 1] * outer > 0).map((box) => box.toSpliced(at, 2, inner, outer));
}

const widthOf = ([inner, outer]: Decays): number => Math.abs(outer - inner);

function halve([inner, outer]: Decays): Decays[] {
  const middle = (inner + outer) / 2;
  return [
    [inner, middle],
    [middle, outer],
  ];
}

export class FoldSearch {
  private readonly steps: Steps;
  private readonly isPlain: boolean;
  private searchGenerally!: (decays: Decays) => void;

  constructor(
    private readonly sketch: Sketch,
    private readonly fold: LinearFold,
    private readonly space: NearSpace,
    private readonly averages: Averages,
    private readonly dive: Dive,
  ) {
    this.steps = new Steps(averages.bins);
    this.isPlain = fold.decay.features.length === 0;
    const { decay, terms, pivot } = fold;
    const features = terms.map((term) => term.features);
    averages.load(decay.features, features, pivot.features.length > 0 ? pivot.features : undefined);
  }

  /** Tries a few decays, and follows the most promising weights of each. */
  propose(): void {
    const longest = Math.min(LONGEST_PROPOSED, longestTrajectory(this.space.data));
    const points: Decays[] = [];
    for (let memory = 2; memory <= longest; memory *= 2) points.push([1 - 1 / memory, 1 - 1 / memory]);
    for (const [decay] of this.averages.enclose(points)) {
      if (this.dive.isStopped) return;
      let fans = allFans(this.fold.terms.length, -1, 1);
      while (fans.length > 0) {
        const open = byBound(
          fans.flatMap((fan) => this.narrowed(fan)),
          this.dive.score,
        ).slice(0, FANS_FOLLOWED);
        fans = open.flatMap(({ fan }) => halvesOf(fan, NARROWEST_PROPOSED) ?? []);
        if (open.length > 0 && fans.length === 0) this.offerBest(decay, open[0].fan);
      }
    }
  }

  /** `searchGenerally` takes the ranges that cannot be resolved here. */
  run(ranges: readonly Decays[], searchGenerally: (decays: Decays) => void): void {
    const { terms } = this.fold;
    this.searchGenerally = searchGenerally;
    const first = ranges.flatMap((decays) => this.cutAtEnd(decays));
    // These first bounds can be most of the work on a sketch, so a worker that is idle gets its share of them.
    if (first.length > 1 && this.dive.isAwaited) return first.forEach((decays) => this.keep(decays));
    const open = this.timed(() => this.bound(first, allFans(terms.length, -1, 1), Infinity, false));
    // The highest bound is often only the loosest. So if most ranges are open, a good program is looked for in all of them first.
    if (open.length > Math.max(2, first.length / 2))
      for (const range of open) if (!this.dive.isStopped) this.tryMiddle(range);
    for (const range of open) this.finish(range, 0);
  }

  /**
   * The best programs are often such folds, and what is left of one takes little time. So it is given the highest bound, and
   * is finished first. With its own, it could wait until the end behind sketches whose bounds are loose.
   */
  private keep(decays: Decays): void {
    const [interval] = boxOf(decays);
    const box = wholeBox(this.sketch).with(this.fold.decay.slot, interval);
    this.dive.keep({ box, stall: NO_STALL } satisfies KeptBox, this.averages.positives, 0);
  }

  private programsWith(decays: Decays): Dropped {
    return { boxes: withDecays(orthants(this.sketch), this.fold, decays).map(boxOf) };
  }

  private timed<T>(work: () => T): T {
    return this.dive.meters.of(AVERAGES).timed(work);
  }

  private cutAtEnd(decays: Decays): Decays[] {
    const isTooWide = widthOf(decays) * longestTrajectory(this.space.data) > WIDEST_AT_ENDS;
    if (!this.isPlain || Math.abs(decays[1]) < 1 || !isTooWide) return [decays];
    return halve(decays).flatMap((half) => this.cutAtEnd(half));
  }

  private finish(range: OpenRange, depth: number): void {
    if (!this.closes(range, depth, 0)) this.searchGenerally(range.decays);
  }

  /** Searches or keeps a range, unless it lies along a tie. `doublings` counts the splits since its bound last fell. */
  private closes(range: OpenRange, depth: number, doublings: number): boolean {
    const { dive } = this;
    const { decays, fans, tp, fp } = range;
    if (!dive.wants(tp, fp)) return true;
    if (depth > 0 && this.mayStayWanted(range)) this.tryMiddle(range);
    if (!dive.wants(tp, fp)) return true;
    if (widthOf(decays) <= NARROWEST || doublings >= MOST_DOUBLINGS || fans.length > MOST_FANS) return false;
    if (dive.spent()) {
      this.keep(decays);
      return true;
    }
    const halves = this.timed(() => this.bound(halve(decays), fans, dive.score(tp, fp), depth > 0));
    const stalled = halves.filter((half) => dive.score(half.tp, half.fp) >= dive.score(tp, fp));
    for (const half of halves) {
      if (!stalled.includes(half)) this.finish(half, depth + 1);
      else if (stalled.length === 1 && doublings === 0) this.finish(half, depth + 1);
      else if (!this.closes(half, depth + 1, doublings + stalled.length - 1)) return false;
    }
    return true;
  }

  /** Most ranges are ruled out by a few more splits, which together lower the bound about as far as the last one did. */
  private mayStayWanted({ tp, fp, fall }: OpenRange): boolean {
    const { dive } = this;
    return dive.score(tp, fp) - fall >= dive.score(tp, Math.max(fp, dive.fpLimit(tp)));
  }

  /** The ranges in which some part of these fans is still wanted, the most promising first. `before` is their parent's bound. */
  private bound(ranges: readonly Decays[], fans: readonly Fan[], before: number, seeksTies: boolean): OpenRange[] {
    const open: OpenRange[] = [];
    for (const decays of this.averages.enclose(ranges)) {
      const narrowest = this.fold.terms.length > 1 ? this.blur(decays) : Infinity;
      const wanted = fans.flatMap((fan) => this.refined(fan, narrowest));
      this.dive.meters.of(AVERAGES).drops(wanted.length === 0, () => this.programsWith(decays));
      const isSlow = wanted.some(({ tp, fp }) => before - this.dive.score(tp, fp) < SLOW_FALL * Math.abs(before));
      const left = byBound(
        (seeksTies && isSlow) || this.dive.meters.switches.isForced ? this.withoutTies(wanted, decays) : wanted,
        this.dive.score,
      );
      if (left.length === 0) continue;
      const { tp, fp } = left[0];
      open.push({ decays, fans: left.map(({ fan }) => fan), tp, fp, fall: before - this.dive.score(tp, fp) });
    }
    return byBound(open, this.dive.score);
  }

  /** About how wide the enclosures are. A narrower range of weights would say little more. */
  private blur(decays: Decays): number {
    const { terms, positives } = this.averages;
    let sum = 0;
    for (const { lows, highs, spread } of terms) {
      for (let i = 0; i < SAMPLED_ROWS; i++) {
        const row = Math.floor((i * positives) / SAMPLED_ROWS);
        sum += Math.min(1, (highs[row] - lows[row]) / spread);
      }
    }
    return Math.max((2 * sum) / SAMPLED_ROWS / terms.length, widthOf(decays) / 8);
  }

  /** The wanted parts of a fan, with its weights halved down to `narrowest`. */
  private refined(fan: Fan, narrowest: number): OpenFan[] {
    return this.narrowed(fan).flatMap((part) => {
      const halves = this.dive.isStopped ? undefined : halvesOf(part.fan, narrowest);
      return halves ? halves.flatMap((half) => this.refined(half, narrowest)) : part;
    });
  }

  private narrowed(whole: Fan): OpenFan[] {
    const { dive, steps } = this;
    const sweepOf = (fan: Fan): Sweep => {
      dive.count(1);
      return { tps: steps.tps, fps: steps.fps, wanted: wantedSteps(this.averages, fan, steps, dive.fpLimits()) };
    };
    return narrowed(whole, sweepOf, dive.score);
  }

  /** Drops the fans that seem wanted only because their bounds part frames in a way that no threshold can. */
  private withoutTies(fans: OpenFan[], decays: Decays): OpenFan[] {
    const meter = this.dive.meters.of(HISTORIES);
    if (!meter.isOn || !this.isPlain || averagesOf(this.fold) > 1) return fans;
    const left = meter.timed(() => this.leftByHistories(fans, decays));
    // A fan is no box of the space, so only a range that is dropped whole can be audited.
    meter.count(fans.length, fans.length - left.length, () =>
      left.length > 0 ? undefined : this.programsWith(decays),
    );
    return left;
  }

  private leftByHistories(fans: OpenFan[], decays: Decays): OpenFan[] {
    const { averages, dive } = this;
    const { terms } = this.fold;
    const [{ features }] = terms;
    const { values } = this.space.data.features[features[0]];
    const decay = decays[1];
    const left = fans
      .map((open) => ({ open, undecided: undecidedIn(averages, open.fan), sign: open.fan.weights[1] }))
      // A product of features is rounded, so equal values of it need not be equal in truth.
      .filter(
        ({ undecided, sign }) =>
          features.length > 1 || !isRuledOutByHistories(averages, undecided, { values, sign, decay }, dive),
      );
    const even = decay === -1 ? left.filter(({ undecided }) => areAllEven(averages, undecided)) : [];
    if (even.length > 0) averages.encloseUndivided(decays);
    const ruledOut = even.filter(({ undecided, sign }) =>
      isRuledOutNearMinusOne(averages, undecided, { sign, decays }, dive),
    );
    return left.filter((each) => !ruledOut.includes(each)).map(({ open }) => open);
  }

  private tryMiddle({ decays, fans }: OpenRange): void {
    const middle = (decays[0] + decays[1]) / 2;
    for (const [decay] of this.averages.enclose([[middle, middle]])) this.offerBest(decay, fans[0]);
  }

  /** Offers the best threshold for the middle weights of a fan, if that is wanted. The averages must be those of `decay`. */
  private offerBest(decay: number, whole: Fan): void {
    const { averages, dive, sketch, space } = this;
    for (const { fan } of this.narrowed({ ...whole, weights: centreOf(whole.weights) })) {
      const undecided = undecidedIn(averages, fan);
      const { rows, lows, highs } = undecided;
      // Each row takes its worse end. A reversed row that is undecided is taken to be wrong.
      const positives = lows.filter((_, i) => rows[i] < averages.positives && averages.signs[rows[i]] > 0);
      const keys = highs.map((high, i) => (averages.signs[rows[i]] < 0 ? Infinity : high));
      const negatives = keys.filter((_, i) => rows[i] >= averages.positives);
      const cut = bestCut(positives, negatives, undecided, dive.score);
      if (!dive.improves(cut.tp, cut.fp)) continue;
      const below = Math.max(cut.below, sumAt(fan.low));
      const above = Math.min(cut.above, sumAt(fan.high));
      const threshold = [(below + above) / 2, below + 1, above - 1].find(Number.isFinite) ?? 0;
      const ways = printings(sketch, this.constantsOf(decay, fan, threshold), space.scales, space.data.labels.length);
      realise(sketch, ways, dive.score(cut.tp, cut.fp), space.data, dive);
    }
  }

  /** The sketch's constants, in the units of the scaled features. */
  private constantsOf(decay: number, { weights }: Fan, threshold: number): number[] {
    const { fold } = this;
    const constants: number[] = [];
    constants[fold.decay.slot] = decay;
    let offset = -threshold;
    for (const [i, { centre, spread }] of this.averages.terms.entries()) {
      constants[fold.terms[i].slot] = weights[2 * i] / spread;
      offset -= (weights[2 * i] / spread) * centre;
    }
    constants[fold.pivot.slot] = offset;
    return constants;
  }
}
