// The kinds of rule that --auto compares, from the smallest up.
import type { Kind, Proposer } from '../../propose/proposer.js';
import type { Vocabulary } from '../vocabulary.js';

export interface Candidate extends Kind {
  readonly parts?: number;
}

/** A size that the user has given stays. */
export function candidatesFor(
  { kinds }: Proposer,
  { maxClauses, maxConditions }: { maxClauses?: number; maxConditions?: number },
  { unit, parts }: Vocabulary,
): Candidate[] {
  const sized = kinds.map(({ clauses, conditions }) => ({
    clauses: maxClauses ?? clauses,
    conditions: maxConditions ?? conditions,
  }));
  const distinct = [...new Map(sized.map((each) => [`${each.clauses} ${each.conditions}`, each])).values()];
  distinct.sort((a, b) => a.clauses * a.conditions - b.clauses * b.conditions);
  return unit === 'frame' ? distinct : distinct.flatMap((each) => parts.map((finest) => ({ ...each, parts: finest })));
}
