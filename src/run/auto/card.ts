// The scorecard of --auto. A card is learnt without each fold, and those say how many lines hold up. Then one of that size is
// learnt from all the data.
import type { Crew } from '../../base/crew.js';
import { defined } from '../../base/objects.js';
import type { Dataset } from '../../data/dataset.js';
import type { Limits } from '../../language/space.js';
import { withHeldOut, type AutoChoice } from '../../result/auto.js';
import { listOfProgram } from '../../result/list.js';
import type { Classified, Predicted } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import type { Quest } from '../../search/problem.js';
import { classifyTrials, programUpTo } from '../held-out-scores.js';
import { heldOutOnTest } from '../held-out.js';
import { learnFrom, scoringOf, wishesOfFolds, type Course } from '../learnt/index.js';
import { isClearlyBetter, pooledScore, type Confusion } from './compare.js';
import { classNamesOf, confusionsByFold, estimateOf, type Estimate } from './estimate.js';
import type { Setting } from './setting.js';

/** The share of the time that the folds' cards may take. */
const TIME_FOR_FOLDS = 0.8;
/** Fewer lines are taken only if they are better by a standard error, and at least and at most by these shares. */
const ALLOWANCE = { lo: 0.01, hi: 0.02 };

export interface CardAnswer {
  readonly result: Result;
  readonly quest: Quest;
  readonly tried: AutoChoice['tried'];
  /** The limits that were chosen. */
  readonly limits: Limits;
  readonly estimate: Estimate;
  /** Of the folds, or of the test data. */
  readonly predicted: Predicted | Classified;
}

/** The place of the size that is kept. Each size has a confusion for each fold, and the last is the full size. */
function chosenAmong(sizes: readonly Confusion[][], setting: Setting): number {
  const scores = sizes.map((ofFolds) => pooledScore(ofFolds, setting));
  const best = Math.max(0, scores.lastIndexOf(Math.max(...scores)));
  return isClearlyBetter(sizes[best], sizes.at(-1)!, ALLOWANCE, setting) ? best : sizes.length - 1;
}

export async function learnCard(
  course: Course,
  setting: Setting,
  test: Dataset | undefined,
  crew: Crew,
  end: number,
): Promise<CardAnswer> {
  const { data } = course;
  const { language, limits } = course.quest;
  const sizes = language.learner!.sizesUpTo(limits);
  const wishes = wishesOfFolds(
    course,
    sizes.map(({ size }) => size),
  );
  const { trials } = await learnFrom(course, wishes, crew, Date.now() + TIME_FOR_FOLDS * (end - Date.now()));
  function classifiedAt(sizeOf: (fold: number) => number): Classified {
    const ofFolds = trials.map((trial, fold) => {
      const program = language.parse(programUpTo(trial, sizeOf(fold)), limits);
      return { ...trial, runnable: listOfProgram(program, language.unit, classNamesOf(data)) };
    });
    return classifyTrials(ofFolds, data, language.unit);
  }
  const confusions = sizes.map(({ size }) =>
    confusionsByFold(
      classifiedAt(() => size),
      setting.folds,
    ),
  );
  const chosen = sizes[chosenAmong(confusions, setting)];
  // A fold's own score has no say in the size of the card that predicts it.
  const sizeWithout = (fold: number): number =>
    sizes[
      chosenAmong(
        confusions.map((ofFolds) => ofFolds.toSpliced(fold, 1)),
        setting,
      )
    ].size;
  const estimate = estimateOf(classifiedAt(sizeWithout), setting);

  const quest = { ...course.quest, limits: { ...limits, ...chosen.limits } };
  const whole = (await learnFrom({ ...course, quest }, [{}], crew, end)).result!;
  const tested = test && heldOutOnTest(scoringOf(quest, data), data, whole, test);
  const tried = sizes.map((each, i) => ({
    language: language.name,
    programs: each.words,
    ...defined({ parts: setting.card!.parts }),
    score: pooledScore(confusions[i], setting),
    chosen: each === chosen,
  }));
  const result = tested ? { ...whole, heldOut: tested.heldOut } : withHeldOut(whole, estimate.heldOut);
  return { result, quest, tried, limits: chosen.limits, estimate, predicted: (tested ?? estimate).predicted };
}
