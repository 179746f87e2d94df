// What programs rely on, and so what recordings must agree in for them to mean the same.
import type { Reliance } from '../data/comparable.js';
import type { Dataset } from '../data/dataset.js';
import { isInFrames } from '../terms/term.js';
import type { Language } from './language.js';
import type { Limits } from './space.js';

export function relianceOf(programs: readonly string[], language: Language, limits: Limits): Reliance {
  return {
    columns: programs.flatMap((program) => language.parse(program, limits).features.map(({ column }) => column)),
    countsFrames: programs.some((program) => language.countsFrames?.(program) ?? true),
  };
}

/** What any program of a search may rely on, before one is found. */
export function relianceOfSearch({ features }: Dataset, windows: unknown): Reliance {
  return {
    columns: features.map(({ column }) => column),
    countsFrames: Array.isArray(windows) && windows.some(isInFrames),
  };
}
