import { InputError, quote } from '../../base/errors.js';
import { pick } from '../../base/objects.js';
import { labelsOf, type Dataset } from '../../data/dataset.js';
import { fingerprintOf } from '../../data/fingerprint.js';
import { asRead, withoutLostFrames } from '../../data/stretches.js';
import { explain } from '../../language/explain.js';
import type { CodeOptions } from '../../language/options.js';
import { scoreOn } from '../../objective/objective.js';
import { alwaysTrue } from '../../objective/tally.js';
import type { Classified } from '../../result/predictions.js';
import type { Result } from '../../result/result.js';
import { wordingOf } from '../../result/wording.js';
import { scoreOf } from '../../search/branch.js';
import { objectiveFor, parseClassifier, type Runnable } from '../classifier.js';
import { isGraded, marginsOfRules } from '../grades.js';
import { evaluate, predict } from '../predictions.js';
import type { ListSubject } from './list-page.js';
import type { Subject } from './subject.js';

function subjectOf(result: Result, runnable: Runnable, given: Dataset, options: CodeOptions): Subject {
  const { language, limits } = runnable;
  const objective = objectiveFor(result, options);
  if (objective.name !== result.objective)
    throw new InputError(
      `The result was made with the objective ${quote(result.objective)}, not ${quote(objective.name)}.`,
    );
  const data =
    language.unit === 'trajectory'
      ? { ...given, ...withoutLostFrames(given), ...pick(given, ['notes', 'filled']) }
      : given;
  const read = asRead(data, language.unit);
  const labels = labelsOf(data, language.unit);
  const predicted = predict(runnable, data, {});
  const { score, counts, byRecording } = evaluate(runnable, objective, predicted);
  const scoring = { objective, data: { ...read, labels }, score: scoreOn(objective, labels) };
  return {
    result,
    data,
    isTraining: fingerprintOf(given, result.space) === result.data.fingerprint,
    wording: wordingOf({ language, limits, objective }),
    labels,
    predictions: predicted.predictions,
    margins: isGraded(runnable) ? marginsOfRules(runnable, data)[0] : undefined,
    counts,
    byRecording,
    explanation: explain(language, limits, result.program, read),
    score,
    alwaysTrue: alwaysTrue(objective, labels),
    scoreOf: (text) => scoreOf(scoring, language.parse(text, limits)),
  };
}

function listSubjectOf(result: Result, runnable: Runnable, data: Dataset, options: CodeOptions): ListSubject {
  const objective = objectiveFor(result, options);
  const classified = predict(runnable, data, {}) as Classified;
  return {
    result,
    runnable,
    classified,
    wording: wordingOf({ ...runnable, objective }),
    evaluation: evaluate(runnable, objective, classified),
    isTraining: fingerprintOf(data, result.space) === result.data.fingerprint,
  };
}

/** The report as one HTML page. The modules that the options name must have been loaded. */
export async function reportOn(result: Result, data: Dataset, options: CodeOptions): Promise<string> {
  const runnable = parseClassifier(result, options);
  // The plotting library takes a while to load, and no other command needs it.
  if (runnable.list)
    return (await import('./list-page.js')).reportOfList(listSubjectOf(result, runnable, data, options));
  return (await import('./page.js')).reportOf(subjectOf(result, runnable, data, options));
}
