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
  resetGates(gates: number, end: number): void;
  runGates(gates: number, end: number, from: number, to: number, labels: number, counts: number): void;
}

export type NearMachine = Machine<Exports>;
