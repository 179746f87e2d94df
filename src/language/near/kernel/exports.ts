import type { Machine } from '../../machine.js';

/** The functions in `../assembly`, where each is described. Addresses are byte offsets into the shared memory. */
interface Exports {
  multiplyColumns(out: number, a: number, b: number, bytes: number): void;
  countRows(terms: number, termCount: number, from: number, to: number, limit: number, out: number): void;
  gatherRows(
    terms: number,
    termCount: number,
    from: number,
    to: number,
    moves: number,
    moveCount: number,
    at: number,
  ): number;
  sweepRows(fan: number, termCount: number, from: number, to: number, side: number, bins: number, work: number): void;
  fillDivisors(ranges: number, gains: number, isGainNegative: boolean, from: number, to: number, table: number): void;
  dropDivisors(table: number, frames: number): void;
  followTerm(ranges: number, gains: number, table: number, rows: number, values: number, ...rest: number[]): void;
  divideByPivot(lows: number, pivotLows: number, bytes: number, centre: number, signs: number): void;
  addTerm(ends: number, count: number, middle: number, radius: number, isFirst: boolean, sums: number): void;
  countSums(sums: number, signs: number, count: number, tolerance: number, ...windowAndBins: number[]): void;
  resetGates(gates: number, end: number): void;
  runGates(gates: number, end: number, from: number, to: number, labels: number, counts: number): void;
}

export type NearMachine = Machine<Exports>;
