// Rules out most sketches of the form `map(sum of monomials)` in a few sweeps of fans, through `../assembly/sweep.ts`. Each
// frame is placed at its best sum, which is widened by the worst rounding of float32. It finds no programs: a sketch that
// it cannot rule out is searched in the general way.
import type { Bound } from '../../bound.js';
import type { Dive } from '../../kernel.js';
import { padded, TINY, type Columns, type Layout } from '../kernel/columns.js';
import type { NearMachine } from '../kernel/exports.js';
import { allFans, FAN_BINS, halvesOf, LAST_BIN, Steps, STEPS, windowOver, type Fan } from '../kernel/fan.js';
import { standardOf, type Standard } from '../kernel/standard.js';
import type { Sketch } from '../sketch.js';
import { roundingOf } from './intervals/bounder.js';

export const SUMS: Bound = { name: 'sums', appliesTo: 'a `map` of two to four monomials', leastShare: 1 / 8 };

// The records of the kernel, in 32-bit words.
const FAN = { pivot: 0, low: 1, stepsPerUnit: 2, lastBin: 3, tolerance: 4, slack: 5, slackPerPivot: 6, terms: 7 };
const TERM = { column: 0, middle: 1, radius: 2, centre: 3, words: 4 };

/** Covers the rounding of a position, and a pivot that was raised to TINY. */
const TOLERANCE = 2 ** -18;
/** With a sum at least this far from 0, a pivot that was raised to TINY moves the position by less than the tolerance. */
const LEAST_SLACK = 2 ** 21 * TINY;
/** Fans that are narrower than this, in a weight or in their window, say little more. */
const NARROWEST = 2 ** -10;
/** By the number of weights, the passes after which the general search is likely to be faster. */
const MOST_PASSES = [0, 12, 200, 6000];
/** The negatives are counted in growing stretches, since the first few are often enough. */
const FIRST_NEGATIVES = 256;
const ROOTS = MOST_PASSES.map((_, terms) => allFans(terms, -1, 1));

/** Whether it can take the sketch. The last monomial is the pivot, and each other one has a weight. */
export function isPlainSum({ series, polynomials, monomials, kept }: Sketch): boolean {
  const isPlainMap = !kept && series.kind === 'map' && polynomials.length === 1;
  return isPlainMap && monomials.length > 1 && monomials.length <= MOST_PASSES.length;
}

export class Sums {
  private readonly fan: number;
  private readonly bins: number;
  private readonly steps: Steps;
  private standards: Standard[] = [];
  private rounding = 0;
  private fpLimits!: Int32Array;
  private passes = 0;

  constructor(
    private readonly machine: NearMachine,
    private readonly layout: Layout,
    private readonly columns: Columns,
  ) {
    this.fan = machine.scratch + layout.scratch.program;
    this.bins = machine.scratch + layout.scratch.bins;
    this.steps = new Steps(new Int32Array(machine.i32.buffer, this.bins, FAN_BINS));
  }

  rulesOut(sketch: Sketch, dive: Dive, fpLimits = dive.fpLimits()): boolean {
    const columns = this.columns.of(this.layout.byLabel, sketch.monomials);
    if (!columns) return false;
    this.rounding = 2 * roundingOf(sketch);
    this.load(columns.pop()!, columns);
    this.fpLimits = fpLimits;
    this.passes = 0;
    const isRuledOut = ROOTS[columns.length].every((fan) => this.closes(fan, dive));
    dive.count(this.passes);
    return isRuledOut;
  }

  private load(pivot: number, columns: readonly number[]): void {
    const { u32, f32 } = this.machine;
    const fan = this.fan / 4;
    u32[fan + FAN.pivot] = pivot;
    f32[fan + FAN.lastBin] = LAST_BIN;
    f32[fan + FAN.tolerance] = TOLERANCE + this.rounding;
    this.standards = columns.map((column, i) => {
      const standard = standardOf(this.layout.positives, (row) => f32[column / 4 + row] / f32[pivot / 4 + row]);
      const term = fan + FAN.terms + TERM.words * i;
      u32[term + TERM.column] = column;
      f32[term + TERM.centre] = standard.centre;
      return standard;
    });
  }

  private write({ weights, low, high }: Fan): void {
    const { machine, rounding, standards } = this;
    const { f32 } = machine;
    const fan = this.fan / 4;
    let slack = LEAST_SLACK;
    let slackPerPivot = 0;
    for (let i = 0; i < standards.length; i++) {
      const { centre, spread } = standards[i];
      const inner = weights[2 * i] / spread;
      const outer = weights[2 * i + 1] / spread;
      const term = fan + FAN.terms + TERM.words * i;
      f32[term + TERM.middle] = (inner + outer) / 2;
      f32[term + TERM.radius] = Math.abs(outer - inner) / 2 + rounding * Math.abs(outer);
      slack += 4 * TINY * Math.abs(outer) * (1 + Math.abs(centre));
      slackPerPivot += 2 * rounding * Math.abs(outer * centre);
    }
    f32[fan + FAN.low] = low;
    f32[fan + FAN.stepsPerUnit] = STEPS / (high - low);
    f32[fan + FAN.slack] = slack;
    f32[fan + FAN.slackPerPivot] = slackPerPivot;
  }

  private sweep(fromRow: number, toRow: number, side: number): void {
    const { machine, layout, fan, standards, bins } = this;
    const work = machine.scratch + layout.scratch.rowBins;
    machine.kernels.sweepRows(fan, standards.length, 4 * fromRow, 4 * toRow, side, bins, work);
  }

  /** The part of the fan that is still wanted, if any. */
  private narrowed(fan: Fan): Fan | undefined {
    const { steps } = this;
    const { positives, negatives } = this.layout;
    this.passes++;
    this.write(fan);
    steps.clear();
    this.sweep(0, positives, 1);
    steps.takePositives();
    const first = padded(positives);
    let counted = 0;
    for (;;) {
      const next = Math.min(negatives, padded(Math.max(FIRST_NEGATIVES, positives >> 1, 2 * counted)));
      this.sweep(first + counted, first + next, -1);
      counted = next;
      const wanted = steps.wanted(this.fpLimits);
      if (wanted.length === 0) return undefined;
      if (counted === negatives) return windowOver(fan, wanted[0], wanted.at(-1)!);
    }
  }

  private closes(fan: Fan, dive: Dive): boolean {
    if (this.passes >= MOST_PASSES[this.standards.length] || dive.isStopped) return false;
    const left = this.narrowed(fan);
    if (!left) return true;
    const width = left.high - left.low;
    const window = width < NARROWEST ? fan : left;
    const halves = halvesOf(window, NARROWEST);
    if (halves) return halves.every((half) => this.closes(half, dive));
    // With the weights as good as fixed, only finer steps can say more.
    return window === left && 2 * width < fan.high - fan.low && this.closes(left, dive);
  }
}
