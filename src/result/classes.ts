// Predictions of several classes, and their scores.
import { InputError } from '../base/errors.js';
import { sumOf } from '../base/numbers.js';
import { classesOf, oneAgainstRest, withPositive } from '../data/classes.js';
import { NO_CLASS, type Dataset, type Unit } from '../data/dataset.js';
import { ratesOf, type Counts } from '../objective/tally.js';
import {
  examplesOfRecordings,
  maskLostFrames,
  UNKNOWN,
  type Classified,
  type Predicted,
  type RecordingScore,
} from './predictions.js';

/** One class against all the others. */
export interface ClassScore {
  class: string;
  /** F1. Null if the class is neither labelled nor predicted anywhere. */
  score: number | null;
  precision: number;
  recall: number;
  counts: Counts;
}

export interface ClassScores {
  /** The share of the labelled frames or trajectories that get their class. */
  accuracy: number;
  byClass: ClassScore[];
  /** A row for each labelled class and a column for each predicted one, in the order of `byClass`. */
  confusion: number[][];
}

/** What stands for all the classes: the mean of their F1, and the sums of their counts. */
export interface Overall {
  readonly score: number;
  readonly counts: Counts;
  readonly classes: ClassScores;
}

/** The mean of a figure over the classes that have a score. */
export function meanOver({ byClass }: Pick<ClassScores, 'byClass'>, figure: 'score' | 'precision' | 'recall'): number {
  const scored = byClass.filter(({ score }) => score !== null);
  return sumOf(scored.map((each) => each[figure]!)) / (scored.length || 1);
}

export function overallFrom(names: readonly string[], confusion: number[][]): Overall {
  const total = sumOf(confusion.flat());
  const byClass = names.map((name, k): ClassScore => {
    const tp = confusion[k][k];
    const fp = sumOf(confusion.map((row) => row[k])) - tp;
    const fn = sumOf(confusion[k]) - tp;
    const counts = { tp, fp, fn, tn: total - tp - fp - fn };
    return {
      class: name,
      score: tp + fp + fn === 0 ? null : (2 * tp) / (2 * tp + fp + fn),
      ...ratesOf(counts),
      counts,
    };
  });
  const summed = (key: keyof Counts): number => sumOf(byClass.map(({ counts }) => counts[key]));
  const counts = { tp: summed('tp'), fp: summed('fp'), fn: summed('fn'), tn: summed('tn') };
  const classes = { accuracy: counts.tp / (total || 1), byClass, confusion };
  return { score: meanOver(classes, 'score'), counts, classes };
}

/** Returns a function that scores any of the examples. The labels may hold classes that the predictions do not know. */
function scorerOf({ data, unit, names: known, predictions }: Classified): (examples: Iterable<number>) => Overall {
  if (!data.classes)
    throw new InputError(`${data.source} has no classes to score against. Name them with --label or --labels.`);
  const names = [...new Set([...known, ...data.classes.names])];
  const places = data.classes.names.map((name) => names.indexOf(name));
  const labelled = classesOf(data, unit);
  return (examples) => {
    const confusion = names.map(() => names.map(() => 0));
    for (const i of examples) if (labelled[i] !== NO_CLASS) confusion[places[labelled[i]]][predictions[i]]++;
    return overallFrom(names, confusion);
  };
}

export const overallOf = (classified: Classified): Overall => scorerOf(classified)(classified.predictions.keys());

export function overallByRecording(classified: Classified): RecordingScore[] {
  const scoreOn = scorerOf(classified);
  return examplesOfRecordings(classified.data, classified.unit).map(([recording, examples]) => {
    const { score, counts } = scoreOn(examples);
    return { recording, score, counts };
  });
}

/** The mean F1 of always answering with the commonest class. */
export function commonestClassScore({ byClass, confusion }: ClassScores): number {
  const sizes = confusion.map(sumOf);
  const commonest = sizes.indexOf(Math.max(...sizes));
  const always = sizes.map((size) => sizes.map((_, k) => (k === commonest ? size : 0)));
  const names = byClass.map((each) => each.class);
  return overallFrom(names, always).score;
}

/** One class as a behaviour of its own: true where it is predicted, and positive where it is labelled. */
export function predictedFor({ data, unit, names, predictions }: Classified, name: string): Predicted {
  return { data: withPositive(data, name), unit, predictions: oneAgainstRest(predictions, names.indexOf(name)) };
}

/** A list of rules, ready to run. Each rule gives 0 or 1 for each example. */
export interface RunnableList {
  readonly names: readonly string[];
  readonly rules: readonly { readonly class: string; predict(data: Dataset): Uint8Array }[];
  readonly otherwise: string;
}

/**
 * Gives each example the class of the first rule that holds. `amend` may change a rule's predictions, in which the
 * examples that are taken already are 2.
 */
export function classify(
  { names, rules, otherwise }: RunnableList,
  data: Dataset,
  unit: Unit,
  amend?: (holds: Uint8Array) => void,
): Classified {
  const predictions = new Uint8Array(unit === 'frame' ? data.rows.length : data.names.length).fill(NO_CLASS);
  for (const rule of rules) {
    const holds = rule.predict(data).map((bit, i) => (predictions[i] === NO_CLASS ? bit : UNKNOWN));
    amend?.(holds);
    const place = names.indexOf(rule.class);
    for (let i = 0; i < holds.length; i++) if (holds[i] === 1) predictions[i] = place;
  }
  const rest = names.indexOf(otherwise);
  const classified = { data, unit, names, predictions: predictions.map((k) => (k === NO_CLASS ? rest : k)) };
  maskLostFrames(classified);
  return classified;
}
