// What --auto needs to know of rules.
import { plural } from '../../base/errors.js';
import { holdsIn, type Beam, type SampledCondition } from '../../propose/beam.js';
import type { Kind, Proposer, Quick } from '../../propose/proposer.js';

const KINDS = [
  [1, 1],
  [1, 2],
  [2, 1],
  [1, 3],
  [3, 1],
  [1, 4],
  [2, 2],
].map(([clauses, conditions]) => ({ clauses, conditions }));

function conditionText({ term, sign, threshold }: SampledCondition): string {
  if (term.isFlag) return `${sign > 0 ? '' : 'not '}${term.text}`;
  return `${term.text} ${sign > 0 ? '>=' : '<='} ${term.middle + term.spread * threshold}`;
}

function find(beam: Beam, kind: Kind): Quick | undefined {
  const rule = beam.find(kind.clauses, kind.conditions);
  if (!rule) return undefined;
  const { clauses, score } = rule;
  return {
    text: clauses.map((clause) => clause.map(conditionText).join(' and ')).join(' or '),
    size: clauses.flat().length,
    score,
    margin: Math.min(...clauses.flat().map(({ gap }) => gap)),
    terms: clauses.flat().map(({ term }) => term.name),
    holds: (row) => holdsIn(clauses, row),
  };
}

export const rulesProposer: Proposer = {
  kinds: KINDS,
  alwaysCloses: true,
  inWords: ({ clauses, conditions }) =>
    `${clauses > 1 ? `${clauses} clauses of ` : ''}${plural(conditions, 'condition')}`,
  find,
  optionsFor: ({ clauses, conditions }) => ({ maxClauses: clauses, maxConditions: conditions }),
};
