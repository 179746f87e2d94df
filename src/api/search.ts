import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { withModules } from '../language/custom-code.js';
import { checkOptions, checkValue } from '../options/option.js';
import { file } from '../options/values.js';
import { answerIn } from '../result/answers.js';
import type { Result } from '../result/result.js';
import { checkResult } from '../result/schema.js';
import { fitData } from '../run/fit.js';
import { checkProblem } from '../run/laws/index.js';
import { FIT_OPTIONS, RESUME_OPTIONS, VERIFY_OPTIONS } from '../run/options.js';
import { problemOf } from '../run/problem.js';
import { planResume } from '../run/resume.js';
import { runPlan } from '../run/run.js';
import { verifyResult, type Verification } from '../run/verify/index.js';
import {
  checkWithConfig,
  LAW_OPTIONS,
  type FitOptions,
  type LawOptions,
  type ResumeOptions,
  type VerifyOptions,
} from './options.js';

/** Finds the program with the highest score, and proves a bound on the score of every other within the limits. */
export async function fit(data: Dataset | ArrayData, options: FitOptions = {}): Promise<Result> {
  const checked = await withModules(await checkWithConfig(FIT_OPTIONS, options, 'fit'));
  const { result } = await fitData(asDataset(data), checked, { ...checked, began: performance.now() });
  return result;
}

/** Goes on with the search in a checkpoint, and keeps saving to it. */
export async function resume(checkpoint: string, options: ResumeOptions = {}): Promise<Result> {
  const checked = await withModules(checkOptions(RESUME_OPTIONS, options, 'resume'));
  const plan = await planResume(checkValue(file, checkpoint, 'resume'), checked);
  const { result } = await runPlan(plan, checked);
  return result;
}

/** Checks a result's data, its score, and then its upper bound, by a certificate that is given or is written first. */
export async function verify(
  result: Result,
  data: Dataset | ArrayData,
  options: VerifyOptions = {},
): Promise<Verification> {
  const checked = await withModules(checkOptions(VERIFY_OPTIONS, options, 'verify'));
  checkResult(result);
  return verifyResult(answerIn(result, checked), asDataset(data), checked);
}

/**
 * Tests a language and an objective on random programs over this data: containment, cover and round trip. It rejects
 * with an `InputError` that names the component at fault and shows a counterexample.
 */
export async function checkLaws(data: Dataset | ArrayData, options: LawOptions): Promise<void> {
  const checked = await withModules(await checkWithConfig(LAW_OPTIONS, options, 'checkLaws'));
  const { samples = 1000, seed = 1 } = checked;
  checkProblem(problemOf(asDataset(data), checked), samples, seed, true);
}
