import type { Dataset } from '../../data/dataset.js';
import type { Explanation } from '../../language/explanation.js';
import type { Counts } from '../../objective/tally.js';
import type { RecordingScore } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import type { Wording } from '../../result/wording.js';

/** What a report is about: a result, and what its program does on one data set. */
export interface Subject {
  readonly result: Result;
  readonly data: Dataset;
  readonly isTraining: boolean;
  readonly wording: Wording;
  readonly explanation: Explanation;
  /** For each frame or each trajectory, as the language has it. */
  readonly labels: Uint8Array;
  readonly predictions: Uint8Array;
  /** Absent if the language gives only true or false. */
  readonly margins: Float64Array | undefined;
  readonly counts: Counts;
  readonly score: number;
  readonly byRecording: readonly RecordingScore[] | undefined;
  readonly alwaysTrue: number;
  /** What a program scores on this data. Throws an `InputError` if it is not one of the language. */
  scoreOf(program: string): number;
}

export const objectiveTitle = ({ wording: { objective } }: Subject): string =>
  objective[0].toUpperCase() + objective.slice(1);
