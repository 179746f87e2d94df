import type { Limits, Programs, Training } from '../language/space.js';
import { negativesIn, positivesIn, scoreOn, type Objective, type Score } from '../objective/objective.js';
import { nothingDecided, type Tally } from '../objective/tally.js';
import type { Reason } from './reasons.js';
/** What a proof is about. */
export interface Subject {
  readonly language: { readonly name: string };
  readonly limits: Limits;
  readonly objective: Objective;
  readonly data: Training;
  readonly space: Programs;
}

/** The claim that no program of one size scores above `bound`. */
export class Claim {
  readonly score: Score;
  readonly positives: number;
  readonly nothingDecided: Tally;
  /** For each number of true positives, the most false ones with which a program beats the claim, or −1. */
  readonly fpLimits: Int32Array;

  constructor(
    readonly subject: Subject,
    readonly size: number,
    readonly bound: number,
  ) {
    const { objective, data } = subject;
    const negatives = negativesIn(data.labels);
    this.score = scoreOn(objective, data.labels);
    this.positives = positivesIn(data.labels);
    this.nothingDecided = nothingDecided(data.labels);
    this.fpLimits = new Int32Array(objective.outputs ? 0 : this.positives + 1);
    let fp = -1;
    for (let tp = 0; tp < this.fpLimits.length; tp++) {
      while (fp < negatives && this.score(tp, fp + 1) > bound) fp++;
      this.fpLimits[tp] = fp;
    }
  }

  /** Whether a program with at most `tp` true positives and at least `fp` false ones may beat the claim. */
  mayBeBeaten(tp: number, fp: number): boolean {
    return fp <= this.fpLimits[tp];
  }
}

/** A set of programs of one size. */
export interface Part {
  /**
   * Parts that hold every program of this one which the reason does not rule out. Undefined if the reason is false, or
   * is not one for a part of this kind.
   */
  follow(reason: Reason): readonly Part[] | undefined;
}

/** What a reason gives that rules out a whole part, or else is false. */
export const closedIf = (holds: boolean): Part[] | undefined => (holds ? [] : undefined);
