// The kinds of program that --auto compares, from the smallest up.
import { plural } from '../../base/errors.js';
import type { Vocabulary } from './vocabulary.js';

export interface Candidate {
  readonly language: 'rules' | 'near';
  /** For NEAR, the program is one clause, and its conditions are the two terms of a sum. */
  readonly clauses: number;
  readonly conditions: number;
  readonly parts?: number;
}

const rule = (clauses: number, conditions: number): Candidate => ({ language: 'rules', clauses, conditions });

const SUM: Candidate = { language: 'near', clauses: 1, conditions: 2 };

const USUAL = [rule(1, 1), rule(1, 2), rule(2, 1), SUM, rule(1, 3), rule(3, 1), rule(1, 4), rule(2, 2)];

/** What the user has fixed. */
export interface Fixed {
  readonly languages: readonly string[];
  readonly maxClauses?: number;
  readonly maxConditions?: number;
}

export function candidatesFor(
  { languages, maxClauses, maxConditions }: Fixed,
  { unit, parts }: Vocabulary,
): Candidate[] {
  const kept = USUAL.filter(
    ({ language }) => languages.includes(language) && (unit === 'frame' || language === 'rules'),
  );
  const sized = kept.map((each) => ({
    ...each,
    clauses: maxClauses ?? each.clauses,
    conditions: maxConditions ?? each.conditions,
  }));
  const distinct = [...new Map(sized.map((each) => [JSON.stringify(each), each])).values()];
  distinct.sort((a, b) => a.clauses * a.conditions - b.clauses * b.conditions);
  return unit === 'frame' ? distinct : distinct.flatMap((each) => parts.map((finest) => ({ ...each, parts: finest })));
}

/** The kind of program, without its parts. */
export function candidateInWords({ language, clauses, conditions }: Candidate): string {
  if (language === 'near') return 'a weighted sum of 2 terms';
  return `${clauses > 1 ? `${clauses} clauses of ` : ''}${plural(conditions, 'condition')}`;
}
