import { nextUp } from '../../../domain/float.js';
import { FIRST_RANK, type Bins } from '../../../thresholds/ranks.js';

/**
 * The thresholds that the kernel can test for one predicate. Level 0 passes every value, each level is stricter than
 * the one before, and the last passes none.
 */
export interface Levels {
  readonly last: number;
  /** Whether every real threshold acts like one of the levels. If not, more lie between each two. */
  readonly exact: boolean;
  /** What the kernel takes for level 0. It takes one more for each level. */
  readonly base: number;
  /** The greatest threshold that acts like a level. */
  threshold(level: number): number;
  /** The least one, or for level 0 the same as the greatest. */
  from(level: number): number;
}

export function binLevels({ shape: [count, exact], least, greatest }: Bins, sign: number): Levels {
  const lowest = (i: number): number => (sign > 0 ? least[i] : -greatest[count - 1 - i]);
  const above = (i: number): number => nextUp(sign > 0 ? greatest[i] : -least[count - 1 - i]);
  const threshold = (level: number): number => (level < count ? lowest(level) : above(count - 1));
  return {
    last: count,
    exact: exact === 1,
    base: sign > 0 ? FIRST_RANK - 1 : ~(FIRST_RANK + count - 1) - 1,
    threshold,
    from: (level) => (level > 0 ? above(level - 1) : threshold(0)),
  };
}

export function durationLevels(longest: number, sign: number): Levels {
  const base = sign > 0 ? 0 : -longest;
  const threshold = (level: number): number => base + level;
  return { last: longest + 1, exact: true, base, threshold, from: threshold };
}
