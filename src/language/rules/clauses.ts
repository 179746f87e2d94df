import { Grammar } from '../defined/grammar.js';
import { parse } from '../defined/syntax.js';
import { printFeature } from '../tokens.js';
import { conditionsOf, isFlag, nameOfTerm, type Condition } from './conditions.js';
import { rulesDefinition } from './definition.js';
import { RULES_DEFAULTS } from './options.js';
import { isOverParts, overPartsDefinition } from './over-parts.js';

const OVER_FRAMES = new Grammar(rulesDefinition, RULES_DEFAULTS);
const OVER_PARTS = new Grammar(overPartsDefinition, RULES_DEFAULTS);

/** Reads a rule as a list of clauses, each of which is a list of conditions. */
export function clausesOf(program: string): Condition[][] {
  const grammar = isOverParts(program) ? OVER_PARTS : OVER_FRAMES;
  const clauses: Condition[][] = [[]];
  for (const condition of conditionsOf(parse(grammar, program, false).root)) {
    clauses.at(-1)!.push(condition);
    if (condition.endsClause) clauses.push([]);
  }
  return clauses.slice(0, -1);
}

function printCondition(condition: Condition): string {
  const { term, sign, threshold } = condition;
  const name = printFeature(nameOfTerm(term), OVER_FRAMES.keywords);
  if (isFlag(condition)) return sign > 0 ? name : `not ${name}`;
  return `${name} ${sign > 0 ? '>=' : '<='} ${threshold.lo}`;
}

export function printClauses(clauses: readonly Condition[][]): string {
  return clauses.map((clause) => clause.map(printCondition).join(' and ')).join(' or ');
}
