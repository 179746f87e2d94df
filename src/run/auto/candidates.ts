// The kinds of program that --auto compares, from the smallest up.
import type { Proposing } from '../../language/index.js';
import type { Kind } from '../../propose/proposer.js';
import type { Vocabulary } from './vocabulary.js';

export interface Candidate extends Kind {
  readonly language: Proposing;
  readonly parts?: number;
}

/** Whether a language can give a whole trajectory one label, from its parts. */
export const takesParts = ({ options }: Proposing): boolean => 'parts' in options;

/** What the user has fixed. */
export interface Fixed {
  readonly languages: readonly Proposing[];
  readonly maxClauses?: number;
  readonly maxConditions?: number;
}

export function candidatesFor(
  { languages, maxClauses, maxConditions }: Fixed,
  { unit, parts }: Vocabulary,
): Candidate[] {
  const distinct = languages
    .filter((language) => unit === 'frame' || takesParts(language))
    .flatMap((language) => {
      const sized = language.proposer.kinds.map(({ clauses, conditions }) => ({
        language,
        clauses: maxClauses ?? clauses,
        conditions: maxConditions ?? conditions,
      }));
      return [...new Map(sized.map((each) => [`${each.clauses} ${each.conditions}`, each])).values()];
    });
  distinct.sort((a, b) => a.clauses * a.conditions - b.clauses * b.conditions);
  return unit === 'frame' ? distinct : distinct.flatMap((each) => parts.map((finest) => ({ ...each, parts: finest })));
}

/** The kind of program, without its parts. */
export const candidateInWords = (candidate: Candidate): string => candidate.language.proposer.inWords(candidate);
