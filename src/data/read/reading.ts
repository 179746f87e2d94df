import { heldBefore, MEGABYTE, tooLarge } from '../../base/memory.js';

/** Data that takes less than this is never the reason why a memory limit cannot be kept. */
const NEGLIGIBLE_BYTES = MEGABYTE;

/** What holds for all the files of one data set while they are read. */
export interface Reading {
  /** Columns that the user has named. They help to find the header. */
  readonly named: readonly string[];
  /** The name that each of the data's own names stands for. */
  readonly renames?: ReadonlyMap<string, string>;
  /** Set if several data sets are made from the same columns, so that none of them may be freed. */
  readonly keepsColumns?: boolean;
  readonly decimal?: string;
  readonly sheet?: string;
  /** Whether the likelihoods of tracked points are needed as a feature. */
  readonly keepsLikelihoods?: boolean;
  /** In bytes, for the whole process. */
  readonly memoryLimit: number;
  /** Gets what the user should know of how a file was read. */
  readonly notes: string[];
}

/** Refuses to go on unless this many more bytes fit in memory. Call it before allocating what a file asks for. */
export function checkRoom({ memoryLimit }: Reading, bytes: number, what: string, advice = 'use less data'): void {
  if (bytes < NEGLIGIBLE_BYTES) return;
  const needed = bytes + heldBefore(bytes, memoryLimit);
  if (!(needed <= memoryLimit)) throw tooLarge(`Reading ${what}`, needed, memoryLimit, advice);
}

/** The most characters in one line. Parsing a line takes many times its length. */
export function longestLine({ memoryLimit }: Reading): number {
  return Math.floor(Math.max(MEGABYTE, Math.min(64 * MEGABYTE, memoryLimit / 192)));
}
