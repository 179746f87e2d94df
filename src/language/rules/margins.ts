// How sure a rule is. A condition's margin is how far its term is beyond the threshold, in units of the term's spread. A
// clause has the least of its conditions' margins, and a rule the greatest of its clauses'.
import { valuesOf, type Trajectories } from '../../data/dataset.js';
import type { Program, SpreadOf } from '../space.js';
import { clausesOf } from './clauses.js';
import { nameOfTerm, type Condition } from './conditions.js';

function ofCondition({ term, sign, threshold }: Condition, data: Trajectories, spreadOf: SpreadOf): Float64Array {
  const name = nameOfTerm(term);
  const spread = spreadOf(name);
  return valuesOf(data, name).map((value) => {
    const beyond = sign * (value - threshold.lo);
    // A tiny shortfall must not be rounded to 0.
    return beyond >= 0 ? beyond / spread + 0 : Math.min(-Number.MIN_VALUE, beyond / spread);
  });
}

const joined = (all: readonly Float64Array[], pick: (a: number, b: number) => number): Float64Array =>
  all.reduce((a, b) => a.map((margin, i) => pick(margin, b[i])));

export function withMargins(program: Program, text: string): Program {
  return {
    ...program,
    get measured() {
      return clausesOf(text)
        .flat()
        .map(({ term }) => nameOfTerm(term));
    },
    margins(data, spreadOf) {
      const ofClause = (clause: readonly Condition[]): Float64Array =>
        joined(
          clause.map((condition) => ofCondition(condition, data, spreadOf)),
          Math.min,
        );
      return [joined(clausesOf(text).map(ofClause), Math.max)];
    },
  };
}
