import { asDataset, type ArrayData } from '../data/arrays.js';
import { labelsOf, valuesOf, type Dataset, type Unit } from '../data/dataset.js';
import { excerpt } from '../data/excerpt.js';
import { InputError, plural } from '../errors.js';
import { foldsOf, restOf, type Folds } from '../held-out/folds.js';
import { heldOutOf, type HeldOut, type Trial } from '../held-out/scores.js';
import { wholeNumber } from '../language/limits.js';
import { resultOf, type Result } from '../output/result.js';
import type { Problem } from '../search/problem.js';
import { search, type Controls } from '../search/search.js';
import { SearchState } from '../search/state.js';
import { readData } from './load-dataset.js';
import { pick, type Options } from './options.js';
import { poseOn } from './plan.js';

/** What is held out: other data, or each part of the training data in turn. */
export type Holding =
  { readonly test: Dataset; readonly folds?: undefined } | { readonly folds: Folds; readonly test?: undefined };

const MOST_FOLDS = 1000;

/** Test files are read as the training files were. */
export async function testDataOf(training: Dataset, options: Options): Promise<Dataset | undefined> {
  const { test, testLabels: labels, testStudy: study } = options;
  if (test === undefined && study === undefined) {
    if (labels !== undefined) throw new InputError('--test-labels needs --test.');
    return undefined;
  }
  if (typeof test === 'object' && test !== null && !Array.isArray(test)) return asDataset(test as Dataset | ArrayData);
  const layout = { ...training.columns, observation: undefined, group: undefined };
  return readData(test, { ...layout, ...pick(options, ['memoryLimit', 'pairByName']), labels, study });
}

function checkFolds(data: Dataset, unit: Unit, folds: Folds): void {
  folds.parts.forEach((_, fold) => {
    const rest = restOf(folds, fold);
    const lacking = [0, 1].find(
      (label) => !rest.some(({ from, to }) => data.labels!.subarray(from, to).includes(label)),
    );
    if (lacking === undefined) return;
    throw new InputError(
      `Fold ${fold + 1} of ${folds.parts.length} holds every ${lacking ? 'positive' : 'negative'} ${unit}, which leaves none to learn from. ` +
        'Use more --folds, or more data.',
    );
  });
}

/** Refuses, before any search, what could not be scored afterwards. */
export function holdingOf(
  data: Dataset,
  { language: { unit }, limits }: Problem,
  test: Dataset | undefined,
  count: unknown,
): Holding | undefined {
  if (test === undefined && count === undefined) return undefined;
  if (test && count !== undefined) throw new InputError('Give --test or --folds, not both.');
  if (limits.shard) throw new InputError('A shard has no held-out score. Merge the shards, and use optsynth score.');
  if (test) {
    labelsOf(test, unit);
    for (const feature of data.features) valuesOf(test, feature);
    const shared = test.origin?.files.find((file) => data.origin?.files.includes(file));
    if (shared !== undefined)
      throw new InputError(`${shared} is among both the training and the test files, so it is not held out.`);
    return { test };
  }
  const folds = foldsOf(data, unit, wholeNumber('--folds', count, 2, MOST_FOLDS));
  checkFolds(data, unit, folds);
  return { folds };
}

/** Searches each fold's training data afresh. Each gets an equal share of the time that is left. Undefined if it is stopped. */
export async function holdOut(
  { test, folds }: Holding,
  dataset: Dataset,
  { problem, settings, warn }: SearchState,
  result: Result,
  controls: Pick<Controls, 'began' | 'timeLimit' | 'signal'>,
  onFold?: (message: string) => void,
): Promise<HeldOut | undefined> {
  if (test) return heldOutOf(problem, result.bySize, [{ bySize: result.bySize, data: test }], 'test');
  const trials: Trial[] = [];
  let unproved = 0;
  for (const [fold, part] of folds.parts.entries()) {
    if (controls.signal?.aborted) break;
    const began = performance.now();
    const timeLimit = (controls.timeLimit - (began - controls.began) / 1000) / (folds.parts.length - fold);
    const training = excerpt(dataset, restOf(folds, fold));
    const state = new SearchState(poseOn(training, problem), settings, began, warn);
    const { bySize, status, program } = resultOf(
      training,
      '',
      state,
      await search(state, { began, timeLimit, signal: controls.signal }),
    );
    if (status === 'interrupted') break;
    unproved += Number(status !== 'optimal');
    trials.push({ bySize, data: excerpt(dataset, part) });
    onFold?.(`Fold ${fold + 1} of ${folds.parts.length}: ${program}`);
  }
  if (trials.length === folds.parts.length)
    return {
      ...heldOutOf(problem, result.bySize, trials, 'folds'),
      folds: trials.length,
      splitBy: folds.splitBy,
      unproved,
    };
  warn(`Stopped after ${plural(trials.length, 'fold')}, so there is no held-out score.`);
  return undefined;
}
