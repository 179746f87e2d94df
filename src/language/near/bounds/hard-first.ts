// A bound that goes through the trajectories stops once it has met too many errors. A poor program is mostly true or mostly
// false, so its errors come soonest if the trajectories with many positives and those with many negatives take turns.
import { getOrCreate } from '../../../base/objects.js';
import { negativesIn, positivesIn } from '../../../objective/objective.js';
import type { Training } from '../../space.js';

export interface Trajectory {
  readonly number: number;
  readonly positives: number;
}

/** So many of the positives' trajectories come for each of the others. Those have negatives too. */
const RICH_FOR_EACH_POOR = 2;

const orders = new WeakMap<Training, readonly Trajectory[]>();

function orderOf({ starts, labels }: Training): Trajectory[] {
  const all = Array.from({ length: starts.length - 1 }, (_, number) => {
    const own = labels.subarray(starts[number], starts[number + 1]);
    const positives = positivesIn(own);
    return { number, positives, richness: (positives - negativesIn(own) / labels.length) / Math.max(1, own.length) };
  });
  all.sort((a, b) => b.richness - a.richness);
  const order: Trajectory[] = [];
  for (let rich = 0, poor = all.length - 1; rich <= poor;) {
    const takesPoor = order.length % (RICH_FOR_EACH_POOR + 1) === RICH_FOR_EACH_POOR;
    order.push(all[takesPoor ? poor : rich]);
    if (takesPoor) poor--;
    else rich++;
  }
  return order;
}

export const hardFirst = (data: Training): readonly Trajectory[] => getOrCreate(orders, data, () => orderOf(data));
