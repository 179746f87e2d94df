// What the engines need of a language on one data set.
import type { FeatureName, Trajectories } from '../data/dataset.js';
import type { Score } from '../objective/objective.js';
import type { Tally } from '../objective/tally.js';
import type { Meters } from './bound.js';
import type { Choices } from './choices.js';

/** No search gets near programs of this size. The limit keeps the grammars' recursion, and the frontier's roots, small. */
export const MAX_SIZE = 1000;

/** The options that say which programs are searched. A result stores them as `space`. */
export type Limits = Record<string, unknown> & {
  sketch?: string;
  shard?: Shard;
  /** Present if, of equally good programs, the one with the widest margin is printed. */
  ties?: 'margin';
  /** The names of the user's custom predicates. */
  ownPredicates?: string[];
};

/** One of `count` fixed shares of a space. The first has the index 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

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
  /** @internal Present if it tells several classes apart. A prediction is then the place of a class among these. */
  readonly classes?: readonly string[];
  /**
   * @internal How far each example is from being false, so that it is true where that is 0 or more. With classes, there is
   * a list for each but the last, and an example gets the first class whose margin is 0 or more.
   */
  margins?(data: Trajectories, spreadOf: SpreadOf): Float64Array[];
  /** @internal The terms whose spreads `margins` asks for. */
  readonly measured?: readonly FeatureName[];
  /** @internal The probability of being true, or of each class. */
  probabilities?(data: Trajectories): Float64Array[];
}

/** The unit in which a term's distance from a threshold is measured. */
export type SpreadOf = (term: FeatureName) => number;

/**
 * Where values in the data are tied, splitting a box can go on for ever without deciding another example. A stall counts
 * such splits, so that the search can turn to an exact method or give the box up.
 */
export interface Stall {
  /** The splits since the last one that decided an example. */
  readonly splits: number;
  /** The base-2 logarithm of how many equally undecided boxes those splits have made. */
  readonly doublings: number;
}

export const NO_STALL: Stall = { splits: 0, doublings: 0 };

/** The stall after one more split, of whose parts `stalled` are as undecided as their parent. */
export function stallAfter({ splits, doublings }: Stall, stalled: number): Stall {
  return { splits: splits + 1, doublings: doublings + Math.log2(Math.max(1, stalled)) };
}

/**
 * How often a box may be split in two without deciding an example before we give up on it. By then it lies along a tie
 * that halving cannot resolve. If a box with as high a bound has been given up already (`conceded`), resolving this one
 * could not complete the proof, so it gets far fewer splits.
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
  /** @internal */
  readonly meters: Meters;
}

/**
 * The programs of a language within limits, and what they mean on one data set. A node is a sketch, which may hold
 * structural holes, and once it holds none, a box: an interval for each constant hole. Boxes are plain data, as they
 * travel in messages. This is all that the checker knows of a language.
 */
export interface Programs<Sketch = unknown, Box = unknown> {
  readonly minSize: number;
  readonly maxSize: number;
  /** Follows the grammar to a program of exactly this size, leaving structural holes where the choices run out. */
  build(size: number, choices: Choices): Sketch;
  /** Boxes that together cover a sketch without structural holes. */
  boxes(sketch: Sketch): Box[];
  /** Abstract interpretation: a `Truth` for each of `examples`. Without a box, the constants are free. */
  interpret(sketch: Sketch, box: Box | undefined, examples: Int32Array): Uint8Array;
  /** Boxes that together cover this one, with one interval cut at a number, or else in the language's usual place. */
  cut(sketch: Sketch, box: Box, slot: number, at?: number): Box[];
  /** Present if the programs have real-valued outputs. It gives the ends of each example's output. */
  outputs?(sketch: Sketch, box: Box): { lo: Float64Array; hi: Float64Array };
}

/** What the search needs beyond that. */
export interface Space<Sketch = unknown, Box = unknown> extends Programs<Sketch, Box> {
  /** Offers a program from the middle of the box. */
  probe(sketch: Sketch, box: Box, tally: Tally, goal: Goal): void;
  /** Boxes that together cover this one. None if it has been dealt with whole, through `goal`. */
  split(sketch: Sketch, box: Box, tally: Tally, stall: Stall, goal: Goal): Box[];
  /** Some program of the box, from near its middle. */
  sample(sketch: Sketch, box: Box): Program;
  /**
   * Rewrites a program with short constants that lie well away from the data, and keeps its predictions. It stops
   * early once `late` returns true. `sketch`
   * is the one that the program fills in. It is given only if the user's sketch confines its constants.
   */
  tidy(text: string, late: () => boolean, sketch?: Sketch): string;
  /** How much room the tightest of a program's constants has, in units of its term's spread, if the space can tell quickly. */
  room?(text: string): number;
  /** Present with `outputs`. It gives boxes that together cover this one, or none if it is too small to split. */
  halve?(sketch: Sketch, box: Box): Box[];
}
