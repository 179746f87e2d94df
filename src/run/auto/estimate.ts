// The held-out score of --auto. The best of several held-out scores is too high by the luck of the winner. So each fold makes
// the whole choice again on the other folds, and is predicted by a program that nothing of it has helped to choose.
import { labelsOf, NO_CLASS, type Dataset, type Unit } from '../../data/dataset.js';
import { excerpt } from '../../data/excerpt.js';
import type { Folds } from '../../data/folds.js';
import { inForm } from '../../language/index.js';
import type { Objective } from '../../objective/objective.js';
import { alwaysTrue, countsOf } from '../../objective/tally.js';
import { classify } from '../../result/classes.js';
import { runnableList } from '../../result/list.js';
import { maskLostFrames, scoresByRecording, UNKNOWN, type Classified } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import { heldOutOfClasses, placed, type HeldOutRun } from '../held-out-scores.js';
import type { Candidate } from './candidates.js';
import { withFeatures } from './spaces.js';
import { termsOf, type Model, type Trials } from './trials.js';

/** The classes of the sample, where there is one class to find. */
const TRUE_AND_FALSE = ['true', 'false'];

/** Each example's class, by the model of its fold. Undefined if the time runs out. */
export async function predictByFolds(
  trials: Trials,
  candidates: readonly Candidate[],
  data: Dataset,
  unit: Unit,
  { parts }: Folds,
): Promise<Classified | undefined> {
  const names = data.classes?.names ?? TRUE_AND_FALSE;
  function predictionsOf(model: Model, candidate: Candidate, part: Dataset): Uint8Array {
    const rules = model.rules.map(({ place, quick }) => ({ class: names[place], program: quick.text }));
    const language = inForm(candidate.language, { parts: candidate.parts });
    const list = runnableList(
      { names, rules, otherwise: names[model.otherwise] },
      { language, limits: language.defaults },
    );
    return classify(list, part, unit).predictions;
  }
  const folds = [];
  for (const [fold, pieces] of parts.entries()) {
    const others = [...parts.keys()].filter((other) => other !== fold);
    const choice = await trials.choose(candidates, others);
    if (!choice) return undefined;
    const candidate = candidates[choice.chosen];
    const [model] = await trials.fitOn([candidate], others);
    const read = withFeatures(
      data,
      termsOf(model).map(({ column }) => column),
    );
    const part = excerpt(read, pieces);
    folds.push({ data: part, pieces, predictions: predictionsOf(model, candidate, part) });
  }
  const unknown = new Uint8Array(labelsOf(data, unit).length).fill(NO_CLASS);
  const classified = {
    data,
    unit,
    names,
    predictions: placed(
      unknown,
      folds.map(({ predictions }) => predictions),
      folds,
      unit,
    ),
  };
  maskLostFrames(classified);
  return classified;
}

function heldOutOfOne(
  { data, unit, predictions: classes }: Classified,
  trained: Result,
  objective: Objective,
): HeldOutRun {
  const predicted = { data, unit, predictions: classes.map((k) => (k === NO_CLASS ? UNKNOWN : 1 - k)) };
  const labels = labelsOf(data, unit);
  const counts = countsOf(predicted.predictions, labels);
  const score = objective.on(counts.tp + counts.fn, counts.fp + counts.tn)(counts.tp, counts.fp);
  const byRecording = scoresByRecording(predicted, objective, undefined);
  const baseline = alwaysTrue(objective, labels);
  const { size } = trained.bySize.at(-1)!;
  const heldOut = {
    method: 'folds' as const,
    score,
    counts,
    alwaysTrue: { training: baseline, score: baseline },
    bySize: [{ size, training: trained.score, score, counts }],
    bestSize: size,
    ...(byRecording.length > 1 && { byRecording }),
  };
  return { heldOut, predicted };
}

export function nestedHeldOut(
  classified: Classified,
  { parts, splitBy }: Folds,
  trained: Result,
  objective: Objective,
): HeldOutRun {
  const { heldOut, predicted } = trained.classes
    ? heldOutOfClasses(classified, trained, 'folds')
    : heldOutOfOne(classified, trained, objective);
  return { heldOut: { ...heldOut, folds: parts.length, splitBy, nested: true }, predicted };
}
