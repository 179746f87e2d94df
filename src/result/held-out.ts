import type { Folds } from '../data/folds.js';
import type { Counts } from '../objective/tally.js';
import type { Certainty } from './certainty.js';
import type { ClassScores } from './classes.js';
import type { RecordingScore } from './predictions.js';

export interface HeldOutSize {
  size: number;
  /** Of the best program up to this size, on all the training data. */
  training: number;
  score: number;
  counts: Counts;
  /** With folds: the program of each, and whether they are the same, the same but for their constants, or neither. */
  programs?: string[];
  agreement?: 'program' | 'shape' | 'none';
}

/** Scores on data that the search never saw. They are estimates, and nothing about them is proved. */
export interface HeldOut extends Partial<Certainty> {
  method: 'test' | 'folds';
  /** At the full size, from counts that are pooled over the folds. */
  score: number;
  counts: Counts;
  /** The scores of always answering true. */
  alwaysTrue: { training: number; score: number };
  /** With `classes` or `auto`, this may hold only the full size. */
  bySize: HeldOutSize[];
  /** The smallest size with the highest held-out score. */
  bestSize: number;
  /** At the full size. Only if several recordings were held out. */
  byRecording?: RecordingScore[];
  /** With several classes. `alwaysTrue` is then the score of always answering with the commonest. */
  classes?: ClassScores;
  folds?: number;
  splitBy?: Folds['splitBy'];
  /** How many of the folds' searches ended without a proof. */
  unproved?: number;
  /** Set if each fold has made the choice of `auto` again, and its program comes from a quick search. */
  nested?: boolean;
  /** With `learningCurve`: the score after learning from each share of the labels, from the smallest share up to 1. */
  curve?: { share: number; score: number }[];
}
