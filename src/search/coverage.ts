import { Random } from '../base/random.js';
import { sketchAt } from '../language/places.js';
import type { Space } from '../language/space.js';
import { decode, isWholeSize, type NodeRecord } from './messages.js';
import type { SearchState } from './state.js';

const PROBES = 400;
/** Reading more nodes than this would hold up a stop. */
const MOST_NODES = 100_000;

/**
 * The share of the sketches of one size that no open node holds, by Knuth's method: follow random paths through the
 * grammar, and weigh each by the product of its choices' counts.
 */
function shareOfSketches(
  space: Space,
  size: number,
  records: readonly NodeRecord[],
  deadline: number,
): number | undefined {
  const firstOpenChild = new Map(records.map(({ path, from = 0 }) => [path.join(), from]));
  const random = new Random(1);
  let finished = 0;
  let all = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const path: number[] = [];
    let weight = 1;
    let open = false;
    while (weight > 0) {
      if (performance.now() > deadline) return undefined;
      const { children } = sketchAt(space, { size, path });
      const choice = random.below(children ?? 0);
      open ||= choice >= (firstOpenChild.get(path.join()) ?? Infinity);
      if (children === undefined) break;
      weight *= children;
      path.push(choice);
    }
    all += weight;
    if (!open) finished += weight;
  }
  return all > 0 ? finished / all : undefined;
}

/**
 * Roughly what share of one size is finished. Undefined for a shard, if the frontier is too large to look at, or if the
 * grammar is so deep that the `deadline` comes first, by `performance.now()`.
 */
export function shareSearched(
  { space, frontier, out, problem }: SearchState,
  size: number,
  deadline = Infinity,
): number | undefined {
  if (frontier.length > MOST_NODES || problem.limits.shard) return undefined;
  const withWorkers = [...out].flat().filter((node) => node.size === size);
  const encoded = [...frontier.records(size), ...withWorkers.map(({ record }) => record)];
  const records = encoded.map((record) => decode<NodeRecord>(record));
  if (records.some(isWholeSize)) return 0;
  if (!records.some(({ share }) => share !== undefined)) return shareOfSketches(space, size, records, deadline);
  const left = records.reduce((sum, { share = 0 }) => sum + share, 0);
  return Math.max(0, 1 - left);
}
