// Chooses the tables from which the checker rules out the clauses of a size.
import { setImmediate } from 'node:timers/promises';
import { stepTo, type Line } from '../../check/checker.js';
import { ELSEWHERE, FIRST_CONDITION, FIRST_TERM, TABLES } from '../../check/reasons.js';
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
/** From this many negatives on, a grid of counts is faster than bitsets. A grid needs fewer bins, as it has their cube. */
const NEGATIVES_FOR_GRIDS = 16_384;
const BINS_FOR_GRIDS = 32;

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
  const bins = negatives.length >= NEGATIVES_FOR_GRIDS ? BINS_FOR_GRIDS : MOST_CUTS + 1;
  const cuts: number[][] = [];
  const strengths: number[] = [];
  for (const term of new Terms(space).all) {
    const [ofNegatives, ofPositives] = samples.map((sample) => sample.valuesOf(term, term.feature.values).sort());
    cuts.push([...new Set(cutsAmong(ofPositives, bins, finerAtEnds))]);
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
export function linesOfClauses(size: number, { order, cuts, negatives }: TableChoice): Line[] {
  const hasGrids = negatives.length >= NEGATIVES_FOR_GRIDS && (size === 2 || size === 3);
  const kind = hasGrids ? FIRST_TERM : FIRST_CONDITION;
  const lines = (hasGrids ? cuts : order).map((_, i) => ({ size, at: stepTo('', { kind }, i), reasons: TABLES }));
  return [{ size, at: '', reasons: kind + ELSEWHERE.repeat(lines.length) }, ...lines];
}

/** What the clauses have in common that the first step of a line leads to. Undefined if it is another kind of step. */
export function clausesInWords({ space }: Problem, step: string, tables: TableChoice | undefined): string | undefined {
  const [kind, part] = step.split(':');
  if (!tables || (kind !== FIRST_CONDITION && kind !== FIRST_TERM)) return undefined;
  const nameAt = (term: number): string => nameOf(nameOfTerm(new Terms(space as unknown as Space).all[term]));
  if (kind === FIRST_TERM) return nameAt(Number(part));
  const literal = tables.order[Number(part)];
  return `${nameAt(literal >> 1)} ${literal % 2 === 0 ? '>=' : '<='} ??`;
}
