// A whole fit, as the command and the library both run it.
import { InputError } from '../base/errors.js';
import type { Dataset } from '../data/dataset.js';
import { isLearnt } from '../language/index.js';
import { fitAutomatically } from './auto/index.js';
import { USUAL_SECONDS, usualFolds } from './auto/setting.js';
import { withLearningCurve } from './learning-curve.js';
import { fitByLearning } from './learnt/index.js';
import type { AllFitOptions } from './options.js';
import { planFit } from './plan.js';
import { questOf } from './problem.js';
import { runPlan, type Finished, type Surroundings } from './run.js';

/** With a learning curve, the fit itself gets this share of a time limit that the user has set. */
const SHARE_BESIDE_CURVE = 0.6;

async function fitOnce(data: Dataset, options: AllFitOptions, around: Surroundings): Promise<Finished> {
  if (options.auto) return fitAutomatically(data, options, around);
  if (isLearnt(options.language)) return fitByLearning(data, options, around);
  const plan = await planFit(data, options, around);
  around.onPlan?.(plan);
  return runPlan(plan, around);
}

/** A curve is of held-out scores, so it brings folds along unless something is held out already. */
function foldCountFor(data: Dataset, options: AllFitOptions): number | undefined {
  const { auto, folds, test, testStudy } = options;
  if (auto || (folds ?? test ?? testStudy) !== undefined) return folds;
  return usualFolds(data, questOf(data, options).language.unit, '--learning-curve').parts.length;
}

/** The modules that the options name must have been loaded. */
export async function fitData(data: Dataset, options: AllFitOptions, around: Surroundings): Promise<Finished> {
  if (!options.learningCurve) return fitOnce(data, options, around);
  if (options.shard) throw new InputError('A shard has no held-out score, and so no --learning-curve.');
  const { timeLimit, auto } = options;
  const began = auto ? around.began : performance.now();
  const own = {
    ...options,
    folds: foldCountFor(data, options),
    timeLimit: timeLimit && SHARE_BESIDE_CURVE * timeLimit,
  };
  const finished = await fitOnce(data, own, around);
  const usual = auto ? USUAL_SECONDS : Infinity;
  const seconds = timeLimit === undefined ? usual : timeLimit - (performance.now() - began) / 1000;
  return withLearningCurve(finished, { data, options, around, seconds, fit: fitOnce });
}
