import type { Shard, Space } from '../language/language.js';
import { sketchAt, type Built } from './branch.js';
import { LAST_PATH, type Place } from './incumbents.js';

/**
 * The tree of sketches is dealt out at the depth where it has about this many branches for each shard, and above that
 * depth, sketch by sketch. Which shard gets what depends on the grammar alone, so shards need not talk to agree on it.
 * Results of different versions are merged on the strength of this, so any change needs a new result format.
 */
const BRANCHES_FOR_EACH_SHARD = 256;

/** Siblings go to the shards in turn, since those that share a good feature are the slow ones. */
function isDealtTo({ index, count }: Shard, { size, path }: Place): boolean {
  let hash = size;
  for (const choice of path.slice(0, -1)) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + choice + 1;
    hash = Math.imul(hash ^ (hash >>> 13), 0x297a2d39);
  }
  return ((hash >>> 8) + (path.at(-1) ?? size)) % count === index - 1;
}

/** Whether a shard goes on to a child of a sketch that it has come to, or without `choice`, searches a whole sketch. */
export function isInShare(
  shard: Shard | undefined,
  place: Place,
  { branches, children }: Built,
  choice?: number,
): boolean {
  if (!shard) return true;
  const enough = BRANCHES_FOR_EACH_SHARD * shard.count;
  if (branches >= enough) return true;
  if (choice === undefined) return isDealtTo(shard, place);
  return branches * children! < enough || isDealtTo(shard, { size: place.size, path: [...place.path, choice] });
}

export function isOwn(shard: Shard | undefined, space: Space, { size, path }: Place): boolean {
  if (path[0] === LAST_PATH[0]) return false;
  return [...path, undefined].every((choice, depth) => {
    const place = { size, path: path.slice(0, depth) };
    return !shard || isInShare(shard, place, sketchAt(space, place), choice);
  });
}
