// What a user writes to define a language. docs/your-own-language.md is the guide to it.
import type { FeatureName } from '../../data/dataset.js';
import type { KernelFactory } from '../kernel.js';
import type { Program, Training } from '../space.js';
import type { Bounds } from '../tokens.js';

/** The author of a language may represent the values of its types in any way. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Value = any;

/** The plural orders hold an array with one entry for each frame, and compare entry by entry. */
export type OrderDefinition =
  | 'boolean'
  | 'booleans'
  | 'number'
  | 'numbers'
  | { leq(a: Value, b: Value): boolean; least?(frames: number): Value; greatest?(frames: number): Value };

export interface ConstantDefinition {
  /** Default: −∞. */
  min?: number;
  /** Default: +∞. */
  max?: number;
  /** A whole number. The constant is then `min`, or 0 without one, plus a multiple of it. */
  step?: number;
  /** Search only these values, one by one. The constant then needs no direction. */
  among?: readonly number[];
  /** With `among`: it is a length of time. `run` gets `{ seconds, times }`, where `times` says when each frame was. */
  timed?: boolean;
}

export interface Production {
  /** The type that it gives. */
  type: string;
  /**
   * Its text, with each argument as `{kind}`, `{kind:monotone}` or `{kind:antitone}`. A kind is a type, a constant,
   * `feature` or `flag`. The form `{Type:monotone} and ...` is a list whose order does not matter.
   */
  syntax: string;
  /** Default: 1. */
  size?: number;
  /** Gets the arguments' values on one trajectory, a list's as one array, and then the number of frames. */
  run(...args: Value[]): Value;
  /** Takes the place of the directions. It gets `{ lo, hi }` for each argument, and must cover all that `run` gives. */
  transform?(...args: Value[]): { lo: Value; hi: Value };
  /** For a list, the most items: a number, or the name of an option. */
  most?: number | string;
  /** With false, it may be written in programs and sketches, but fills no hole. */
  searched?: boolean;
  /** For a kernel to know it by. */
  name?: string;
}

export interface LanguageDefinition<Options extends object = Value> {
  name: string;
  /** The type of a whole program. Its order must be one of the four that have names. Numbers are true from 0 up. */
  start: string;
  types: Record<string, OrderDefinition>;
  constants?: Record<string, ConstantDefinition> | ((options: Options) => Record<string, ConstantDefinition>);
  productions: readonly Production[] | ((options: Options) => readonly Production[]);
  /** Its options with their defaults. Default: `{ maxSize: 4 }`. Without `maxSize`, the grammar must be finite. */
  options?: Options;
  /** Returns the options as a result should store them, or throws. */
  check?(options: Record<keyof Options, unknown>): Options;
  /** How to read a program, in one sentence. */
  reading?: string;
  /** Completes "No program …". */
  describe?(options: Options): string;
  /** A faster evaluator. */
  kernel?: KernelFactory<KernelSpace<Options>, Value, Sketch>;
}

/** A production with its arguments, or a list with its items. */
export interface Call {
  readonly kind: 'call';
  readonly production: Production;
  readonly args: readonly Expression[];
}

/** A constant hole. A constant that a sketch fixes is a hole whose ends are equal. */
export interface Constant extends Bounds {
  readonly kind: 'constant';
  /** Its place among the sketch's constants. */
  readonly slot: number;
}

export type Expression =
  | Call
  | Constant
  | { readonly kind: 'feature'; readonly feature: FeatureName }
  /** The value of a constant with `among`. */
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'hole' };

export interface Sketch {
  readonly root: Expression;
  /** By slot. */
  readonly constants: readonly Constant[];
  /** Whether it has no structural hole. */
  readonly complete: boolean;
}

/** What a kernel may ask of the space that it searches. */
export interface KernelSpace<Options> {
  readonly data: Training;
  readonly options: Options;
  /** The user's sketch, if there is one. */
  readonly template: Sketch | undefined;
  /** A program with short constants from inside these intervals, one for each slot. */
  sample(sketch: Sketch, box: readonly Bounds[]): Program;
}
