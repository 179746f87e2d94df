// What a language offers if its programs are learnt from a sample, and not searched.
import type { Crew } from '../base/crew.js';
import type { Trajectories, Unit } from '../data/dataset.js';
import type { ObjectiveSource } from '../objective/custom.js';
import type { Rows, Sample } from '../propose/sample.js';
import type { Limits } from './space.js';

/** What is learnt from. All of it can be sent to a worker. */
export interface Lesson {
  readonly data: Trajectories;
  readonly unit: Unit;
  /** For each example, its class as the sample numbers them. */
  readonly classes: Uint8Array;
  /** Absent if there is just one class to find. */
  readonly names: readonly string[] | undefined;
  /** For each example, the fold that holds it out. */
  readonly folds: Int32Array;
  readonly sample: Sample;
  readonly limits: Limits;
  readonly objective: ObjectiveSource;
  /** The unit of each column that has one. */
  readonly units: ReadonlyMap<string, string>;
  /** Whether the rows are known to follow each other in time. */
  readonly isInTime: boolean;
}

/** One program that is wanted. */
export interface Wish {
  /** The fold that it must not learn from. */
  readonly without?: number;
  /** The smaller sizes that are wanted too. By default, all are. */
  readonly smaller?: readonly number[];
}

/** What is proved of a program's whole-numbered weights, and all that is needed to check that. */
export interface PointsProof {
  /** No other points have a lower loss, or else none that differ by one point in one place. */
  among: 'all' | 'neighbours';
  loss: number;
  ridge: number;
  /** The log-odds that one point stands for, and those that each column begins with. */
  scale: number;
  offsets: number[];
  /** How many examples were asked for, and how many the loss is taken over. */
  sample: number;
  examples: number;
}

export interface Learnt {
  /** From the smallest up. The last is the one that was wanted. */
  readonly programs: readonly { readonly size: number; readonly program: string }[];
  readonly proof: PointsProof | undefined;
  /** Whether time ran out before all its steps were done. */
  readonly isCutShort: boolean;
}

export interface Learner {
  /** The limits that --auto compares, each with its size and in words: those that the data is enough for, and then any larger. */
  sizesFor(lesson: Lesson): { readonly size: number; readonly limits: Limits; readonly words: string }[];
  /** `end` is a time of `Date.now()`. */
  learn(lesson: Lesson, wishes: readonly Wish[], crew: Crew, end: number): Promise<Learnt[]>;
  /** The sentence for `proved`. `where` says which examples the loss is taken over. */
  proved(proof: PointsProof | undefined, where: string): string;
  /** Why the proof does not hold of the program on these rows, if it does not. */
  faultOf(program: string, proof: PointsProof, data: Trajectories, rows: Rows): string | undefined;
}
