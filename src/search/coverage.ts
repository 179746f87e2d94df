import { Random } from '../base/random.js';
import { sketchAt } from './branch.js';
import { decode, type NodeRecord } from './messages.js';
import type { SearchState } from './state.js';

const PROBES = 1000;
/** Reading more nodes than this would hold up a stop. */
const MOST_NODES = 100_000;

/**
 * Roughly what share of the sketches of one size is finished, by Knuth's method: follow random paths through the
 * grammar, and weigh each by the product of its choices' counts. Undefined for a shard, or if the frontier is too large to look at.
 */
export function shareSearched({ space, frontier, problem }: SearchState, size: number): number | undefined {
  if (frontier.length > MOST_NODES || problem.limits.shard) return undefined;
  const firstOpenChild = new Map<string, number>();
  for (const record of frontier.records(size)) {
    const { path, from = 0 } = decode<NodeRecord>(record);
    firstOpenChild.set(path.join(), from);
  }
  const random = new Random(1);
  let finished = 0;
  let all = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const path: number[] = [];
    let weight = 1;
    let open = false;
    while (weight > 0) {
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
