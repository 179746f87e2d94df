import type { FeatureName, Unit } from '../data/dataset.js';
import type { Schema } from '../options/option.js';
import type { Proposer } from '../propose/proposer.js';
import type { Bound } from './bound.js';
import type { Exporter } from './code/script.js';
import type { Explanation, Measured } from './explanation.js';
import type { KernelFactory } from './kernel.js';
import type { Learner } from './learner.js';
import type { PredicateDefinitions } from './predicates.js';
import type { Limits, Program, Space, Training } from './space.js';

/** All that the rest of the code knows of a language. */
export interface Language<L extends Limits = Limits> {
  readonly name: string;
  /** The name in running text. */
  readonly title: string;
  readonly unit: Unit;
  /** Whether it holds a user's code, so that its laws are checked before a search. */
  readonly custom?: boolean;
  /** The limits that it takes, with their defaults. */
  readonly defaults: L;
  /** Checks limits as a user gave them, throwing an `InputError`, and returns them in their stored form. */
  check(limits: Record<keyof L, unknown>): L;
  /** The least limits that leave room for a sketch. Where a limit is a list, these are the items that it must hold. */
  needs(sketch: string, limits: L): Partial<L>;
  /** How to read a program, in one sentence. */
  reading(limits: L): string;
  /** Completes "No program …". */
  describe(limits: L): string;
  parse(text: string, limits: L): Program;
  /** Whether a program has a window, a running value or a duration that counts frames. Without this, any program may. */
  countsFrames?(program: string): boolean;
  /** The terms that it searches as further features. They are computed once, and the workers share them. */
  termsOf?(data: Training, limits: L): FeatureName[];
  /** Adds what else it derives from the data, which has those terms. This is done once too. */
  derive?(data: Training): Training;
  /** The form of the language that these limits, or else this program, call for, if it has more than one. */
  formFor?(limits: Limits, program?: string): Language;
  /** With `real`, the outputs' values are scored and not only their signs. A language has either this or a `learner`. */
  space?(data: Training, limits: L, real: boolean): Space;
  /** Present if its programs are too many to search, and are learnt from a sample. A search's workers need not load that code. */
  learner?(): Promise<Learner>;
  /** A faster way to search the same space. Without it the workers use the space alone. */
  readonly kernel?: KernelFactory;
  /** The ways in which that kernel rules programs out. */
  readonly bounds: readonly Bound[];
  /** Puts a program into words, for the report. */
  explain?(program: string, data: Measured, limits: L): Explanation;
  /** Writes a program as source code. */
  readonly exporter?: Exporter<L>;
  /** The same language with a user's predicates added, if it takes any. */
  withPredicates?(definitions: readonly PredicateDefinitions[]): Language;
  /** The name of any code of the user's that a program needs. Such a program can be neither explained nor exported. */
  customCodeIn?(program: string, limits: L): string | undefined;
}

/** A language that comes with the package. Its options get flags, lines of help and types in the library. */
export interface BuiltIn<Options extends Schema = Schema, L extends Limits = Limits> extends Language<L> {
  readonly options: Options;
  /** With a `learner`: the limits that --auto gives it, beside the terms. */
  limitsOfAuto?(classCount: number, isInTime: boolean): Limits;
  /** Present if --auto tries it. */
  readonly proposer?: Proposer;
}
