import { asDataset, type ArrayData } from '../data/arrays.js';
import { labelsOf, type Dataset } from '../data/dataset.js';
import { fingerprintOf } from '../data/fingerprint.js';
import { InputError, quote } from '../errors.js';
import { explain } from '../explain/index.js';
import { alwaysTrue } from '../held-out/scores.js';
import { scoreOn } from '../objective/objective.js';
import { checkShape, type Result } from '../output/result.js';
import { wordingOf } from '../output/summary.js';
import { scoreOf } from '../search/branch.js';
import { objectiveFor, parseClassifier, type ScoreOptions } from './apply.js';
import { MODULE_OPTIONS, rejectUnknown } from './options.js';

/** One HTML page that needs no network, on a result and on what its program does on labelled data. */
export async function report(
  result: Result,
  data: Dataset | ArrayData,
  options: Pick<ScoreOptions, 'language' | 'predicates' | 'objective'> = {},
): Promise<string> {
  rejectUnknown(options, MODULE_OPTIONS, 'report');
  checkShape(result);
  const { program, language, limits } = parseClassifier(result, { ...options });
  const objective = objectiveFor(result, { ...options });
  if (objective.name !== result.objective)
    throw new InputError(
      `The result was made with the objective ${quote(result.objective)}, not ${quote(objective.name)}.`,
    );
  const dataset = asDataset(data);
  const labels = labelsOf(dataset, language.unit);
  const scoring = { objective, data: { ...dataset, labels }, score: scoreOn(objective, labels) };
  // The plotting library takes a while to load, and no other command needs it.
  const { reportOf } = await import('../report/index.js');
  return reportOf({
    result,
    data: dataset,
    isTraining: fingerprintOf(dataset) === result.data.fingerprint,
    wording: wordingOf({ language, limits, objective }),
    labels,
    predictions: program.predict(dataset),
    explanation: explain(language, limits, result.program, dataset),
    score: scoreOf(scoring, program),
    alwaysTrue: alwaysTrue(objective, labels),
    scoreOf: (text) => scoreOf(scoring, language.parse(text, limits)),
  });
}
