import type { Sketch } from '../../language/defined/definition.js';
import { conditionsOf, type Space } from '../../language/rules/conditions.js';
import { CornerPart } from '../corners.js';
import type { Evaluators } from '../grammar.js';
import { closedIf, type Claim, type Part, type Subject } from '../part.js';
import { FIRST_CONDITION, FIRST_TERM, TABLES } from '../reasons.js';
import { Clauses } from './clauses.js';
import { RuleCounters, signed, type Test } from './counters.js';
import { Grids } from './grids.js';
import { ClauseTables, type SharedTables } from './tables.js';
/** Whether each size of the space is all the clauses of that many conditions. */
export function isOneClause({ language, limits }: Subject): boolean {
  return (
    language.name === 'rules' && limits.maxClauses === 1 && limits.sketch === undefined && limits.shard === undefined
  );
}

function testsOf({ root }: Sketch): Test[][] {
  const clauses: Test[][] = [[]];
  for (const { term, sign, threshold, endsClause } of conditionsOf(root)) {
    clauses.at(-1)!.push({ term, sign, bounds: signed(threshold, sign) });
    if (endsClause) clauses.push([]);
  }
  return clauses.slice(0, -1);
}

export class RuleEvaluators implements Evaluators {
  private readonly counters: RuleCounters;
  readonly tables: ClauseTables | undefined;

  constructor(subject: Subject, shared: SharedTables | undefined) {
    this.counters = new RuleCounters(subject.data);
    this.tables =
      shared && isOneClause(subject) ? new ClauseTables(subject.space as unknown as Space, shared) : undefined;
  }

  partsOf(sketch: unknown, claim: Claim): Part[] {
    return [new CornerPart(claim, this.counters.counterOf(testsOf(sketch as Sketch)))];
  }

  /** A clause with one condition twice is a smaller clause. The claim for its size is no higher, and is checked too. */
  clausesOf(claim: Claim, kind: string): Part[] | undefined {
    const { tables, counters } = this;
    // The bins leave out the thresholds that no example passes.
    if (!tables || claim.mayBeBeaten(0, 0)) return undefined;
    const partWhere = (holds: () => boolean): Part => ({
      follow: (reason) => closedIf(reason.kind === TABLES && holds()),
    });
    if (kind === FIRST_CONDITION) {
      const literals = tables.shared.order.map((number) => tables.literals[number]);
      return literals.map((first, i) =>
        partWhere(() => new Clauses(claim, tables, counters).areRuledOut(first, literals.slice(i + 1))),
      );
    }
    if (kind !== FIRST_TERM || claim.size < 2 || claim.size > 3) return undefined;
    return tables.shared.cuts.map((_, term) => partWhere(() => new Grids(claim, tables, counters).areRuledOut([term])));
  }
}
