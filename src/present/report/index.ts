import type { Dataset } from '../../data/dataset.js';
import type { CodeOptions } from '../../language/options.js';
import type { Result } from '../../result/result.js';
import type { BoutOptions } from '../options.js';

/** The report as one HTML page. Each result has its data set. The modules that the options name must have been loaded. */
export async function reportOn(
  results: readonly Result[],
  datasets: readonly Dataset[],
  options: CodeOptions & BoutOptions,
): Promise<string> {
  // The plotting library takes a while to load, so only the commands that draw do that.
  return (await import('./page.js')).reportOf(results, datasets, options);
}
