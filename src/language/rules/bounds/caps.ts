// With some false positives, beating the incumbent takes some number of true ones. A clause holds of no frame that one of
// its conditions fails, so each condition alone must pass that many positives. That caps its threshold.
import { firstWhere } from '../../../base/bisect.js';
import type { Bound } from '../../bound.js';

export const CAPS: Bound = { name: 'caps', appliesTo: 'the thresholds of a rule of one clause' };

/** The strictest level, from `loose` to `strict`, that passes the positives that are needed, or `loose` if none does. */
export function capOf(loose: number, strict: number, needed: number, positivesAt: (level: number) => number): number {
  return loose + firstWhere(strict - loose, (i) => positivesAt(loose + i + 1) < needed);
}
