import { asDataset, type ArrayData } from '../data/arrays.js';
import type { Dataset } from '../data/dataset.js';
import { wholeNumber } from '../language/limits.js';
import { checkProblem } from '../laws/index.js';
import type { SpaceOptions } from './fit.js';
import { SPACE_OPTIONS, withConfig } from './options.js';
import { withModules } from './parts.js';
import { problemOf } from './plan.js';

export interface LawOptions extends SpaceOptions {
  /** How many random cases each component and the objective get. Default: 1000. */
  samples?: number;
  /** Default: 1. */
  seed?: number;
}

/**
 * Tests a language and an objective on random programs over this data: containment, cover and round trip. It rejects
 * with an `InputError` that names the component at fault and shows a counterexample.
 */
export async function checkLaws(data: Dataset | ArrayData, options: LawOptions): Promise<void> {
  const given = await withModules(await withConfig(options, [...SPACE_OPTIONS, 'samples', 'seed'], 'checkLaws'));
  const samples = wholeNumber('samples', given.samples ?? 1000, 1, 1e9);
  checkProblem(problemOf(asDataset(data), given), samples, wholeNumber('seed', given.seed ?? 1, 0, 2 ** 31), true);
}
