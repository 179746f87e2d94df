// Computes the terms that a language searches as further features. On much data, a crew does that.
import { Crew } from '../base/crew.js';
import { plural } from '../base/errors.js';
import { defaultMemoryLimit, heldBefore, tooLarge } from '../base/memory.js';
import { frameCount, sharedArray, valuesOf, type Feature, type FeatureName } from '../data/dataset.js';
import type { Training } from '../language/space.js';
import { Excerpt } from '../terms/excerpt.js';

/** A worker computes about this many values in the time that it takes to start. */
const VALUES_FOR_EACH_WORKER = 5e6;
const SHARES_FOR_EACH_WORKER = 4;

/** Their values are still 0. */
export function roomForTerms(
  data: Training,
  terms: readonly FeatureName[],
  memoryLimit = defaultMemoryLimit(),
): Feature[] {
  if (terms.length === 0) return [];
  const bytes = 8 * frameCount(data) * terms.length;
  const needed = bytes + heldBefore(bytes, memoryLimit);
  if (needed > memoryLimit)
    throw tooLarge(
      `A search over ${plural(terms.length, 'window')}`,
      needed,
      memoryLimit,
      'use fewer --features or --windows',
    );
  return terms.map((term) => ({
    ...term,
    values: sharedArray<Float64Array>(Float64Array, frameCount(data)),
    flag: false,
    derived: true,
  }));
}

export function fillTerms({ data, terms }: { data: Training; terms: readonly Feature[] }): void {
  if (terms.length === 0) return;
  const allFrames = new Excerpt(
    data,
    new Int32Array(frameCount(data)).map((_, frame) => frame),
  );
  for (const { column, value, statistic, extent, values } of terms)
    allFrames.valuesOf({ statistic, extent }, valuesOf(data, { column, value }), values);
}

export async function fillTermsOnCrew(data: Training, terms: readonly Feature[], threads: number): Promise<void> {
  const workers = Math.min(threads, Math.floor((terms.length * frameCount(data)) / VALUES_FOR_EACH_WORKER));
  if (workers < 2) return fillTerms({ data, terms });
  const count = Math.min(terms.length, SHARES_FOR_EACH_WORKER * workers);
  const shares = Array.from({ length: count }, (_, i) =>
    terms.slice(Math.floor((i * terms.length) / count), Math.floor(((i + 1) * terms.length) / count)),
  );
  const chore = { module: import.meta.url, run: fillTerms };
  await new Crew(workers).during(undefined, (crew) => crew.each(chore, shares, (share) => ({ data, terms: share })));
}
