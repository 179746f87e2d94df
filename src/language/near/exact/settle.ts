import { trajectoryOf } from '../../../data/dataset.js';
import { exactly, over, rational, times, type Rational } from '../../../domain/rational.js';
import { FALSE, TRUE } from '../../../domain/truth.js';
import type { Tally } from '../../../objective/tally.js';
import type { Goal, Training } from '../../space.js';
import type { Box } from '../boxes.js';
import { exactValue } from '../copies.js';
import { Evaluation, type Arithmetic } from '../evaluation.js';
import { realise } from '../realise.js';
import { isMemoryless, type Sketch } from '../sketch.js';
import { Cutter, type Atom, type Cell } from './cell.js';
import { Effort, TOO_HARD } from './effort.js';
import { exactPrintings } from './printings.js';
import { add, keyOf, monomial, multiply, type Symbolic } from './symbolic.js';

const OPERATIONS_PER_UNIT = 5000;
const MAX_DEPTH = 2000;

/** How a frame's prediction depends on the constants. Branches are worked out when they are first needed. */
type Outcome = boolean | Question;

interface Question {
  readonly atom: Atom;
  readonly branches: (Outcome | undefined)[];
}

/** Frames that the sketch cannot tell apart. */
interface Group {
  readonly frame: number;
  readonly labels: [negatives: number, positives: number];
  outcome?: Outcome;
}

interface Scaled {
  readonly data: Training;
  readonly scales: readonly number[];
}

function groupsOf(sketch: Sketch, frames: Int32Array, data: Training, effort: Effort): Group[] {
  const columns = [...sketch.monomials, ...(sketch.replacements ?? [])].flatMap(({ features }) =>
    features.map((f) => data.features[f].values),
  );
  const memoryless = isMemoryless(sketch);
  const groups = new Map<string | number, Group>();
  for (const frame of frames) {
    const key = memoryless ? columns.map((values) => values[frame]).join() : frame;
    if (!groups.has(key)) {
      // Paying in advance for what the frame must cost at least makes a hopeless attempt fail at once.
      const steps = memoryless ? 1 : 1 + frame - data.starts[trajectoryOf(data, frame)];
      effort.spend(60 * steps + 4 * steps ** 2);
      groups.set(key, { frame, labels: [0, 0] });
    }
    groups.get(key)!.labels[data.labels[frame]]++;
  }
  return [...groups.values()];
}

/** A search through the cells into which the undecided frames cut a box, in exact arithmetic. */
class Settlement {
  private readonly free: number[];
  private readonly cutter: Cutter;

  constructor(
    private readonly sketch: Sketch,
    private readonly box: Box,
    private readonly scaled: Scaled,
    private readonly goal: Goal,
    private readonly effort: Effort,
  ) {
    this.free = [...box.keys()].filter((slot) => box[slot].lo < box[slot].hi);
    const curved = Math.max(
      0,
      this.free.findIndex((slot) => sketch.monomials[slot]?.acc > 0),
    );
    this.cutter = new Cutter(
      this.free.map((slot) => box[slot]),
      curved,
      effort,
    );
  }

  /** What the monomial is divided by in the search. */
  private scaleOf(slot: number): Rational {
    const { features, given, gauge } = this.sketch.monomials[slot];
    if (given) return exactly(gauge?.divisor ?? 1);
    return features.reduce((product, f) => times(product, exactly(this.scaled.scales[f])), rational(1n));
  }

  /** Runs a frame with `answers` for its first tests, up to its prediction or to the next test. */
  private run(frame: number, answers: readonly boolean[]): Outcome {
    const { effort, scaled } = this;
    let asked = 0;
    let next: Atom | undefined;
    const arithmetic: Arithmetic<Symbolic> = {
      zero: monomial(rational(0n)),
      coefficient: ({ slot, features, given, gauge }, at) => {
        const factors = features.map((f) => exactValue(scaled.data, f, at));
        let key = 0n;
        for (const factorSlot of given && gauge ? [slot, gauge.slot] : [slot]) {
          if (this.free.includes(factorSlot)) key += keyOf(this.free.indexOf(factorSlot));
          else factors.push(exactly(this.box[factorSlot].lo));
        }
        return monomial(over(factors.reduce(times, rational(1n)), this.scaleOf(slot)), key);
      },
      add: (a, b) => add(a, b, effort),
      multiply: (a, b) => multiply(a, b, effort),
      power: (a, exponent) => (exponent === 1 ? a : multiply(a, arithmetic.power(a, exponent - 1), effort)),
      orZero: () => {
        throw new Error('An exact test is never undecided.');
      },
      nonNegative: (value) => {
        const atom = this.cutter.atomOf(value);
        if (typeof atom === 'boolean') return atom ? TRUE : FALSE;
        asked++;
        if (asked <= answers.length) return answers[asked - 1] ? TRUE : FALSE;
        // The evaluation cannot go on without this answer, so it is abandoned.
        next = atom;
        throw atom;
      },
    };
    try {
      return new Evaluation(this.sketch, scaled.data, arithmetic).at(frame) === TRUE;
    } catch (thrown) {
      if (next === undefined) throw thrown;
      return { atom: next, branches: [] };
    }
  }

  /** The group's prediction in the cell, or the first atom that it needs and the cell has not answered. */
  private resolve(group: Group, cell: Cell): Atom | boolean {
    const answers: boolean[] = [];
    group.outcome ??= this.run(group.frame, answers);
    let outcome = group.outcome;
    while (typeof outcome !== 'boolean') {
      const answer = cell.answers.get(outcome.atom.name);
      if (answer === undefined) return outcome.atom;
      answers.push(answer);
      outcome.branches[Number(answer)] ??= this.run(group.frame, answers);
      outcome = outcome.branches[Number(answer)]!;
    }
    return outcome;
  }

  search(groups: readonly Group[], tp: number, fp: number, cell = this.cutter.whole): void {
    if (cell.answers.size > MAX_DEPTH) throw TOO_HARD;
    this.effort.spend(1 + (groups.length >> 2));
    const open: Group[] = [];
    let question: Atom | undefined;
    let openPositives = 0;
    for (const group of groups) {
      const outcome = this.resolve(group, cell);
      if (outcome === true) {
        tp = tp + group.labels[1];
        fp = fp + group.labels[0];
      }
      if (typeof outcome === 'boolean') continue;
      open.push(group);
      openPositives += group.labels[1];
      question ??= outcome;
    }
    if (!this.goal.wants(tp + openPositives, fp)) return;
    if (question === undefined) this.claim(cell, tp, fp);
    else for (const part of this.cutter.cut(cell, question)) this.search(open, tp, fp, part);
  }

  /** Every program of the cell has these counts, and they beat the incumbent. */
  private claim(cell: Cell, tp: number, fp: number): void {
    if (cell.relaxed) throw TOO_HARD;
    const point = this.cutter.pointIn(cell.system)!;
    if (point.length < this.free.length) return this.goal.giveUp(tp, fp);
    const at = this.box.map(({ lo }, slot) => point[this.free.indexOf(slot)] ?? exactly(lo));
    const constants = this.sketch.monomials.map(({ slot, given, gauge }) => {
      if (given) return at[slot];
      const constant = over(at[slot], this.scaleOf(slot));
      return gauge ? over(times(constant, exactly(gauge.divisor)), at[gauge.slot]) : constant;
    });
    const { sketch, scaled, goal } = this;
    if (!realise(sketch, exactPrintings(sketch, constants), goal.score(tp, fp), scaled.data, goal)) goal.giveUp(tp, fp);
  }
}

/**
 * Tries to finish a box that splitting does not resolve, because of ties in the data. If it returns true, every
 * program in the box that is still wanted has been offered to `goal`, or given up as one that no floats can print.
 */
export function settle(sketch: Sketch, box: Box, tally: Tally, units: number, scaled: Scaled, goal: Goal): boolean {
  const effort = new Effort(units * OPERATIONS_PER_UNIT);
  try {
    const groups = groupsOf(sketch, tally.undecided, scaled.data, effort);
    new Settlement(sketch, box, scaled, goal, effort).search(groups, tally.tp, tally.fp);
    return true;
  } catch (thrown) {
    if (thrown === TOO_HARD) return false;
    throw thrown;
  }
}
