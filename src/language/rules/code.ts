// Rules as source code.
import type { Exporter, Grades, Script } from '../code/script.js';
import { TERM_HELPERS, termCode } from '../code/terms.js';
import type { SpreadOf } from '../space.js';
import { clausesOf } from './clauses.js';
import { nameOfTerm } from './conditions.js';
import { isOverParts } from './over-parts.js';

function write(script: Script, program: string): string {
  const { dialect } = script;
  const perFrame = !isOverParts(program);
  const clauses = clausesOf(program).map((clause) => {
    const comparisons = clause.map(({ term, sign, threshold }) => {
      const values = termCode(script, nameOfTerm(term));
      return script.comparison(perFrame ? `${values}[t]` : values, sign, threshold.lo);
    });
    return comparisons.join(` ${dialect.and} `);
  });
  const rule = clauses.length > 1 ? clauses.map((clause) => `(${clause})`).join(` ${dialect.or} `) : clauses[0];
  return perFrame ? dialect.eachFrame(dialect.bit(rule)) : dialect.bit(rule);
}

function grade(script: Script, program: string, spreadOf: SpreadOf): Grades {
  const { number, eachFrame } = script.dialect;
  const perFrame = !isOverParts(program);
  const clauses = clausesOf(program).map((clause) => {
    const margins = clause.map(({ term, sign, threshold }) => {
      const name = nameOfTerm(term);
      const value = `${termCode(script, name)}${perFrame ? '[t]' : ''}`;
      return `${number(sign)} * (${value} - ${number(threshold.lo)}) / ${number(spreadOf(name))}`;
    });
    return `min([${margins.join(', ')}])`;
  });
  const margin = `max([${clauses.join(', ')}])`;
  return { margins: [perFrame ? eachFrame(margin) : margin] };
}

export const rulesExporter: Exporter<unknown> = { helpers: TERM_HELPERS, write, grade };
