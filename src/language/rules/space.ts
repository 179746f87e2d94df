import { getOrCreate } from '../../base/objects.js';
import { findFeature, valuesOf } from '../../data/dataset.js';
import { UNLABELLED } from '../../objective/objective.js';
import type { Sketch } from '../defined/definition.js';
import { DefinedSpace } from '../defined/space.js';
import { nameOf } from '../explanation.js';
import { roomAround, spreadOf } from '../../thresholds/room.js';
import { clausesOf, printClauses } from './clauses.js';
import { conditionsOf, FLAG_BOUNDS, isFlag, nameOfTerm, type Condition, type Term } from './conditions.js';

/** How many examples' worth of terms are kept. */
const CACHED_VALUES = 2 ** 22;

/** What the rules know of their programs beyond what follows from their definition. */
export class RulesSpace extends DefinedSpace {
  private readonly columns = new Map<string, { values: Float64Array; spread: number }>();

  private columnOf(term: Term): { values: Float64Array; spread: number } {
    const { columns, data } = this;
    if (columns.size * data.labels.length > CACHED_VALUES) columns.clear();
    const name = nameOfTerm(term);
    return getOrCreate(columns, nameOf(name), () => {
      const values = valuesOf(data, name);
      return { values, spread: spreadOf(values, data.labels) };
    });
  }

  /** For each condition, which of the labelled examples it decides alone. */
  private decidedBy(clauses: readonly Condition[][]): Map<Condition, (example: number) => boolean> {
    const { labels } = this.data;
    const fails = (condition: Condition): Uint8Array => {
      const { values } = this.columnOf(condition.term);
      const { sign, threshold } = condition;
      return labels.map((_, i) => Number(sign * values[i] < sign * threshold.lo));
    };
    const failing = new Map(clauses.flat().map((condition) => [condition, fails(condition)]));
    const holds = (conditions: readonly Condition[], i: number): boolean =>
      conditions.every((c) => !failing.get(c)![i]);
    const entries = clauses.flatMap((clause) => {
      const otherClauses = clauses.filter((other) => other !== clause);
      return clause.map((condition) => {
        const siblings = clause.filter((other) => other !== condition);
        const decides = (i: number): boolean =>
          labels[i] !== UNLABELLED && holds(siblings, i) && !otherClauses.some((other) => holds(other, i));
        return [condition, decides] as const;
      });
    });
    return new Map(entries);
  }

  room(text: string): number {
    const rooms = [...this.decidedBy(clausesOf(text))].map(([{ term, sign, threshold }, decides]) => {
      const { values, spread } = this.columnOf(term);
      return roomAround(threshold.lo, sign, values, decides) / spread;
    });
    return Math.min(...rooms);
  }

  /** A threshold that parts a flag's two values is written as the flag, or as `not` the flag. */
  private withoutThreshold(condition: Condition): Condition {
    const { term, sign, threshold } = condition;
    const isOnFlag = term.statistic === undefined && findFeature(this.data, term.feature)?.flag;
    const passes = (x: number): boolean => sign * x >= sign * threshold.lo;
    return isOnFlag && !isFlag(condition) && passes(0) !== passes(1)
      ? { ...condition, threshold: FLAG_BOUNDS }
      : condition;
  }

  /** A threshold may lie anywhere between the two nearest values of the examples that it decides alone. */
  protected override changeTest(sketch: Sketch, constants: readonly number[], slot: number): (x: number) => boolean {
    const { term, sign } = conditionsOf(sketch.root).filter((condition) => !isFlag(condition))[slot];
    const values = valuesOf(this.data, nameOfTerm(term));
    const atLowest = this.predictionsOf(sketch, constants.with(slot, -Number.MAX_VALUE));
    const atHighest = this.predictionsOf(sketch, constants.with(slot, Number.MAX_VALUE));
    const threshold = sign * constants[slot];
    let highestFailing = -Infinity;
    let lowestPassing = Infinity;
    for (let i = 0; i < values.length; i++) {
      if (atLowest[i] === atHighest[i]) continue;
      const value = sign * values[i];
      if (value >= threshold) lowestPassing = Math.min(lowestPassing, value);
      else highestFailing = Math.max(highestFailing, value);
    }
    return (x) => highestFailing < sign * x && sign * x <= lowestPassing;
  }

  override tidy(text: string, late: () => boolean, sketch?: Sketch): string {
    const tidied = super.tidy(text, late, sketch);
    // A user's sketch may ask for a threshold.
    if (this.template && this.template.constants.length > 0) return tidied;
    return printClauses(clausesOf(tidied).map((clause) => clause.map((condition) => this.withoutThreshold(condition))));
  }
}
