// The records of a NEAR circuit, as `../bounds/intervals/circuit.ts` writes them. Offsets are in bytes.

// A gate.
export const NEXT_GATE = 0;
/** The gate of the fold whose `acc` a polynomial reads. 0 in an `ite`. */
export const FOLD = 4;
export const CONDITION = 8;
export const YES = 12;
export const NO = 16;
/** The relative rounding error to allow for in an affine form, or 0 if the gate keeps none. */
export const ROUNDING = 20;
export const MAY_BE_TRUE = 32;
export const MAY_BE_FALSE = 48;
export const LO = 64;
export const HI = 80;
export const MAY_BE_POSITIVE = 96;
export const MAY_BE_ZERO = 112;
export const CENTRE = 128;
export const REMAINDER = 144;
export const WIDTH = 160;
export const TERMS: usize = 176;

// A term. Its constant lies between an inner end, nearer 0, and an outer end. It is never 0 itself.
export const NEXT_TERM = 0;
export const COLUMN = 4;
export const POWER = 8;
export const INNER = 16;
export const OUTER = 32;
export const MIDDLE = 48;
export const RADIUS = 64;
export const SLOPE = 80;
export const NEW_SLOPE = 96;
/** The gates of its indicators, up to a 0. */
export const INDICATORS: usize = 112;
