// Some kinds of sketch take a thousand times as long as others, and the grammar keeps each kind together. So a large size is
// cut into *twigs*, which are searched in a shuffled order. The pace so far then tells the time that is left.
import { Random } from '../base/random.js';
import type { Kernel } from '../language/kernel.js';
import { sketchAt } from './branch.js';
import type { Problem } from './problem.js';
import { isInShare } from './shard.js';

/** A twig is a subtree at the depth where the grammar has about this many branches, or a sketch that is complete sooner. */
const BRANCHES = 512;
/** With fewer or more than this, the size is searched in the order of the grammar. */
const FEWEST_TWIGS = 100;
const MOST_TWIGS = 30_000;

/** The paths of the twigs that together hold all the sketches of a size that the search would visit. */
export function twigsOf({ space, limits }: Problem, kernel: Kernel, size: number): (readonly number[])[] | undefined {
  const twigs: (readonly number[])[] = [];
  function gather(path: readonly number[]): void {
    const place = { size, path };
    const built = sketchAt(space, place);
    const { sketch, children, branches } = built;
    if (twigs.length > MOST_TWIGS || kernel.redundant(sketch)) return;
    if (children === undefined || (children > 0 && branches >= BRANCHES)) twigs.push(path);
    else
      for (let choice = 0; choice < children; choice++)
        if (isInShare(limits.shard, place, built, choice)) gather([...path, choice]);
  }
  gather([]);
  if (twigs.length < FEWEST_TWIGS || twigs.length > MOST_TWIGS) return undefined;
  const random = new Random(size);
  for (let i = twigs.length - 1; i > 0; i--) {
    const other = random.below(i + 1);
    const twig = twigs[i];
    twigs[i] = twigs[other];
    twigs[other] = twig;
  }
  return twigs;
}
