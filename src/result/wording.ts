import type { Unit } from '../data/dataset.js';
import type { Problem } from '../search/problem.js';

/** What a summary says of the language and the objective. A shard keeps it, so that merging needs none of the user's modules. */
export interface Wording {
  unit: Unit;
  reading: string;
  /** Completes "No …". */
  programs: string;
  objective: string;
  /** The score of a perfect program, if it is known. */
  perfect?: number;
}

export function wordingOf({
  language,
  limits,
  objective,
}: Pick<Problem, 'language' | 'limits' | 'objective'>): Wording {
  return {
    unit: language.unit,
    reading: language.reading(limits),
    programs: `${language.title} program ${language.describe(limits)}`,
    objective: objective.title,
    ...(!objective.custom && { perfect: 1 }),
  };
}

export function scoreText(score: number): string {
  if (!Number.isFinite(score)) return 'none';
  return Math.abs(score) < 1e9 ? score.toFixed(4) : score.toExponential(3);
}

/** Rounded up, so that what is shown is a bound too. One that equals the `score` beside it is shown as that is. */
export function boundText(bound: number, score?: number): string {
  return scoreText(bound === score || Math.abs(bound) >= 1e9 ? bound : Math.ceil(1e4 * bound) / 1e4);
}
