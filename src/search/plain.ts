import { setImmediate } from 'node:timers/promises';
import { sketchAt } from '../language/places.js';
import { isInShare } from '../language/shard.js';
import { decide, nothingDecided, scoreBounds } from '../objective/tally.js';
import { branch, wholeSketch } from './branch.js';
import { decode, encode, type Node, type NodeRecord } from './messages.js';
import { budget } from './setup.js';
import type { SearchState } from './state.js';
import { TICK_MILLISECONDS, type Watcher } from './supervision.js';
import { widestTie } from './ties.js';
import { contextFor } from './worker.js';

/** The paper's algorithm: one thread, one node at a time, and the whole data set for every node. */
export async function searchPlainly(state: SearchState, watcher: Watcher): Promise<void> {
  const { problem, space, pruner, frontier } = state;
  const { labels } = problem.data;
  const everything = nothingDecided(labels);

  const boundOf = (sketch: unknown): number =>
    scoreBounds(pruner.score, decide(everything, space.interpret(sketch, undefined, everything.undecided), labels))[1];

  function expand({ size, bound, record }: Node): void {
    const { path, parts } = decode<NodeRecord>(record);
    pruner.focus({ size, path });
    if (!pruner.wantsBound(bound)) return;
    const push = (childBound: number, child: NodeRecord): void =>
      frontier.push({ size, bound: Math.min(bound, childBound), record: encode(child) });

    const built = sketchAt(space, { size, path });
    const { sketch, children } = built;
    if (children === undefined) {
      if (!isInShare(problem.limits.shard, { size, path }, built)) return;
      for (const open of branch(problem, sketch, parts ?? wholeSketch(space, sketch), everything, pruner)) {
        push(open.bound, { path, parts: open.split });
      }
      return;
    }
    for (let choice = children - 1; choice >= 0; choice--) {
      if (!isInShare(problem.limits.shard, { size, path }, built, choice)) continue;
      const child = { size, path: [...path, choice] };
      pruner.nodes++;
      push(problem.objective.outputs ? bound : boundOf(sketchAt(space, child).sketch), { path: child.path });
    }
  }

  frontier.room = budget(problem, { ...state.settings, threads: 0 }).room;
  watcher.report();
  for (let nextPause = 0; frontier.length > 0 && !watcher.signal.aborted;) {
    const { best } = state;
    expand(frontier.pop());
    if (state.best !== best) watcher.report();
    if (performance.now() >= nextPause) {
      await setImmediate();
      watcher.report();
      nextPause = performance.now() + TICK_MILLISECONDS;
    }
  }
  state.ended = frontier.length === 0;
  if (!state.ended || !state.isProved || problem.limits.ties !== 'margin') return;
  const context = contextFor(problem, {
    ...problem,
    signals: new Int32Array(2),
    switches: { without: state.settings.without },
  });
  state.tidied.set(state.best, widestTie(context, state.best));
}
