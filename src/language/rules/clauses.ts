import { Grammar } from '../defined/grammar.js';
import { parse } from '../defined/syntax.js';
import { conditionsOf, type Condition } from './conditions.js';
import { rulesDefinition } from './definition.js';

/** Reads a rule as a list of clauses, each of which is a list of conditions. */
export function clausesOf(program: string): Condition[][] {
  const grammar = new Grammar(rulesDefinition, { ...rulesDefinition.options });
  const clauses: Condition[][] = [[]];
  for (const condition of conditionsOf(parse(grammar, program, false).root)) {
    clauses.at(-1)!.push(condition);
    if (condition.endsClause) clauses.push([]);
  }
  return clauses.slice(0, -1);
}
