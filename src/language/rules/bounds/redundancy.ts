// The same test twice in a clause is the stricter of the two, which is a smaller rule. A flag counts as a test with a
// fixed threshold.
import type { Sketch } from '../../defined/definition.js';
import { conditionsOf, type Condition } from '../conditions.js';

function isSameTest({ term: a, sign }: Condition, { term: b, sign: otherSign }: Condition): boolean {
  return sign === otherSign && a.feature === b.feature && a.statistic === b.statistic && a.extent === b.extent;
}

export function repeatsTest({ root }: Sketch): boolean {
  let clause: Condition[] = [];
  for (const condition of conditionsOf(root)) {
    if (clause.some((earlier) => isSameTest(earlier, condition))) return true;
    clause = condition.endsClause ? [] : [...clause, condition];
  }
  return false;
}
