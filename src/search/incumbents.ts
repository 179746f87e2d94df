import type { Place } from '../language/places.js';

export interface Incumbent extends Place {
  readonly program: string;
  readonly score: number;
}

/** The path of a program whose place is not known. It loses every tie within its size. */
export const LAST_PATH: readonly number[] = [Infinity];

export const hasKnownPath = ({ path }: Place): boolean => path[0] !== LAST_PATH[0];

/** An incumbent without a program. It sets the score that a search must reach, as a real one would. */
export const standIn = (place: Place, score: number): Incumbent => ({ ...place, score, program: '' });

/** A partial sketch comes before all its completions. */
export function precedes(a: Place, b: Place): boolean {
  if (a.size !== b.size) return a.size < b.size;
  const shared = Math.min(a.path.length, b.path.length);
  for (let i = 0; i < shared; i++) if (a.path[i] !== b.path[i]) return a.path[i] < b.path[i];
  return a.path.length < b.path.length;
}

/** The best program seen up to each size. Ties go to the earlier structure, whatever the order they are found in. */
export class Incumbents {
  /** Both the sizes and the scores rise. */
  constructor(public list: readonly Incumbent[] = []) {}

  get best(): Incumbent | undefined {
    return this.list.at(-1);
  }

  upTo(size: number): Incumbent | undefined {
    return this.list.findLast((incumbent) => incumbent.size <= size);
  }

  wouldTake(candidate: Incumbent): boolean {
    const rival = this.upTo(candidate.size);
    return !rival || candidate.score > rival.score || (candidate.score === rival.score && precedes(candidate, rival));
  }

  /** Says whether the candidate was taken. */
  offer(candidate: Incumbent): boolean {
    if (!this.wouldTake(candidate)) return false;
    const smaller = this.list.filter(({ size }) => size < candidate.size);
    const larger = this.list.filter(({ size, score }) => size > candidate.size && score > candidate.score);
    this.list = [...smaller, candidate, ...larger];
    return true;
  }
}
