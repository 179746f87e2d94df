// A rule has at least the false positives that it has among any of the negatives. So families are bounded on those alone
// that look most like positives. A poor choice of them would slow the search, and could not change its result.
import type { Term } from '../conditions.js';
import { fillAll } from '../fill.js';
import { SortedTerm } from '../sorted-term.js';
import { NEGATIVES, POSITIVES, type Tables } from '../tables.js';
import type { BinTables } from './bins.js';

/** The likeness is judged by one term of each of this many features, each cut into this many stretches. */
const MOST_FEATURES = 32;
const STRETCHES = 16;
/** The negatives are ordered by tiers of likeness, so that a count passes its limit early. A tier keeps the order of time. */
const TIERS = 4;
/** The tiers' edges are taken from about this many negatives. */
const SAMPLE = 20_000;

/** For each of a few levels from the strictest to the loosest, how many negatives and positives pass. */
function passingCounts(term: SortedTerm): number[][] {
  return Array.from({ length: STRETCHES + 1 }, (_, i) => {
    const level = Math.round((1 - i / STRETCHES) * (term.levels - 1));
    return [term.passing(NEGATIVES, level), term.passing(POSITIVES, level)];
  });
}

/** Of each feature, the term that parts the labels best. */
function tellingTerms(memory: ArrayBufferLike, tables: Tables, terms: readonly Term[]): SortedTerm[] {
  const negatives = tables.sides[NEGATIVES].rows;
  const positives = tables.sides[POSITIVES].rows;
  const best = new Map<Term['feature'], { term: SortedTerm; gap: number }>();
  terms.forEach(({ feature }, t) => {
    const term = new SortedTerm(memory, tables, t, 1);
    const gaps = passingCounts(term).map((counts) => counts[POSITIVES] / positives - counts[NEGATIVES] / negatives);
    const gap = Math.max(...gaps.map(Math.abs));
    if (!(gap <= (best.get(feature)?.gap ?? -1))) best.set(feature, { term, gap });
  });
  const ranked = [...best.values()].sort((a, b) => b.gap - a.gap);
  return ranked.slice(0, MOST_FEATURES).map(({ term }) => term);
}

/** For each negative, its log odds of being a positive by naive Bayes, up to a constant. */
function likenessOf(terms: readonly SortedTerm[], negatives: number): Float64Array {
  const likeness = new Float64Array(negatives);
  for (const term of terms) {
    const counts = passingCounts(term);
    for (let i = 1; i < counts.length; i++) {
      const rows = term.rowsBetween(NEGATIVES, counts[i - 1][NEGATIVES], counts[i][NEGATIVES]);
      const logOdds = Math.log((1 + counts[i][POSITIVES] - counts[i - 1][POSITIVES]) / (1 + rows.length));
      for (let k = 0; k < rows.length; k++) likeness[rows[k]] += logOdds;
    }
  }
  return likeness;
}

/** The least likeness in each tier. The last tier takes any negative, as far as there is room. */
function tierEdges(likeness: Float64Array, hard: number): number[] {
  const stride = Math.ceil(likeness.length / SAMPLE);
  const sample = Float64Array.from({ length: Math.ceil(likeness.length / stride) }, (_, i) => likeness[i * stride]);
  sample.sort().reverse();
  const edges = Array.from({ length: TIERS }, (_, tier) => {
    const rows = hard / 2 ** (TIERS - 1 - tier);
    return sample[Math.min(sample.length - 1, Math.floor(rows / stride))];
  });
  return [...edges, -Infinity];
}

/** Gives each hard negative its row. The tables of all terms must have been filled. */
export function chooseHardNegatives(
  memory: ArrayBufferLike,
  tables: Tables,
  bins: BinTables,
  terms: readonly Term[],
): void {
  for (const { all, rows } of bins.sides) fillAll(memory, all, rows);
  const negatives = tables.sides[NEGATIVES].rows;
  if (negatives === 0) return;
  const hard = bins.sides[NEGATIVES].rows;
  const likeness = likenessOf(tellingTerms(memory, tables, terms), negatives);
  const hardRows = new Int32Array(memory, bins.hardRows, negatives).fill(-1);
  let next = 0;
  for (const least of tierEdges(likeness, hard)) {
    for (let row = 0; row < negatives && next < hard; row++) {
      if (hardRows[row] >= 0 || likeness[row] < least) continue;
      hardRows[row] = next;
      next++;
    }
  }
}
