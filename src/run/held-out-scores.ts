import { labelsOf, NO_CLASS, type Dataset, type Trajectories, type Unit } from '../data/dataset.js';
import type { Piece } from '../data/excerpt.js';
import { asRead } from '../data/stretches.js';
import { shapeOf } from '../language/constants.js';
import type { Program, Training } from '../language/space.js';
import { alwaysTrue, countsOf, scoreFrom } from '../objective/tally.js';
import { certaintyOf } from '../result/certainty.js';
import { classify, commonestClassScore, overallByRecording, overallOf, type RunnableList } from '../result/classes.js';
import type { HeldOut, HeldOutSize } from '../result/held-out.js';
import { listOfProgram, runnableList, type ListToRun } from '../result/list.js';
import {
  maskLostFrames,
  scoresByRecording,
  UNKNOWN,
  type Classified,
  type Predicted,
  type RecordingScore,
} from '../result/predictions.js';
import type { Result } from '../result/result.js';
import type { Quest } from '../search/problem.js';

interface Sized {
  readonly size: number;
  readonly program: string;
}

/** What was fitted, and the labels that it was fitted to. */
export type Scoring = Quest & { readonly data: Pick<Training, 'labels'> };

/** The best programs of one search, or with several classes its list. */
export interface Found {
  readonly bySize: readonly Sized[];
  readonly list?: ListToRun;
}

/** What a search has found, and data that it did not see. */
export interface Trial extends Found {
  readonly data: Dataset;
  /** Where the trajectories of that data lie in all that is held out. */
  readonly pieces: readonly Piece[];
}

export interface HeldOutRun {
  readonly heldOut: HeldOut;
  /** By the programs of the full size. */
  readonly predicted: Predicted | Classified;
}

/** Copies each trial's values to where its examples lie in the `whole`. */
function placed<T extends Uint8Array | Float64Array>(
  whole: T,
  parts: readonly T[],
  trials: readonly Pick<Trial, 'data' | 'pieces'>[],
  unit: Unit,
): T {
  trials.forEach(({ data: { starts }, pieces }, k) => {
    for (const [i, { trajectory, from }] of pieces.entries()) {
      if (unit === 'frame') whole.set(parts[k].subarray(starts[i], starts[i + 1]), from);
      else whole[trajectory] = parts[k][i];
    }
  });
  return whole;
}

/** A program, the data of its trial, and what it predicts there. */
interface Tried {
  readonly program: Program;
  readonly data: Trajectories;
  readonly predictions: Uint8Array;
}

/** The best program of at most this size, or else the smallest. */
export const programUpTo = ({ bySize }: Found, size: number): string =>
  (bySize.findLast((entry) => entry.size <= size) ?? bySize[0]).program;

const outputsOf = (tried: readonly Tried[]): Float64Array[] => tried.map(({ program, data }) => program.outputs!(data));

/** Puts the trials' predictions together, and scores them on each recording. */
function overRecordings(
  { language: { unit }, objective }: Quest,
  trials: readonly Trial[],
  tried: readonly Tried[],
  data: Dataset,
): { predicted: Predicted; byRecording: RecordingScore[] } {
  const { length } = labelsOf(data, unit);
  const parts = tried.map(({ predictions }) => predictions);
  const predicted = { data, unit, predictions: placed(new Uint8Array(length).fill(UNKNOWN), parts, trials, unit) };
  maskLostFrames(predicted);
  const outputs = objective.outputs && placed(new Float64Array(length), outputsOf(tried), trials, unit);
  return { predicted, byRecording: scoresByRecording(predicted, objective, outputs) };
}

function joined<T extends Uint8Array | Float64Array>(parts: readonly T[], Type: new (length: number) => T): T {
  const all = new Type(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function agreementOf(programs: readonly string[]): HeldOutSize['agreement'] {
  if (new Set(programs).size === 1) return 'program';
  return new Set(programs.map(shapeOf)).size === 1 ? 'shape' : 'none';
}

/** The held-out scores of several classes, from their predictions alone. `trained` says how those of the training data went. */
export function heldOutOfClasses(
  classified: Classified,
  trained: Pick<Result, 'size' | 'score' | 'classes'>,
  method: HeldOut['method'],
): HeldOutRun {
  const { score, counts, classes } = overallOf(classified);
  const byRecording = overallByRecording(classified);
  const { size } = trained;
  const heldOut = {
    method,
    score,
    ...certaintyOf(classified),
    counts,
    alwaysTrue: { training: commonestClassScore(trained.classes ?? classes), score: commonestClassScore(classes) },
    bySize: [{ size, training: trained.score, score, counts }],
    bestSize: size,
    classes,
    ...(byRecording.length > 1 && { byRecording }),
  };
  return { heldOut, predicted: classified };
}

/** Each example's class, by the list of the trial that holds it out. */
export function classifyTrials(
  trials: readonly (Pick<Trial, 'data' | 'pieces'> & { readonly runnable: RunnableList })[],
  data: Dataset,
  unit: Unit,
): Classified {
  const parts = trials.map((trial) => classify(trial.runnable, trial.data, unit).predictions);
  const predictions = placed(new Uint8Array(labelsOf(data, unit).length).fill(NO_CLASS), parts, trials, unit);
  const classified = { data, unit, names: trials[0].runnable.names, predictions };
  maskLostFrames(classified);
  return classified;
}

/** Pools the trials, since one alone may hold no positives. */
export function heldOutOf(
  problem: Scoring,
  trained: Result,
  trials: readonly Trial[],
  method: HeldOut['method'],
  whole: Dataset,
): HeldOutRun {
  const { language, limits, objective } = problem;
  if (trained.classes) {
    const listOf = ({ list, bySize }: Found): RunnableList =>
      list ? runnableList(list, problem) : listOfProgram(language.parse(bySize.at(-1)!.program, limits), language.unit);
    const runnables = trials.map((trial) => ({ ...trial, runnable: listOf(trial) }));
    return heldOutOfClasses(classifyTrials(runnables, whole, language.unit), trained, method);
  }
  const labels = joined(
    trials.map(({ data }) => labelsOf(data, language.unit)),
    Uint8Array,
  );
  const read = trials.map(({ data }) => asRead(data, language.unit));
  let latest: Tried[] = [];
  const bySize = trained.bySize.map(({ size, score: training }): HeldOutSize => {
    const programs = trials.map((trial) => programUpTo(trial, size));
    latest = read.map((data, i) => {
      const program = language.parse(programs[i], limits);
      return { program, data, predictions: program.predict(data) };
    });
    const counts = countsOf(
      joined(
        latest.map(({ predictions }) => predictions),
        Uint8Array,
      ),
      labels,
    );
    const score = scoreFrom(objective, counts, labels, () => joined(outputsOf(latest), Float64Array));
    return { size, training, score, counts, ...(method === 'folds' && { programs, agreement: agreementOf(programs) }) };
  });
  const { score, counts } = bySize.at(-1)!;
  const { predicted, byRecording } = overRecordings(problem, trials, latest, whole);
  const heldOut = {
    method,
    score,
    ...certaintyOf(predicted, objective),
    counts,
    alwaysTrue: { training: alwaysTrue(objective, problem.data.labels), score: alwaysTrue(objective, labels) },
    bySize,
    bestSize: bySize.reduce((best, next) => (next.score > best.score ? next : best)).size,
    ...(byRecording.length > 1 && { byRecording }),
  };
  return { heldOut, predicted };
}
