// Predictions as rows, and as a score for each recording. The held-out folds and the finished program share these.
import { csvOf } from '../base/csv.js';
import { InputError } from '../base/errors.js';
import { getOrCreate } from '../base/objects.js';
import { classesOf } from '../data/classes.js';
import { labelsOf, NO_CLASS, type Dataset, type Unit } from '../data/dataset.js';
import { LOST } from '../data/fill.js';
import { UNLABELLED, type Objective } from '../objective/objective.js';
import { countsOf, scoreFrom, type Counts } from '../objective/tally.js';

/** Stands in a list of predictions where there is none. */
export const UNKNOWN = 2;

/** The prediction of a frame that is unknown is null. Then use `Prediction<0 | 1 | null>`,
 * and with several classes `Prediction<string>`. */
export interface Prediction<Value = 0 | 1> {
  trajectory: string;
  /** Only where frames are labelled: the frame's time, or without a time column its position from 0. */
  frame?: string | number;
  /** With `scores`: 0 or more just where the program is true, and greater where it is surer. With classes, the winner's lead. */
  margin?: number | null;
  /** With `scores`, from a scorecard. With classes, each has a field `probability_<class>` in its place. */
  probability?: number | null;
  prediction: Value;
}

export interface RecordingScore {
  recording: string;
  /** Null if the recording has no positive, as most objectives then say nothing. */
  score: number | null;
  counts: Counts;
}

/** What is predicted for each frame or each trajectory of a data set. */
export interface Predicted {
  readonly data: Dataset;
  readonly unit: Unit;
  /** 0, 1 or `UNKNOWN`. An example that has a label is never unknown. */
  readonly predictions: Uint8Array;
}

/** The same for several classes. */
export interface Classified {
  readonly data: Dataset;
  readonly unit: Unit;
  readonly names: readonly string[];
  /** The place of each example's class among the names, or `NO_CLASS`. */
  readonly predictions: Uint8Array;
}

export const isClassified = (predicted: Predicted | Classified): predicted is Classified => 'names' in predicted;

export function maskLostFrames(predicted: Predicted | Classified): void {
  const { data, unit, predictions } = predicted;
  const { filling, starts } = data;
  if (!filling) return;
  const unknown = isClassified(predicted) ? NO_CLASS : UNKNOWN;
  const isLost = (example: number): boolean =>
    unit === 'frame'
      ? filling[example] === LOST
      : filling.subarray(starts[example], starts[example + 1]).every((mark) => mark === LOST);
  for (let example = 0; example < predictions.length; example++) if (isLost(example)) predictions[example] = unknown;
}

/** A row for each example, in the order of the input. `cellsOf` gives the rest of an example's row. */
function rowsOf<Cells>(
  { data, unit }: Predicted,
  cellsOf: (example: number) => Cells,
): (Pick<Prediction, 'trajectory' | 'frame'> & Cells)[] {
  const { names, starts, rows, times } = data;
  if (unit === 'trajectory') return names.map((trajectory, i) => ({ trajectory, ...cellsOf(i) }));
  const result = new Array<Pick<Prediction, 'trajectory' | 'frame'> & Cells>(rows.length);
  names.forEach((trajectory, i) => {
    for (let frame = starts[i]; frame < starts[i + 1]; frame++)
      result[rows[frame]] = { trajectory, frame: times?.(frame) ?? frame - starts[i], ...cellsOf(frame) };
  });
  return result;
}

const BITS = [0, 1] as const;

/** What the predictions stand for. Any other is unknown. */
const meaningsOf = (predicted: Predicted | Classified): readonly (0 | 1 | string)[] =>
  isClassified(predicted) ? predicted.names : BITS;

/** `scores` has further columns by their names. They are empty where the prediction is. */
export function predictionRows(
  predicted: Predicted | Classified,
  scores: ReadonlyMap<string, Float64Array> = new Map(),
): Prediction<0 | 1 | string | null>[] {
  const meanings = meaningsOf(predicted);
  return rowsOf(predicted, (example) => {
    const prediction = meanings[predicted.predictions[example]] ?? null;
    if (scores.size === 0) return { prediction };
    const cells = [...scores].map(([name, values]) => [name, prediction === null ? null : values[example]]);
    return { ...(Object.fromEntries(cells) as object), prediction };
  });
}

/** The lines of CSV that `apply` prints, with each label before its prediction. */
export function* labelledPredictionLines(predicted: Predicted | Classified): Iterable<string> {
  const { data, unit, predictions } = predicted;
  const meanings = meaningsOf(predicted);
  const labels = data.classes ? classesOf(data, unit) : labelsOf(data, unit);
  const rows = rowsOf(predicted, (example) => ({
    label: (data.classes?.names ?? BITS)[labels[example]] ?? null,
    prediction: meanings[predictions[example]] ?? null,
  }));
  yield* csvOf(Object.keys(rows[0]) as (keyof (typeof rows)[0])[], rows);
}

/** The trajectories of each recording. Where frames are labelled and there is only one file, each trajectory is one. */
export function recordingsOf({ names, recordings }: Dataset, unit: Unit): Map<string, number[]> {
  const byFile = new Map<string, number[]>();
  for (const [trajectory, file] of recordings.entries()) getOrCreate(byFile, file, () => []).push(trajectory);
  const isEachOne = byFile.size === names.length || (byFile.size === 1 && unit === 'frame');
  return isEachOne ? new Map(names.map((name, trajectory) => [name, [trajectory]])) : byFile;
}

/** The labelled examples of each recording that has any. */
export function examplesOfRecordings(data: Dataset, unit: Unit): [recording: string, examples: number[]][] {
  const labels = labelsOf(data, unit);
  const examplesOf = (trajectory: number): number[] => {
    if (unit === 'trajectory') return [trajectory];
    const first = data.starts[trajectory];
    return Array.from({ length: data.starts[trajectory + 1] - first }, (_, t) => first + t);
  };
  const all = [...recordingsOf(data, unit)].map(([recording, trajectories]): [string, number[]] => [
    recording,
    trajectories.flatMap(examplesOf).filter((example) => labels[example] !== UNLABELLED),
  ]);
  return all.filter(([, examples]) => examples.length > 0);
}

/** Recordings without labels are left out. Only an objective over real-valued outputs needs `outputs`. */
export function scoresByRecording(
  { data, unit, predictions }: Predicted,
  objective: Objective,
  outputs: Float64Array | undefined,
): RecordingScore[] {
  const labels = labelsOf(data, unit);
  return examplesOfRecordings(data, unit).map(([recording, examples]) => {
    const [ofLabels, ofPredictions] = [labels, predictions].map((all) => Uint8Array.from(examples, (i) => all[i]));
    const counts = countsOf(ofPredictions, ofLabels);
    const ofOutputs = (): Float64Array => Float64Array.from(examples, (i) => outputs![i]);
    const score = ofLabels.includes(1) ? scoreOrNull(() => scoreFrom(objective, counts, ofLabels, ofOutputs)) : null;
    return { recording, score, counts };
  });
}

/** A user's objective has been checked on the whole data alone, and may give no number on a part of it. */
export function scoreOrNull(compute: () => number): number | null {
  try {
    const score = compute();
    return Number.isFinite(score) ? score : null;
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
