// How far a program's constants lie from the data. Of two programs with one score, that with more room tends to hold up better.
import { UNLABELLED } from '../objective/objective.js';
import { SUMMARIES } from '../terms/statistics.js';

/** The standard deviation of the values, or 1 if they are all equal. With `labels`, only labelled examples count. */
export function spreadOf(values: Float64Array, labels?: Uint8Array): number {
  const counted = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]) || labels?.[i] === UNLABELLED) continue;
    counted[count] = values[i];
    count++;
  }
  return (count > 0 && SUMMARIES.sd(counted, 0, count)) || 1;
}

/**
 * The gap between the nearest value that passes a threshold and the nearest that fails it, among the examples that
 * `counts`. It is 0 if either side has none. `sign` is 1 for "at least" and −1 for "at most".
 */
export function roomAround(
  threshold: number,
  sign: number,
  values: Float64Array,
  counts: (example: number) => boolean,
): number {
  let passing = Infinity;
  let failing = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (!counts(i)) continue;
    const value = sign * values[i];
    if (value >= sign * threshold) passing = Math.min(passing, value);
    else failing = Math.max(failing, value);
  }
  return Number.isFinite(passing - failing) ? passing - failing : 0;
}
