import type { Clock } from '../recording.js';

/** A point event has no stop. */
export interface Event {
  readonly start: number;
  readonly stop?: number;
  readonly behaviour: string | undefined;
  readonly subject: string;
  readonly observation: string;
  readonly media: string;
  /** The name of its trajectory, if the file has the --id column. */
  readonly trajectory: string | undefined;
  /** The frame rates that the file gives for its videos. */
  readonly rates: readonly number[];
  readonly place: string;
  /** What is wrong with it. That matters only if it is chosen. */
  readonly fault?: string;
}

export interface Events {
  readonly file: string;
  readonly kind: Clock['kind'];
  readonly events: readonly Event[];
}

// These match the keys of the columns that hold a start and a stop.
const UNIT = '(time|frame|s|sec|secs|seconds)*';
export const START = new RegExp(`^(start|begin|onset|from)${UNIT}$`);
export const STOP = new RegExp(`^(stop|end|offset|to)${UNIT}$`);
