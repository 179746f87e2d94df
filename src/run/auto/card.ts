// The scorecard of --auto. One is learnt from all the data, and with the same time one without each fold. Those say how many
// lines hold up.
import type { Crew } from '../../base/crew.js';
import { defined } from '../../base/objects.js';
import type { Dataset } from '../../data/dataset.js';
import type { Limits } from '../../language/space.js';
import { withHeldOut } from '../../result/answers.js';
import type { AutoChoice } from '../../result/auto.js';
import { listOfProgram } from '../../result/list.js';
import type { Classified, Predicted } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import type { Quest } from '../../search/problem.js';
import { classifyTrials, programUpTo } from '../held-out-scores.js';
import { heldOutOnTest } from '../held-out.js';
import { learnFrom, lessonOf, scoringOf, wishesOfFolds, type Learning } from '../learnt/index.js';
import { isClearlyBetter, pooledScore, type Confusion } from './compare.js';
import { classNamesOf, confusionsByFold, estimateOf, type Estimate } from './estimate.js';
import type { Setting } from './setting.js';

/** More lines than the data seems enough for must be better by a standard error, and at least and at most by these shares. */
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

/** The place of the size that is kept. Each size has a confusion for each fold. */
function chosenAmong(sizes: readonly Confusion[][], setting: Setting): number {
  return isClearlyBetter(sizes.at(-1)!, sizes[0], ALLOWANCE, setting) ? sizes.length - 1 : 0;
}

export async function learnCard(
  learning: Learning,
  setting: Setting,
  test: Dataset | undefined,
  crew: Crew,
  end: number,
): Promise<CardAnswer> {
  const { data } = learning;
  const { language, limits } = learning.quest;
  const sizes = (await language.learner!()).sizesFor(lessonOf(learning));
  const wishes = [
    {},
    ...wishesOfFolds(
      learning,
      sizes.map(({ size }) => size),
    ),
  ];
  const { result: full, trials } = await learnFrom(learning, wishes, crew, end);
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

  const quest = { ...learning.quest, limits: { ...limits, ...chosen.limits } };
  // A card of fewer lines costs a small part of what is done already. Cut short, it would not be the one that was scored.
  const whole =
    chosen === sizes.at(-1) ? full! : (await learnFrom({ ...learning, quest }, [{}], crew, Infinity)).result!;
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
