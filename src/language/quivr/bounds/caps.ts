// A query matches a trajectory only if each of its predicates holds of some span, and so only if some value passes. So the
// true positives that the incumbent calls for cap each threshold.
import { firstWhere } from '../../../base/bisect.js';
import type { Bound } from '../../bound.js';
import type { Training } from '../../space.js';
import type { Levels } from '../kernel/levels.js';
import type { Predicate } from '../query.js';
import { eachTested } from '../tested.js';

export const CAPS: Bound = { name: 'caps', appliesTo: 'the thresholds of any query' };

/** For each number of true positives, the strictest level of a predicate's threshold that allows them, in any query. */
export function capsOf(predicate: Predicate, levels: Levels, data: Training): Int32Array {
  const caps = [levels.last];
  data.labels.forEach((label, trajectory) => {
    if (label === 0) return;
    let greatest = -Infinity;
    eachTested(predicate, data, trajectory, (value) => {
      greatest = Math.max(greatest, value);
    });
    const tooStrict = firstWhere(levels.last + 1, (level) => levels.threshold(level) > greatest);
    // Where levels are not exact, the value may also pass thresholds on the way to the one that is too strict.
    caps.push(levels.exact ? tooStrict - 1 : tooStrict);
  });
  return Int32Array.from(caps).sort().reverse();
}
