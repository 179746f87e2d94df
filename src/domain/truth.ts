import type { Interval } from './interval.js';

/** The three intervals of Booleans, as numbers that fit in a Uint8Array. */
export const FALSE = 0;
export const TRUE = 1;
export const UNDECIDED = 2;
export type Truth = typeof FALSE | typeof TRUE | typeof UNDECIDED;

export function truthOf({ lo, hi }: Interval<boolean>): Truth {
  if (lo === true) return TRUE;
  return hi === false ? FALSE : UNDECIDED;
}

/** An undecided condition covers both branches. */
export function ite(condition: Truth, yes: Truth, no: Truth): Truth {
  if (condition === UNDECIDED) return yes === no ? yes : UNDECIDED;
  return condition === TRUE ? yes : no;
}
