// Where values in the data are tied, no split of a box parts their frames. Such a box is cut by the answers to its tests
// instead. Answers that contradict each other leave no program: a test and its opposite, or linear tests that no point meets.
import { getOrCreate } from '../../base/objects.js';
import type { Range } from '../../domain/range.js';
import { exactly, over, rational, times } from '../../domain/rational.js';
import { FALSE, TRUE, UNDECIDED } from '../../domain/truth.js';
import type { Box } from '../../language/near/boxes.js';
import { exactValue } from '../../language/near/copies.js';
import { Evaluation, type Arithmetic } from '../../language/near/evaluation.js';
import type { NearPrograms } from '../../language/near/programs.js';
import type { Monomial, Sketch } from '../../language/near/sketch.js';
import { decide, type Tally } from '../../objective/tally.js';
import { closedIf, type Claim, type Part } from '../part.js';
import { ASSUME, COUNTS, type Reason } from '../reasons.js';
import {
  exactOf,
  isFeasible,
  keyOfVariable,
  linearOf,
  MOST_VARIABLES,
  ONE,
  product,
  raise,
  reduced,
  signThroughout,
  type Exact,
  type Linear,
} from './polynomials.js';
/** The test p ≥ 0. Tests that differ by a positive factor have one name. */
interface Question {
  readonly polynomial: Exact;
  readonly name: string;
  /** The name of the test −p ≥ 0. */
  readonly opposite: string;
}

/** Runs the frames of a sketch on exact polynomials in the free constants of an open box. */
class ExactFrames {
  readonly intervals: readonly Range[];
  private readonly free: readonly number[];
  private readonly outcomes = new Map<string, Question | boolean>();

  constructor(
    private readonly sketch: Sketch,
    private readonly box: Box,
    private readonly programs: NearPrograms,
  ) {
    this.free = [...box.keys()].filter((slot) => box[slot].lo < box[slot].hi);
    this.intervals = this.free.map((slot) => box[slot]);
  }

  private constantAt(slot: number): Exact {
    const variable = this.free.indexOf(slot);
    return exactOf([variable < 0 ? [0, exactly(this.box[slot].lo)] : [keyOfVariable(variable), rational(1n)]]);
  }

  /** A constant that the user has given is in the data's units, and any other in those of the scaled features. */
  private coefficient({ slot, features, given, gauge }: Monomial, frame: number): Exact {
    const { data, scales } = this.programs;
    const divisors = given ? [gauge?.divisor ?? 1] : features.map((feature) => scales[feature]);
    const value = features.map((feature) => exactValue(data, feature, frame)).reduce(times, rational(1n));
    const scaled = exactOf([[0, divisors.map(exactly).reduce(over, value)]]);
    return [scaled, this.constantAt(slot), given && gauge ? this.constantAt(gauge.slot) : ONE].reduce(product);
  }

  private questionOf(value: Exact): Question | boolean {
    const sign = signThroughout(value, this.intervals);
    if (sign !== undefined) return sign;
    const polynomial = reduced(value, this.intervals);
    const nameWith = (sign: bigint): string =>
      [...polynomial].map(([key, { n, d }]) => `${key}:${sign * n}/${d}`).join();
    return { polynomial, name: nameWith(1n), opposite: nameWith(-1n) };
  }

  /** The frame's prediction if its first tests have these answers, or else its next test. */
  private run(frame: number, answers: readonly boolean[]): Question | boolean {
    const asked: Question[] = [];
    const arithmetic: Arithmetic<Exact> = {
      zero: new Map(),
      coefficient: (monomial, at) => this.coefficient(monomial, at),
      add: (p, q) => exactOf([...p, ...q]),
      multiply: product,
      power: raise,
      orZero: () => {
        throw new Error('An exact test is never undecided.');
      },
      nonNegative: (value) => {
        // What comes after a test without an answer does not count.
        if (asked.length > answers.length) return FALSE;
        const question = this.questionOf(value);
        if (typeof question !== 'boolean') asked.push(question);
        const answer = typeof question === 'boolean' ? question : answers[asked.length - 1];
        return answer ? TRUE : FALSE;
      },
    };
    const prediction = new Evaluation(this.sketch, this.programs.data, arithmetic).at(frame) === TRUE;
    return asked.at(answers.length) ?? prediction;
  }

  /** The frame's prediction under the answers that are known, or else the first test that they leave open. */
  outcomeOf(frame: number, known: ReadonlyMap<string, boolean>): Question | boolean {
    const answers: boolean[] = [];
    for (;;) {
      const outcome = getOrCreate(this.outcomes, `${frame} ${answers}`, () => this.run(frame, answers));
      if (typeof outcome === 'boolean' || !known.has(outcome.name)) return outcome;
      answers.push(known.get(outcome.name)!);
    }
  }
}

/** The programs of an open box for which some tests have given answers. */
export class ExactPart implements Part {
  readonly tally: Tally;

  constructor(
    private readonly claim: Claim,
    private readonly frames: ExactFrames,
    outer: Tally,
    /** The box, and the linear tests that have cut it. */
    private readonly system: readonly Linear[],
    private readonly answers: ReadonlyMap<string, boolean> = new Map(),
  ) {
    const truths = Uint8Array.from(outer.undecided, (frame) => {
      const outcome = frames.outcomeOf(frame, answers);
      return typeof outcome === 'boolean' ? Number(outcome) : UNDECIDED;
    });
    this.tally = decide(outer, truths, claim.subject.data.labels);
  }

  private cases({ polynomial, name, opposite }: Question): ExactPart[] {
    const { claim, frames, tally, system, answers } = this;
    const variables = frames.intervals.length;
    const withTest = (answer: boolean): readonly Linear[] => {
      const linear = linearOf(polynomial, variables, answer);
      return linear ? [...system, linear] : system;
    };
    // Of p < 0 and −p < 0, at most one holds.
    const possible = [false, true].filter(
      (answer) => (answer || answers.get(opposite) !== false) && isFeasible(withTest(answer), variables),
    );
    const systemFor = (answer: boolean): readonly Linear[] => (possible.length > 1 ? withTest(answer) : system);
    return possible.map(
      (answer) => new ExactPart(claim, frames, tally, systemFor(answer), new Map(answers).set(name, answer)),
    );
  }

  follow({ kind, index }: Reason): readonly Part[] | undefined {
    const { tp, fp, undecided, undecidedPositives } = this.tally;
    if (kind === COUNTS) return closedIf(!this.claim.mayBeBeaten(tp + undecidedPositives, fp));
    if (kind !== ASSUME) return undefined;
    if (index === undefined) return [this];
    return undecided.includes(index) ? this.cases(this.frames.outcomeOf(index, this.answers) as Question) : undefined;
  }
}

/** Undefined unless each interval is a single number, or holds neither of its ends. */
export function exactPartOf(claim: Claim, sketch: Sketch, box: Box, tally: Tally): ExactPart | undefined {
  const frames = new ExactFrames(sketch, box, claim.subject.space as NearPrograms);
  const { intervals } = frames;
  if (intervals.length > MOST_VARIABLES || !intervals.every(({ loOpen, hiOpen }) => loOpen && hiOpen)) return undefined;
  const sides = intervals.flatMap(({ lo, hi }, variable) => {
    const beyond = (end: number, sign: number): Exact =>
      exactOf([
        [0, exactly(-sign * end)],
        [keyOfVariable(variable), exactly(sign)],
      ]);
    return [beyond(lo, -1), beyond(hi, 1)].map((outside) => linearOf(outside, intervals.length, false)!);
  });
  return new ExactPart(claim, frames, tally, sides);
}
