// What --auto needs to know of rules.
import { plural } from '../../base/errors.js';
import { holdsIn, type Beam, type SampledCondition } from '../../propose/beam.js';
import { combinations, type Kind, type Proposer, type Quick } from '../../propose/proposer.js';
import { constantsIn } from '../constants.js';
import { clausesOf, printClauses } from './clauses.js';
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
    shape: { clauses: clauses.length, conditions: Math.max(...clauses.map(({ length }) => length)) },
    score,
    margin: Math.min(...clauses.flat().map(({ gap }) => gap)),
    terms: clauses.flat().map(({ term }) => term.name),
    holds: (row) => holdsIn(clauses, row),
  };
}

/** A search pays for each sketch, and for closing in on the thresholds of the best few. */
function secondsFor({ clauses, conditions }: Kind, terms: number, examples: number, isOneSketch: boolean): number {
  const sketches = isOneSketch ? 1 : combinations(combinations(2 * terms, conditions), clauses);
  const hardness = 3 ** (clauses * conditions - 2) * (clauses > 1 ? 2 : 1) * (clauses > 1 && conditions > 1 ? 4 : 1);
  return sketches * (1.7e-5 + 5e-10 * hardness * examples) + 4e-6 * hardness * examples;
}

function sketchOf(text: string): string {
  const printed = printClauses(clausesOf(text));
  const thresholds = constantsIn(printed).filter(({ compared }) => compared);
  return thresholds.reduceRight(
    (sketch, { before, after }) => `${before}??${sketch.slice(printed.length - after.length)}`,
    printed,
  );
}

export const rulesProposer: Proposer = {
  kinds: KINDS,
  alwaysCloses: true,
  inWords: ({ clauses, conditions }) =>
    `${clauses > 1 ? `${clauses} clauses of ` : ''}${plural(conditions, 'condition')}`,
  find,
  optionsFor: ({ clauses, conditions }) => ({ maxClauses: clauses, maxConditions: conditions }),
  secondsFor,
  sketchOf,
};
