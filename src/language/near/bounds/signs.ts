// What the signs of the features alone say of a `map`.
import { bestCounts } from '../../../objective/groups.js';
import { UNLABELLED, type Score } from '../../../objective/objective.js';
import type { Bound } from '../../bound.js';
import type { Training } from '../../space.js';

export const SIGNS: Bound = { name: 'signs', appliesTo: 'every `map` of one product, as one family' };

/** With more groups than this, hardly any holds both classes, and their bound says nothing. */
const MOST_GROUPS = 4096;

/** For each feature, whether it is positive in every frame or negative in every frame. */
export function featuresOfOneSign({ features }: Training): boolean[] {
  return features.map(({ values }) => {
    const sign = Math.sign(values[0]);
    for (let frame = 0; frame < values.length; frame++) if (sign * values[frame] <= 0) return false;
    return true;
  });
}

/**
 * A `map` of one monomial, of any size, gives one prediction to frames whose features agree in their signs. So the whole
 * family scores no more than these counts, which the best choice among such groups of frames gives.
 */
export function countsForSigns({ features, labels }: Training, score: Score): { tp: number; fp: number } | undefined {
  const groupOf = new Uint16Array(labels.length);
  let count = 1;
  for (const { values } of features) {
    const parts = new Int32Array(3 * count).fill(-1);
    count = 0;
    for (let frame = 0; frame < labels.length; frame++) {
      if (labels[frame] === UNLABELLED) continue;
      const part = 3 * groupOf[frame] + Number(values[frame] >= 0) + Number(values[frame] > 0);
      if (parts[part] < 0) {
        parts[part] = count;
        count++;
      }
      groupOf[frame] = parts[part];
    }
    if (count > MOST_GROUPS) return undefined;
  }
  const groups = Array.from({ length: count }, () => ({ positives: 0, negatives: 0 }));
  for (let frame = 0; frame < labels.length; frame++) {
    if (labels[frame] === 1) groups[groupOf[frame]].positives++;
    else if (labels[frame] === 0) groups[groupOf[frame]].negatives++;
  }
  return bestCounts(groups, score);
}
