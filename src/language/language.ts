import type { FeatureName, Trajectories, Unit } from '../data/dataset.js';
import type { Score } from '../objective/objective.js';
import type { Tally } from '../objective/tally.js';
import type { Choices } from './choices.js';
import type { KernelFactory } from './kernel.js';

/** Trajectories with one label for each example: each frame or each trajectory, as the language has it. */
export interface Training extends Trajectories {
  /** 0 or 1. A frame may also have 2, which means that it is not scored. */
  readonly labels: Uint8Array;
}

/** A program in the user's names and units. */
export interface Program {
  readonly features: readonly FeatureName[];
  print(): string;
  /** The plain interpreter: 0 or 1 for each example. */
  predict(data: Trajectories): Uint8Array;
  /** The real values whose signs are the predictions, in a language that has them. */
  outputs?(data: Trajectories): Float64Array;
}

/** The options that say which programs are searched. A result stores them as `space`. */
export type Limits = Record<string, unknown> & { sketch?: string; shard?: Shard };

/** One of `count` fixed shares of a space. The first has the index 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** All that the engines know of a language. */
export interface Language<L extends Limits = Limits> {
  readonly name: string;
  /** The name in running text. */
  readonly title: string;
  readonly unit: Unit;
  /** Whether it holds a user's code, so that its laws are checked before a search. */
  readonly own?: boolean;
  /** The limits that it takes, with their defaults. */
  readonly defaults: L;
  /** Checks limits as a user gave them, throwing an `InputError`, and returns them in their stored form. */
  check(limits: Record<keyof L, unknown>): L;
  /** The least limits that leave room for a sketch. A list is one that the limit's default grows by. */
  needs(sketch: string, limits: L): Partial<L>;
  /** How to read a program, in one sentence. */
  reading(limits: L): string;
  /** Completes "No program …". */
  describe(limits: L): string;
  parse(text: string, limits: L): Program;
  /** Adds the features that it derives from the data. This is done once, and the workers share them. */
  derive?(data: Training): Training;
  /** With `real`, the outputs' values are scored and not only their signs. */
  space(data: Training, limits: L, real: boolean): Space;
  /** A faster way to search the same space. Without it the workers use the space alone. */
  readonly kernel?: KernelFactory;
}

/** How long the splitting that led to a box has decided nothing. */
export interface Stall {
  /** The splits since the last one that decided an example. */
  readonly splits: number;
  /** How often those splits doubled the number of such boxes. */
  readonly doublings: number;
}

export const NO_STALL: Stall = { splits: 0, doublings: 0 };

/** The stall of the parts of a split that are as undecided as their parent, if there are `stalled` of them. */
export function stallAfter({ splits, doublings }: Stall, stalled: number): Stall {
  return { splits: splits + 1, doublings: doublings + Math.log2(Math.max(1, stalled)) };
}

/**
 * How many doublings without progress a box is worth. Beyond that it lies along a tie that halving cannot resolve. Once
 * a bound as high has been given up, resolving it could not complete the proof either, and it is worth far fewer.
 */
export function patience(undecided: number, conceded: boolean): number {
  return (conceded ? 4 : 12) + Math.log2(undecided);
}

/** What a language may ask of the search, and tell it, about the node in hand. */
export interface Goal {
  /** Whether programs with at most `tp` and at least `fp` are still worth searching. If not, the caller drops them. */
  wants(tp: number, fp: number): boolean;
  /** Whether a program with these counts would replace the incumbent. */
  improves(tp: number, fp: number): boolean;
  readonly score: Score;
  /** Reports a program of the space with the counts that its printed form gets. */
  offer(program: Program, tp: number, fp: number): void;
  /** Reports programs that can be neither found nor ruled out. Their bound stays in the upper bound. */
  giveUp(tp: number, fp: number): void;
  /** Whether a bound as high as that of these counts has been given up already. */
  conceded(tp: number, fp: number): boolean;
}

/**
 * The programs of a language within limits, on one data set. A node is a sketch, which may hold structural holes, and
 * once it holds none, a box: an interval for each constant hole. Boxes are plain data, as they travel in messages.
 */
export interface Space<Sketch = unknown, Box = unknown> {
  readonly minSize: number;
  readonly maxSize: number;
  /**
   * Follows the grammar to a program of exactly this size, leaving structural holes where the choices run out. With
   * `features`, ascending indices into the data's, the grammar has only those.
   */
  build(size: number, choices: Choices, features?: readonly number[]): Sketch;
  /** Boxes that together cover a sketch without structural holes. */
  boxes(sketch: Sketch): Box[];
  /** Abstract interpretation: a `Truth` for each of `examples`. Without a box, the constants are free. */
  interpret(sketch: Sketch, box: Box | undefined, examples: Int32Array): Uint8Array;
  /** Offers a program from the middle of the box. */
  probe(sketch: Sketch, box: Box, tally: Tally, goal: Goal): void;
  /** Boxes that together cover this one. None if it has been dealt with whole, through `goal`. */
  split(sketch: Sketch, box: Box, tally: Tally, stall: Stall, goal: Goal): Box[];
  /** Some program of the box, from near its middle. */
  sample(sketch: Sketch, box: Box): Program;
  /**
   * The same predictions from short constants that lie well away from the data. Gives up when `late` says so. `sketch`
   * is the program's own, and is given if the user's sketch confines its constants.
   */
  tidy(text: string, late: () => boolean, sketch?: Sketch): string;
  /** Present if the programs have real-valued outputs. */
  readonly reals?: Reals<Sketch, Box>;
}

/** What an objective over real-valued outputs needs of a space. */
export interface Reals<Sketch, Box> {
  /** Abstract interpretation: the ends of each example's output. */
  outputs(sketch: Sketch, box: Box): { lo: Float64Array; hi: Float64Array };
  /** Boxes that together cover this one, or none if it is too small to split. */
  halve(sketch: Sketch, box: Box): Box[];
}
