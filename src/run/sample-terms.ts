// A worker's share in the making of a sample.
import { isPast, type Deadline } from '../base/crew.js';
import type { Trajectories } from '../data/dataset.js';
import { printFeature } from '../language/tokens.js';
import { sampledValues, type SampledTerm } from '../propose/sampled.js';
import { Excerpt } from '../terms/excerpt.js';
import type { Summary } from '../terms/term.js';

/** A name in backticks can be read in any language. */
const EVERY_NAME = { has: () => true };

/** Some features, and the shared room for the values and bins of their terms. */
interface Share {
  readonly data: Trajectories;
  readonly summaries: readonly Summary[];
  readonly examples: Int32Array;
  readonly values: Float32Array;
  readonly bins: Uint8Array;
  readonly deadline: Deadline | undefined;
}

/** Once the deadline is past, the features that are left get no terms. */
export function sampleTerms({ data, summaries, examples, values, bins, deadline }: Share): SampledTerm[] {
  const atExamples = new Excerpt(data, examples);
  const terms: SampledTerm[] = [];
  for (const feature of data.features) {
    if (deadline && isPast(deadline)) break;
    for (const summary of summaries) {
      const name = { column: feature.column, value: feature.value, ...summary };
      const sampled = sampledValues(atExamples.valuesOf(summary, feature.values), feature.flag && !summary.statistic);
      const from = terms.length * examples.length;
      const to = from + examples.length;
      values.set(sampled.values, from);
      bins.set(sampled.bins, from);
      const text = printFeature(name, EVERY_NAME);
      terms.push({ ...sampled, name, text, values: values.subarray(from, to), bins: bins.subarray(from, to) });
    }
  }
  return terms;
}
