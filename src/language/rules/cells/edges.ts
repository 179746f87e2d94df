// Cuts the values of a term into 256 cells. A cell holds the values from its lower edge up to, but not including, its upper.
// Any edges are sound. A bound is loose by the positives in a cell, so good edges give each cell few of those.
import { nextUp } from '../../../domain/float.js';
import { countBelow, finerAtEnds } from '../../../thresholds/cuts.js';

export const CELLS = 256;
/** Coarser bounds use every second edge, or every fourth, and so on. The coarsest edges are chosen first. */
const STEPS = [16, 8, 4, 2, 1];

/** Whether a value is so frequent among the sorted ones that it would fill this many cells. */
function fills(sorted: Float64Array, value: number, cells: number): boolean {
  return sorted[countBelow(sorted, value) + Math.floor((cells * sorted.length) / CELLS)] === value;
}

/** The 257 edges, from a sorted sample of the positives. A value that many of them share gets a cell to itself: a *point*. */
export function edgesAmong(sorted: Float64Array): Float64Array {
  const edges = new Float64Array(CELLS + 1).fill(Infinity);
  edges[0] = -Infinity;
  for (const step of STEPS) {
    const isCoarsest = step === STEPS[0];
    for (let edge = step; edge < CELLS; edge += isCoarsest ? step : 2 * step) {
      const lower = edges[edge - step];
      const quantile = sorted[Math.floor(finerAtEnds(edge / CELLS) * sorted.length)] ?? 0;
      const wished = fills(sorted, lower, step) ? nextUp(lower) : quantile;
      edges[edge] = Math.min(edges[edge + step], Math.max(lower, wished));
    }
  }
  return edges;
}

/**
 * For each edge of a direction, the loosest edge whose rows surely pass every threshold below it. That is the edge itself,
 * unless a point lies just below. The only threshold in a point is its value, which the point's rows pass.
 */
export function passingEdges(edges: Float64Array, sign: number): Uint16Array {
  const passing = new Uint16Array(CELLS + 1);
  let firstEqual = 0;
  for (let edge = 1; edge <= CELLS; edge++) {
    const cell = sign > 0 ? edge - 1 : CELLS - edge;
    if (edges[cell] === edges[cell + 1]) {
      passing[edge] = passing[edge - 1];
      continue;
    }
    const isPoint = edges[cell] > -Infinity && edges[cell + 1] === nextUp(edges[cell]);
    passing[edge] = isPoint ? firstEqual : edge;
    firstEqual = edge;
  }
  return passing;
}
