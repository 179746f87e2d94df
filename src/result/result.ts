import type { ColumnChoices } from '../data/columns.js';
import type { BoundStats } from '../language/bound.js';
import type { PointsProof } from '../language/learner.js';
import type { Counts } from '../objective/tally.js';
import type { Moment, Status } from '../search/status.js';
import type { AutoChoice } from './auto.js';
import type { ClassScores } from './classes.js';
import type { HeldOut } from './held-out.js';
import type { LabelledData } from './labelled.js';
import type { Wording } from './wording.js';

export const RESULT_FORMAT = 1;

/** What is known of the programs up to one size. The size is finished when its two numbers are equal. */
export interface SizeResult {
  size: number;
  /** The best program of this size or a smaller one, or the scorecard that was found with at most this many lines. */
  program: string;
  score: number;
  upperBound: number;
  /** Only on the first size that a stopped search did not finish: roughly what share of its sketches is done. */
  searched?: number;
}

/** What `merge` needs of a shard. */
export interface ShardInfo {
  index: number;
  count: number;
  /** The same for all shards of one search. */
  search: string;
  /** The version of how sketches were dealt to the shards. Without it, that is 1. */
  dealing?: number;
  /** The bound of a shard that is missing. */
  ceiling: number;
  /** The place of each program of `bySize` in the order of structures, and whether that is in this shard's share. */
  winners: { size: number; path: readonly number[] | null; own: boolean }[];
  wording: Wording;
}

/** The search for one rule of a list, on what the rules before it leave. */
export interface RuleResult extends Pick<
  Result,
  'program' | 'score' | 'upperBound' | 'status' | 'size' | 'counts' | 'bySize' | 'stats' | 'data' | 'history' | 'fault'
> {
  class: string;
}

/** An ordered list of rules. An example gets the class of the first that holds. A scorecard has only the names, and its last as `otherwise`. */
export interface RuleList {
  /** All the classes. One that the earlier rules leave no example of has no rule. */
  names: string[];
  rules: RuleResult[];
  otherwise: string;
}

export interface Result {
  format: number;
  language: string;
  program: string;
  objective: string;
  /** What `program` scores on the training data, by the plain interpreter. */
  score: number;
  /** No program in `space` scores more. */
  upperBound: number;
  status: Status;
  /** What is proved, and over which programs, in words. Results of earlier releases lack it. */
  proved?: string;
  /** Only for a scorecard: what is proved of its points. */
  points?: PointsProof;
  /** The spread in the training data of each term that a margin is measured in. */
  spreads?: Record<string, number>;
  size: number;
  counts: Counts;
  bySize: SizeResult[];
  stats: {
    nodes: number;
    seconds: number;
    /** The processor time of the search, and the main thread's part of it. */
    cpuSeconds?: number;
    mainThreadSeconds?: number;
    threads: number;
    engine: string;
    /** For each bound that ran. */
    bounds?: BoundStats[];
  };
  /** The language's limits, and the sketch if there was one. */
  space: Record<string, unknown>;
  /** A SHA-256 of each of the user's modules, and of the files that these import. */
  modules?: string[];
  columns: ColumnChoices;
  data: { fingerprint: string; trajectories: number; frames: number };
  /** How much was labelled. Results of earlier releases lack it. */
  labelled?: LabelledData;
  /** Of the package that wrote it. */
  version: string;
  /** Some moments of the search, each as its seconds, score and upper bound. A merged result has none. */
  history?: Moment[];
  /**
   * Only with `classes`. `program` is then the list as text, and `score` the mean of the classes' F1. The `status` is
   * `optimal` if every rule is, and as nothing is proved of the whole list, `upperBound` is 1.
   */
  classes?: RuleList & ClassScores;
  /** Only with `auto`, if there was anything to choose. */
  auto?: AutoChoice;
  /** After `auto`: the result for the kind of program that was not chosen. */
  alternative?: Result;
  /** Only with `test`, `folds` or `auto`. */
  heldOut?: HeldOut;
  /** Why the workers could not go on, if that ended the search. */
  fault?: string;
  /** Only from a shard. Its bounds and its status are those of its share alone. */
  shard?: ShardInfo;
  /** Only from `merge`: how many shards there are, and which were missing or had not closed. */
  merged?: { count: number; missing: number[]; open: number[] };
}
