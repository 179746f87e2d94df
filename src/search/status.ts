// What a search tells of itself, while it runs and when it has ended.

export interface Progress {
  seconds: number;
  score: number;
  upperBound: number;
  nodes: number;
  /** How many nodes are open. */
  frontier: number;
  /** Whether the search is still filling its tables. */
  phase?: 'preparing' | 'searching';
  /** Roughly what share of the phase is done, or null while that cannot be told. */
  shareDone?: number | null;
  /** The estimated time to the proof, or null while there is no estimate. */
  secondsLeft?: number | null;
  /** Present when the best program has changed. */
  program?: string;
}

export type Moment = [seconds: number, score: number, upperBound: number];

export type StopReason = 'time-limit' | 'memory-limit' | 'interrupted';
/** How a search ended. */
export type Status = 'optimal' | 'within-epsilon' | 'resolution-limit' | 'partly-proved' | StopReason;

/** From the ending that proves least to the one that proves most. */
export const STATUSES: readonly Status[] = [
  'interrupted',
  'memory-limit',
  'time-limit',
  'partly-proved',
  'resolution-limit',
  'within-epsilon',
  'optimal',
];
