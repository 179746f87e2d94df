// Estimates how a search's programs do on data that it did not see.
import { InputError, plural, quote } from '../base/errors.js';
import { asDataset } from '../data/arrays.js';
import { storedChoices } from '../data/columns.js';
import { checkComparable } from '../data/comparable.js';
import { labelsOf, type Dataset, type Unit } from '../data/dataset.js';
import { excerpt, piecesOf } from '../data/excerpt.js';
import { foldsOf, restOf, type Folds } from '../data/folds.js';
import { readData } from '../data/load.js';
import { overlapping } from '../data/overlap.js';
import { relianceOf, relianceOfSearch } from '../language/reliance.js';
import { listText, rulesIn } from '../result/list.js';
import type { Result } from '../result/result.js';
import type { Quest } from '../search/problem.js';
import { readsSeconds } from '../terms/term.js';
import { needSeconds } from '../terms/windows.js';
import { searchFolds, type Searches } from './fold-searches.js';
import { heldOutOf, type HeldOutRun, type Scoring, type Trial } from './held-out-scores.js';
import type { RunOptions } from './options.js';

/** What is held out: other data, or each part of the training data in turn. */
export type Holding =
  { readonly test: Dataset; readonly folds?: undefined } | { readonly folds: Folds; readonly test?: undefined };

/** Test files are read as the training files were. */
export async function testDataOf(training: Dataset, options: RunOptions): Promise<Dataset | undefined> {
  const { test, testLabels: labels, testStudy: study, memoryLimit, threads, pairByName } = options;
  if (test === undefined && study === undefined) {
    if (labels !== undefined) throw new InputError('--test-labels needs --test.');
    return undefined;
  }
  if (test !== undefined && !Array.isArray(test)) return asDataset(test);
  const layout = { ...storedChoices(training.columns), observation: undefined, group: undefined };
  return readData(test ?? [], { ...layout, memoryLimit, threads, pairByName, labels, study });
}

/** Refuses test data that is not held out, or on which a program would mean something else. */
export function checkTestData(training: Dataset, test: Dataset, windows: unknown): void {
  const [overlap] = overlapping(training, test);
  if (overlap) {
    const [ofTraining, ofTest] = [training, test].map(
      ({ names, recordings }, side) => `${quote(names[overlap[side]])} of ${recordings[overlap[side]]}`,
    );
    throw new InputError(
      `The recording ${ofTest} is among both the training and the test files, as it has frames of ${ofTraining}, so it is not held out. Leave it out of one of them.`,
    );
  }
  checkComparable(training.columns, test, relianceOfSearch(training, windows));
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
  { language: { unit, custom }, limits }: Quest,
  test: Dataset | undefined,
  foldCount: number | undefined,
): Holding | undefined {
  if (test === undefined && foldCount === undefined) return undefined;
  if (test && foldCount !== undefined) throw new InputError('Give --test or --folds, not both.');
  if (limits.shard) throw new InputError('A shard has no held-out score. Merge the shards, and use optsynth score.');
  if (test) {
    labelsOf(test, unit);
    if (!data.classes !== !test.classes)
      throw new InputError('Read the training and the test data with the same classes.');
    if (!custom && readsSeconds(limits)) needSeconds(test.seconds);
    checkTestData(data, test, limits.windows);
    return { test };
  }
  const folds = foldsOf(data, unit, foldCount!);
  // A list leaves out the rule of a class that a fold has no example of.
  if (!data.classes) checkFolds(data, unit, folds);
  return { folds };
}

export function heldOutOnTest(scoring: Scoring, dataset: Dataset, trained: Result, test: Dataset): HeldOutRun {
  const list = rulesIn(trained);
  const programs = (list?.rules ?? trained.bySize).map(({ program }) => program);
  checkComparable(dataset.columns, test, relianceOf(programs, scoring.language, scoring.limits));
  return heldOutOf(
    scoring,
    trained,
    [{ bySize: trained.bySize, list, data: test, pieces: piecesOf(test) }],
    'test',
    test,
  );
}

/** Returns undefined if the run is stopped before the last fold. */
export async function holdOut(
  { test, folds }: Holding,
  dataset: Dataset,
  trained: Result,
  searches: Searches,
): Promise<HeldOutRun | undefined> {
  const { problem } = searches;
  if (test) return heldOutOnTest(problem, dataset, trained, test);
  const trials: Trial[] = [];
  let unproved = 0;
  for await (const found of searchFolds(folds, dataset, searches)) {
    const part = folds.parts[trials.length];
    if (found.statuses.some((status) => status !== 'optimal')) unproved++;
    trials.push({ ...found, data: excerpt(dataset, part), pieces: part });
    const text = found.list ? listText(found.list).replaceAll('\n', '; ') : found.bySize.at(-1)!.program;
    searches.onFold?.(`Fold ${trials.length} of ${folds.parts.length}: ${text}`);
  }
  if (trials.length < folds.parts.length) {
    searches.warn(`Stopped after ${plural(trials.length, 'fold')}, so there is no held-out score.`);
    return undefined;
  }
  const { heldOut, predicted } = heldOutOf(problem, trained, trials, 'folds', dataset);
  return { heldOut: { ...heldOut, folds: trials.length, splitBy: folds.splitBy, unproved }, predicted };
}
