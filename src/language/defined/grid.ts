import { nextDown, nextUp, shortestInside } from '../../domain/float.js';
import { clamp, type Bounds } from '../tokens.js';
import type { ConstantDefinition } from './definition.js';

/** The values that a kind of constant can take: every float between its ends, or every step. */
export class Grid {
  readonly bounds: Bounds;
  readonly step: number | undefined;
  readonly among: readonly number[] | undefined;
  readonly timed: boolean;
  private readonly origin: number;
  /** An infinite end stands for values no further out than this. */
  private readonly farthest: number;

  constructor({ min = -Infinity, max = Infinity, step, among, timed = false }: ConstantDefinition) {
    this.timed = timed;
    this.step = step;
    this.among = among;
    this.origin = Number.isFinite(min) ? min : 0;
    this.farthest = step === undefined ? Number.MAX_VALUE : this.floor(2 ** 51);
    this.bounds = { lo: min, hi: this.floor(max) };
  }

  floor(x: number): number {
    const { step, origin } = this;
    return step === undefined ? x : origin + step * Math.floor((x - origin) / step);
  }

  ceil(x: number): number {
    return this.floor(x) === x ? x : this.above(this.floor(x));
  }

  above(x: number): number {
    return this.step === undefined ? nextUp(x) : x + this.step;
  }

  below(x: number): number {
    return this.step === undefined ? nextDown(x) : x - this.step;
  }

  /** Its values within bounds, or undefined if there is none. */
  within(given: Bounds): Bounds | undefined {
    const lo = this.ceil(Math.max(given.lo, this.bounds.lo));
    const hi = this.floor(Math.min(given.hi, this.bounds.hi));
    return lo <= hi ? { lo, hi } : undefined;
  }

  finite({ lo, hi }: Bounds): Bounds {
    return { lo: Math.min(hi, Math.max(lo, this.ceil(-this.farthest))), hi: Math.max(lo, Math.min(hi, this.farthest)) };
  }

  /** A value strictly between two finite ones, if any. It halves the orders of magnitude first, then the distance. */
  between(a: number, b: number): number | undefined {
    const near = Math.min(Math.abs(a), Math.abs(b));
    const far = Math.max(Math.abs(a), Math.abs(b));
    let middle = a / 2 + b / 2;
    if (a < 0 && b > 0) middle = 0;
    else if (far > 4 * near) middle = Math.sign(a + b) * Math.sqrt(near || (this.step ?? 5e-324)) * Math.sqrt(far);
    middle = Math.max(this.floor(middle), this.above(a));
    return middle < b ? middle : undefined;
  }

  /** The values up to `x`, and those above it. */
  cut({ lo, hi }: Bounds, x: number): Bounds[] {
    return [
      { lo, hi: x },
      { lo: this.above(x), hi },
    ].filter((part) => part.lo <= part.hi && part.lo < Infinity && part.hi > -Infinity);
  }

  halves({ lo, hi }: Bounds): Bounds[] {
    return this.cut({ lo, hi }, Math.max(lo, Math.min(this.below(hi), this.floor(lo / 2 + hi / 2))));
  }

  /** A short value near the middle of finite bounds, which are values themselves. */
  inside(bounds: Bounds): number {
    const { lo, hi } = bounds;
    return clamp(this.step === undefined ? shortestInside(lo, hi) : this.floor(lo / 2 + hi / 2), bounds);
  }

  toString(): string {
    const { lo, hi } = this.bounds;
    const ends = `${lo > -Infinity ? ` from ${lo}` : ''}${hi < Infinity ? ` up to ${hi}` : ''}`;
    return `a ${this.step === undefined ? '' : 'whole '}number${ends}${this.step! > 1 ? ` in steps of ${this.step}` : ''}`;
  }
}
