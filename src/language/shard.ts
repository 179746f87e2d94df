import { sketchAt, type Built, type Place } from './places.js';
import type { Programs, Shard } from './space.js';

/**
 * Sketches form a tree, with a level for each choice in the grammar. Whole subtrees are dealt out to the shards at the
 * depth where there are about this many for each shard. Sketches that are complete above that depth are dealt out one by
 * one. Which shard gets what depends on the grammar alone, so shards need not talk to agree on it. Bounds,
 * subtrees and families only decide how a shard searches its share.
 */
const BRANCHES_FOR_EACH_SHARD = 256;

/**
 * The version of that dealing. Shards that were dealt in different ways can leave sketches out between them, so `merge`
 * refuses a mixture. Raise it with any change to this file's dealing or to the order of a grammar's choices.
 */
export const DEALING = 1;

export const MOST_SHARDS = 100_000;

/** Siblings go to the shards in turn, since those that share a good feature are the slow ones. */
function isDealtTo({ index, count }: Shard, { size, path }: Place): boolean {
  let hash = size;
  for (const choice of path.slice(0, -1)) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + choice + 1;
    hash = Math.imul(hash ^ (hash >>> 13), 0x297a2d39);
  }
  return ((hash >>> 8) + (path.at(-1) ?? size)) % count === index - 1;
}

/**
 * Asked of a sketch that the shard has reached. With `choice`, says whether the shard goes on to that child. Without
 * it, says whether the shard searches this complete sketch.
 */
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

/** Whether the shard would reach the sketch at this place, and search it. */
export function isInShardShare(shard: Shard | undefined, space: Programs, { size, path }: Place): boolean {
  if (!path.every(Number.isFinite)) return false;
  return [...path, undefined].every((choice, depth) => {
    const place = { size, path: path.slice(0, depth) };
    return !shard || isInShare(shard, place, sketchAt(space, place), choice);
  });
}
