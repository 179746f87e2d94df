import { CornerPart, NEGATIVE, POSITIVE, TestCache, Tested } from '../corners.js';
import type { Claim } from '../part.js';
import { counterOf, signedAt, type RuleCounters, type Test } from './counters.js';
import { Rows } from './rows.js';
import { halvesOf, type ClauseTables, type Span } from './tables.js';
/** Halves the thresholds of a clause until every part is ruled out. False if some single clause is not. */
function closes(part: CornerPart, claim: Claim): boolean {
  if (!claim.mayBeBeaten(part.tp, part.fp)) return true;
  const widths = part.highest.map((level, i) => level - part.lowest[i]);
  const widest = Math.max(...widths);
  return widest > 0 && part.halves(widths.indexOf(widest)).every((half) => closes(half, claim));
}

/** Rules out the clauses within some bins by the values themselves: in the rows of the tables, or else in all examples. */
export class ExactClause {
  /** For each side: all rows, those that pass the clause's loosest thresholds, and those that pass its strictest. */
  private readonly sides: Record<'all' | 'possible' | 'certain', Rows>[];

  constructor(
    private readonly claim: Claim,
    tables: ClauseTables,
    private readonly counters: RuleCounters,
  ) {
    this.sides = [NEGATIVE, POSITIVE].map((side) => ({
      all: new Rows(tables, side),
      possible: new Rows(tables, side),
      certain: new Rows(tables, side),
    }));
  }

  rulesOut(clause: readonly Span[]): boolean {
    const { claim, sides } = this;
    const tests = clause.map(({ literal: { term, sign, bins }, from, to }): Test => ({
      term,
      sign,
      bounds: { lo: bins[from].lo, hi: bins[to].hi },
    }));
    for (const { all, possible, certain } of sides) {
      clause.forEach(({ literal, from }, i) => possible.narrow(i === 0 ? all : possible, literal, from));
      clause.forEach(({ literal, to }, i) =>
        certain.narrow(i === 0 ? possible : certain, literal, literal.passingAll[to]),
      );
    }
    if (!claim.mayBeBeaten(sides[POSITIVE].possible.size, sides[NEGATIVE].certain.size)) return true;
    // Bins cost less to halve than values do.
    const wide = clause.findIndex(({ from, to }) => from < to);
    if (wide >= 0) return halvesOf(clause[wide]).every((half) => this.rulesOut(clause.with(wide, half)));

    const undecided = sides.map(({ possible, certain }) => possible.rowsOutside(certain));
    const tested = clause.map(
      ({ literal: { values, sign } }) => new Tested(undecided.map((rows, side) => signedAt(values[side], rows, sign))),
    );
    const inTables = counterOf(
      [tests],
      tested,
      new TestCache(),
      sides.map(({ certain }) => certain.size),
    );
    return (
      closes(new CornerPart(claim, inTables), claim) ||
      closes(new CornerPart(claim, this.counters.counterOf([tests])), claim)
    );
  }
}
