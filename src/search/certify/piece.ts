import type { Line } from '../../check/checker.js';
import { NO_STALL, type Stall } from '../../language/space.js';

/** What the splits above a part have shown. */
export interface Course {
  readonly stall: Stall;
  /** For each constant, how many examples its next split is expected to decide. */
  readonly effects: readonly number[];
}

export const NEW_COURSE: Course = { stall: NO_STALL, effects: [] };

/** A part that still needs its reasons. */
export interface Piece extends Pick<Line, 'size' | 'at'> {
  readonly course?: Course;
}

export interface Proved {
  readonly lines: readonly Line[];
  /** The last should be taken first. */
  readonly left: readonly Piece[];
}
