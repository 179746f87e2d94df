import type { Folds } from '../data/folds.js';

/** The options that `auto` has chosen, which give the same search without it. */
export interface AutoOptions {
  language?: string;
  poseFeatures?: 'basic' | 'full';
  classes?: string[];
  features?: string[];
  windows?: (number | string)[];
  statistics?: string[];
  causal?: boolean;
  parts?: number;
  maxClauses?: number;
  maxConditions?: number;
  sketch?: string;
  ties?: 'first' | 'margin';
  maxLines?: number;
  smooth?: number | string;
  /** Present if it has made a scorecard's sample smaller. */
  timeLimit?: number;
}

/** What `auto` has tried and chosen. */
export interface AutoChoice {
  /** From the smallest up. The score is that of quick searches on held-out folds, or null if the time would not do. */
  tried: { language: string; programs: string; parts?: number; score: number | null; chosen: boolean }[];
  folds: number;
  splitBy: Folds['splitBy'];
  /** How many terms the quick searches had, and how many frames or trajectories. */
  terms: number;
  examples: number;
  options: AutoOptions;
  /** Set if a wider space was worth proving, and would not fit the time. */
  lacksTime?: boolean;
}
