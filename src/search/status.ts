// What a search tells of itself, while it runs and when it has ended.

export interface Progress {
  seconds: number;
  score: number;
  upperBound: number;
  nodes: number;
  /** How many nodes are open. */
  frontier: number;
  /** Present when the best program has changed. */
  program?: string;
}

export type Moment = [seconds: number, score: number, upperBound: number];

export type StopReason = 'time-limit' | 'memory-limit' | 'interrupted';
/** How a search ended. */
export type Status = 'optimal' | 'within-epsilon' | 'resolution-limit' | StopReason;

/** From the ending that proves least to the one that proves most. */
export const STATUSES: readonly Status[] = [
  'interrupted',
  'memory-limit',
  'time-limit',
  'resolution-limit',
  'within-epsilon',
  'optimal',
];
