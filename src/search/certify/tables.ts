// Chooses the tables from which the checker rules out the clauses of a size.
import { setImmediate } from 'node:timers/promises';
import { stepTo, type Line } from '../../check/checker.js';
import { ELSEWHERE, FIRST_CONDITION, TABLES } from '../../check/reasons.js';
import { examplesBySide } from '../../check/rules/counters.js';
import { MOST_CUTS, type TableChoice } from '../../check/rules/tables.js';
import { nextUp } from '../../domain/float.js';
import { nameOf } from '../../language/explanation.js';
import { nameOfTerm, type Space } from '../../language/rules/conditions.js';
import { Terms } from '../../language/rules/terms.js';
import { Excerpt, thinned } from '../../terms/excerpt.js';
import { countBelow, cutsAmong, finerAtEnds } from '../../thresholds/cuts.js';
import type { Problem } from '../problem.js';
/** The cuts of a term are chosen on this many examples of each label. */
const SAMPLED = 1024;

/**
 * `hardNegatives` are those on which the search bounded its families, and `recall` is that of the best rule. Undefined if the
 * work is stopped.
 */
export async function chooseTables(
  space: Space,
  hardNegatives: readonly number[] | undefined,
  recall: number,
  signal: AbortSignal,
): Promise<TableChoice | undefined> {
  const [allNegatives, positives] = examplesBySide(space.data.labels);
  const negatives = hardNegatives ?? [...allNegatives];
  const samples = [Int32Array.from(negatives).sort(), positives].map(
    (some) => new Excerpt(space.data, thinned(some, SAMPLED)),
  );
  const cuts: number[][] = [];
  const strengths: number[] = [];
  for (const term of new Terms(space).all) {
    const [ofNegatives, ofPositives] = samples.map((sample) => sample.valuesOf(term, term.feature.values).sort());
    cuts.push([...new Set(cutsAmong(ofPositives, MOST_CUTS + 1, finerAtEnds))]);
    // A condition is strong if it excludes many negatives while it keeps most of the positives that a good rule has.
    const lost = Math.floor(((1 - recall) / 2) * (ofPositives.length - 1));
    strengths.push(countBelow(ofNegatives, ofPositives[lost]));
    strengths.push(ofNegatives.length - countBelow(ofNegatives, nextUp(ofPositives.at(-1 - lost)!)));
    await setImmediate();
    if (signal.aborted) return undefined;
  }
  return { cuts, negatives, order: [...strengths.keys()].sort((a, b) => strengths[b] - strengths[a]) };
}

/** The lines for all clauses of a size. */
export function linesOfClauses(size: number, { order }: TableChoice): Line[] {
  const ofConditions = order.map((_, i) => ({ size, at: stepTo('', { kind: FIRST_CONDITION }, i), reasons: TABLES }));
  return [{ size, at: '', reasons: FIRST_CONDITION + ELSEWHERE.repeat(order.length) }, ...ofConditions];
}

/** The condition that a number in the order of the tables stands for. */
export function conditionInWords({ space }: Problem, literal: number): string {
  const term = new Terms(space as unknown as Space).all[literal >> 1];
  return `${nameOf(nameOfTerm(term))} ${literal % 2 === 0 ? '>=' : '<='} ??`;
}
