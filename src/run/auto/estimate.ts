// The held-out scores of --auto. The best of several held-out scores is too high by the luck of the winner. So each fold makes
// the whole choice of a rule again on the other folds, and is predicted by a rule that nothing of it has helped to choose.
import { classCountOf, classesOrLabels } from '../../data/classes.js';
import { labelsOf, NO_CLASS, withFeatures, type Dataset } from '../../data/dataset.js';
import { excerpt } from '../../data/excerpt.js';
import { foldOfEach, type Folds } from '../../data/folds.js';
import { inOrder } from '../../data/recording.js';
import { inForm } from '../../language/index.js';
import { scoreOn, type Objective } from '../../objective/objective.js';
import { alwaysTrue, countsOf } from '../../objective/tally.js';
import { certaintyOf } from '../../result/certainty.js';
import { runnableList } from '../../result/list.js';
import { scoresByRecording, UNKNOWN, type Classified } from '../../result/predictions.js';
import { classifyTrials, heldOutOfClasses, type HeldOutRun } from '../held-out-scores.js';
import type { Candidate } from './candidates.js';
import { confusionOf, type Confusion } from './compare.js';
import { columnsOf } from './models.js';
import type { Setting } from './setting.js';
import type { Trials } from './trials.js';

/** The classes of the sample, where there is one class to find. */
const TRUE_AND_FALSE = ['true', 'false'];

export const classNamesOf = ({ classes }: Dataset): readonly string[] => classes?.names ?? TRUE_AND_FALSE;

/** How one of the two answers does on the folds. */
export interface Estimate extends HeldOutRun {
  readonly confusions: readonly Confusion[];
}

function heldOutOfOne({ data, unit, predictions: classes }: Classified, objective: Objective): HeldOutRun {
  const predicted = { data, unit, predictions: classes.map((k) => (k === NO_CLASS ? UNKNOWN : 1 - k)) };
  const labels = labelsOf(data, unit);
  const counts = countsOf(predicted.predictions, labels);
  const score = scoreOn(objective, labels)(counts.tp, counts.fp);
  const byRecording = scoresByRecording(predicted, objective, undefined);
  const baseline = alwaysTrue(objective, labels);
  const heldOut = {
    method: 'folds' as const,
    score,
    ...certaintyOf(predicted, objective),
    counts,
    alwaysTrue: { training: baseline, score: baseline },
    bySize: [{ size: 0, training: 0, score, counts }],
    bestSize: 0,
    ...(byRecording.length > 1 && { byRecording }),
  };
  return { heldOut, predicted };
}

export function confusionsByFold({ data, unit, predictions }: Classified, folds: Folds): Confusion[] {
  const classes = classesOrLabels(data, unit);
  const examples = { classes, classCount: classCountOf(data), weights: new Float64Array(classes.length).fill(1) };
  const foldOf = foldOfEach(data, unit, folds);
  const labelled = inOrder(classes.length).filter((i) => classes[i] !== NO_CLASS);
  return folds.parts.map((_, fold) =>
    confusionOf(
      examples,
      predictions,
      labelled.filter((i) => foldOf[i] === fold),
    ),
  );
}

/** The size and the training score are filled in once there is a result. */
export function estimateOf(classified: Classified, { folds, objective, isList }: Setting): Estimate {
  const { heldOut, predicted } = isList
    ? heldOutOfClasses(classified, { size: 0, score: 0 }, 'folds')
    : heldOutOfOne(classified, objective);
  return {
    heldOut: { ...heldOut, folds: folds.parts.length, splitBy: folds.splitBy, nested: true },
    predicted,
    confusions: confusionsByFold(classified, folds),
  };
}

export function estimateOfRules(
  trials: Trials,
  candidates: readonly Candidate[],
  data: Dataset,
  setting: Setting,
): Estimate {
  const names = classNamesOf(data);
  const ofFolds = setting.folds.parts.map((pieces, fold) => {
    const others = trials.allFolds.toSpliced(fold, 1);
    const { chosen } = trials.choose(candidates, others);
    const model = trials.modelOn(others, chosen);
    const rules = model.rules.map(({ place, text }) => ({ class: names[place], program: text }));
    const language = inForm(setting.language!, { parts: chosen.parts });
    const runnable = runnableList(
      { names, rules, otherwise: names[model.otherwise] },
      { language, limits: language.defaults },
    );
    return { runnable, pieces, data: excerpt(withFeatures(data, columnsOf(model)), pieces) };
  });
  return estimateOf(classifyTrials(ofFolds, data, setting.vocabulary.unit), setting);
}
