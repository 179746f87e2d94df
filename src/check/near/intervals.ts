// Interval arithmetic for a `map` or a `fold` of one polynomial, in plain float64. It is some hundred times as fast as the
// interval interpreter, and leaves to that the frames whose output may be exactly 0.
import { frameCount, trajectoryOf } from '../../data/dataset.js';
import { FALSE, TRUE, UNDECIDED } from '../../domain/truth.js';
import { coefficientsOf, type Box } from '../../language/near/boxes.js';
import type { NearPrograms } from '../../language/near/programs.js';
import type { Sketch } from '../../language/near/sketch.js';
/** Every product is widened by this share. No sketch has the thousands of factors whose rounding would come near it. */
const ROUNDING = 2 ** -40;
/** No value but 0 is taken to be smaller than this, and every product is widened by more. So underflow hides nothing. */
const SMALLEST = 1e-250;
const UNDERFLOW = 1e-240;
/** An end nearer 0 is held below this, so that only outer ends overflow and no sum is ∞ − ∞. */
const HUGE = 1e100;
/** An undecided output whose end is this near 0, for its width, may be undecided only because of the widening. */
const NEAR_ZERO = 2 ** -24;

/** Beside the three truths: the interval interpreter should decide the frame. */
export const TOO_CLOSE = 3;

/** The widening adds up over the `steps` of a fold. */
function truthOfEnds(lo: number, hi: number, steps = 1): number {
  if (lo >= 0) return TRUE;
  if (hi < 0) return FALSE;
  const near = NEAR_ZERO * (hi - lo) + 4 * ROUNDING * steps;
  return -lo < near || hi < near ? TOO_CLOSE : UNDECIDED;
}

/** The product of some scaled features, for each frame. */
function columnOf(features: readonly number[], { data, scales }: NearPrograms): Float64Array {
  const column = new Float64Array(frameCount(data)).fill(1);
  for (const feature of features) {
    const { values } = data.features[feature];
    for (let frame = 0; frame < column.length; frame++) {
      const product = column[frame] * (values[frame] / scales[feature]);
      const isTiny = Math.abs(product) < SMALLEST && column[frame] !== 0 && values[frame] !== 0;
      column[frame] = isTiny ? SMALLEST : product;
    }
  }
  return column;
}

export class Intervals {
  private readonly columns: Float64Array[];
  private readonly powers: number[];
  /** The constants of the box in hand. */
  private readonly middles: Float64Array;
  private readonly radii: Float64Array;
  /** For a fold: how much `acc` moves with each constant. */
  private readonly slopes: Float64Array;

  constructor(
    private readonly sketch: Sketch,
    private readonly programs: NearPrograms,
  ) {
    const { monomials } = sketch;
    this.columns = monomials.map(({ features }) => columnOf(features, programs));
    this.powers = monomials.map(({ acc }) => acc);
    this.middles = new Float64Array(monomials.length);
    this.radii = this.middles.slice();
    this.slopes = this.middles.slice();
  }

  static takes({ series, polynomials }: Sketch): boolean {
    return series.kind !== 'ite' && polynomials.length === 1;
  }

  /** A truth for each of the frames, which are in rising order. */
  interpret(box: Box, frames: Int32Array): Uint8Array {
    const { data, scales } = this.programs;
    const coefficients = coefficientsOf(this.sketch, box, scales).slice(0, this.middles.length);
    const truths = new Uint8Array(frames.length);
    if (!coefficients.every(({ lo, hi }) => lo >= -1e9 && hi <= 1e9)) return truths.fill(TOO_CLOSE);
    for (const [i, { lo, hi }] of coefficients.entries()) {
      this.middles[i] = (lo + hi) / 2;
      this.radii[i] = lo === 0 && hi === 0 ? 0 : (hi - lo) / 2 + ROUNDING * Math.max(-lo, hi) + SMALLEST;
    }
    if (!this.sketch.polynomials[0].recurrent) return this.map(frames, truths);
    for (let next = 0; next < frames.length;) {
      const trajectory = trajectoryOf(data, frames[next]);
      next = this.fold(data.starts[trajectory], data.starts[trajectory + 1], frames, next, truths);
    }
    return truths;
  }

  private map(frames: Int32Array, truths: Uint8Array): Uint8Array {
    const { columns, middles, radii } = this;
    for (let k = 0; k < frames.length; k++) {
      let middle = 0;
      let radius = 0;
      for (let i = 0; i < columns.length; i++) {
        const x = columns[i][frames[k]];
        if (x === 0 || radii[i] === 0) continue;
        middle += middles[i] * x;
        radius += radii[i] * Math.abs(x) + UNDERFLOW;
      }
      truths[k] = truthOfEnds(middle - radius, middle + radius);
    }
    return truths;
  }

  /**
   * Runs a trajectory as far as any of the frames from `first` on lies in it, and returns the next of them.
   *
   * Intervals forget that every step has the same constants. So where `acc` has no power, it is also held as
   * centre + Σ slope·δ ± rest, where each constant is middle + radius·δ with δ from −1 to 1.
   */
  private fold(start: number, end: number, frames: Int32Array, first: number, truths: Uint8Array): number {
    const { columns, powers, middles, radii, slopes } = this;
    const isLinear = powers.every((power) => power <= 1);
    let next = first;
    let lo = 0;
    let hi = 0;
    let centre = 0;
    let rest = 0;
    let width = 0;
    slopes.fill(0);
    for (let frame = start; next < frames.length && frames[next] < end; frame++) {
      let newLo = 0;
      let newHi = 0;
      // The new value is (gain ± gainRadius) · acc + added.
      let gain = 0;
      let gainRadius = 0;
      let added = 0;
      let size = 0;
      for (let i = 0; i < columns.length; i++) {
        const x = columns[i][frame];
        if (x === 0 || radii[i] === 0 || (powers[i] > 0 && lo === 0 && hi === 0)) continue;
        const middle = middles[i] * x;
        const radius = radii[i] * Math.abs(x) + UNDERFLOW;
        if (powers[i] === 0) {
          newLo += middle - radius;
          newHi += middle + radius;
          added += middle;
          size += Math.abs(middle) + radius;
          continue;
        }
        const least = powers[i] === 1 ? lo : leastPower(lo, hi, powers[i]);
        const most = powers[i] === 1 ? hi : Math.max(lo ** powers[i], hi ** powers[i], -HUGE);
        // A product 0·∞ is NaN, and stands for 0.
        const a = (middle - radius) * least || 0;
        const b = (middle - radius) * most || 0;
        const c = (middle + radius) * least || 0;
        const d = (middle + radius) * most || 0;
        const termLo = Math.min(a, b, c, d, HUGE);
        const termHi = Math.max(a, b, c, d, -HUGE);
        newLo += termLo - ROUNDING * Math.abs(termLo) - UNDERFLOW;
        newHi += termHi + ROUNDING * Math.abs(termHi) + UNDERFLOW;
        gain += middle;
        gainRadius += radius;
        size += (Math.abs(middle) + radius) * (Math.abs(centre) + width);
      }
      lo = Math.min(newLo, HUGE);
      hi = Math.max(newHi, -HUGE);
      if (isLinear) {
        rest = Math.abs(gain) * rest + gainRadius * width + ROUNDING * size + (size > 0 ? UNDERFLOW : 0);
        width = rest;
        for (let i = 0; i < columns.length; i++) {
          slopes[i] = gain * slopes[i] + radii[i] * columns[i][frame] * (powers[i] === 0 ? 1 : centre);
          width += Math.abs(slopes[i]);
        }
        centre = gain * centre + added;
        // If the form overflows, these comparisons are false.
        if (centre - width > lo && width < HUGE) lo = Math.min(centre - width, HUGE);
        if (centre + width < hi && width < HUGE) hi = Math.max(centre + width, -HUGE);
      }
      if (frame !== frames[next]) continue;
      truths[next] = truthOfEnds(lo, hi, frame + 1 - start);
      next++;
    }
    return next;
  }
}

/** The lower end of a power of an interval. The widening of the term covers its rounding. */
function leastPower(lo: number, hi: number, power: number): number {
  return power % 2 === 0 && lo < 0 && hi > 0 ? 0 : Math.min(lo ** power, hi ** power, HUGE);
}
