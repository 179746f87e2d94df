// Some kinds of sketch take a thousand times as long as others, and the grammar keeps each kind together. So a large size is
// cut into subtrees, which are searched in a shuffled order. The pace so far then tells the time that is left.
import { Random } from '../base/random.js';
import { sketchAt, type Built, type Place } from '../language/places.js';
import { isInShare } from '../language/shard.js';
import type { Space } from '../language/space.js';
import type { SketchDive } from './dive.js';

type Path = readonly number[];

/** The grammar is first cut at the depth where it has about this many branches. */
const BRANCHES = 512;
/** Any part is then cut further that seems to hold more than this share of the sketches. */
const LARGEST_SHARE = 1 / 1000;
/** With fewer sketches or more subtrees than this, the size is searched in the order of the grammar. */
const FEWEST_SKETCHES = 2000;
const MOST_SUBTREES = 30_000;

/** Roughly how many sketches lie below a place, judged by the middle child at each step. */
function sketchesBelow(space: Space, { size, path }: Place): number {
  const { children } = sketchAt(space, { size, path });
  return children ? children * sketchesBelow(space, { size, path: [...path, children >> 1] }) : 1;
}

function shuffled(paths: Path[], random: Random): Path[] {
  for (let i = paths.length - 1; i > 0; i--) {
    const other = random.below(i + 1);
    const path = paths[i];
    paths[i] = paths[other];
    paths[other] = path;
  }
  return paths;
}

/** The paths of the subtrees that together hold all the sketches of a size that the search would visit. */
export function subtreesOf(dive: SketchDive, size: number): Path[] | undefined {
  const { space, limits } = dive.context;

  function cut(roots: readonly Path[], isSmall: (place: Place, built: Built) => boolean): Path[] | undefined {
    const parts: Path[] = [];
    function gather(path: Path): void {
      const place = { size, path };
      const built = sketchAt(space, place);
      const { sketch, children } = built;
      dive.focus(place);
      if (parts.length > MOST_SUBTREES || dive.isRedundant(sketch)) return;
      if (children === undefined || (children > 0 && isSmall(place, built))) parts.push(path);
      else
        for (let choice = 0; choice < children; choice++)
          if (isInShare(limits.shard, place, built, choice)) gather([...path, choice]);
    }
    for (const root of roots) gather(root);
    return parts.length > MOST_SUBTREES ? undefined : parts;
  }

  const branches = cut([[]], (_, built) => built.branches >= BRANCHES) ?? [];
  const sketches = branches.reduce((sum, path) => sum + sketchesBelow(space, { size, path }), 0);
  if (sketches < FEWEST_SKETCHES) return undefined;
  const subtrees = cut(branches, (place) => sketchesBelow(space, place) <= LARGEST_SHARE * sketches);
  return shuffled(subtrees ?? branches, new Random(size));
}
