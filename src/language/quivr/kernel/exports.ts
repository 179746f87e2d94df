import type { Machine } from '../../machine.js';

/** The functions in `../assembly`, where each is described. */
export type QuivrMachine = Machine<{
  matchBlocks(query: number, blocks: number, end: number, limit: number, work: number, out: number): number;
  mayBeWanted(search: number, automaton: number): number;
}>;
