import { labelsOf, type Dataset } from '../data/dataset.js';
import { shapeOf } from '../language/constants.js';
import { alwaysTrue, countsOf, scoreFrom } from '../objective/tally.js';
import type { HeldOut, HeldOutSize } from '../result/held-out.js';
import type { Problem } from '../search/problem.js';

interface Sized {
  readonly size: number;
  readonly program: string;
  readonly score: number;
}

/** The best programs of one search, and data that it did not see. */
export interface Trial {
  readonly bySize: readonly Sized[];
  readonly data: Dataset;
}

function joined<T extends Uint8Array | Float64Array>(parts: readonly T[], Type: new (length: number) => T): T {
  const all = new Type(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

function agreementOf(programs: readonly string[]): HeldOutSize['agreement'] {
  if (new Set(programs).size === 1) return 'program';
  return new Set(programs.map(shapeOf)).size === 1 ? 'shape' : 'none';
}

/** Pools the trials, since one alone may hold no positives. */
export function heldOutOf(
  problem: Problem,
  sizes: readonly Sized[],
  trials: readonly Trial[],
  method: HeldOut['method'],
): HeldOut {
  const { language, limits, objective } = problem;
  const labels = joined(
    trials.map(({ data }) => labelsOf(data, language.unit)),
    Uint8Array,
  );
  const bySize = sizes.map(({ size, score: training }): HeldOutSize => {
    const programs = trials.map(
      (trial) => (trial.bySize.findLast((entry) => entry.size <= size) ?? trial.bySize[0]).program,
    );
    const runs = programs.map((text, i) => ({ program: language.parse(text, limits), data: trials[i].data }));
    const predictions = runs.map(({ program, data }) => program.predict(data));
    const counts = countsOf(joined(predictions, Uint8Array), labels);
    const outputs = (): Float64Array[] => runs.map(({ program, data }) => program.outputs!(data));
    const score = scoreFrom(objective, counts, labels, () => joined(outputs(), Float64Array));
    return { size, training, score, counts, ...(method === 'folds' && { programs, agreement: agreementOf(programs) }) };
  });
  const { score, counts } = bySize.at(-1)!;
  return {
    method,
    score,
    counts,
    alwaysTrue: { training: alwaysTrue(objective, problem.data.labels), score: alwaysTrue(objective, labels) },
    bySize,
    bestSize: bySize.reduce((best, next) => (next.score > best.score ? next : best)).size,
  };
}
