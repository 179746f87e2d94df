// A worker's part of the search: it goes depth-first below the nodes of one batch, and hands back what is still open.
import { sketchAt, type Place } from '../language/places.js';
import { isInShare } from '../language/shard.js';
import { BatchClock, StepClock } from './batch-clock.js';
import { SketchDive, type WorkerContext } from './dive.js';
import { FamilySearch } from './family-dive.js';
import { decode, isWholeSize, type Batch, type Node, type NodeRecord, type Reply } from './messages.js';
import { tryNeighbours } from './proposals.js';
import { subtreesOf } from './subtrees.js';

/** Fills the structural holes of the sketch at a place in every way, from one child on, and searches each whole sketch. */
export function fillHoles(dive: SketchDive, place: Place, from = 0, expandsOnce = false): void {
  const { space, kernel, limits } = dive.context;
  dive.focus(place);
  if (!dive.wantsBound(dive.ceiling)) return;
  const built = sketchAt(space, place);
  const { sketch, children } = built;
  if (children === undefined && !isInShare(limits.shard, place, built)) return;
  if (dive.isRedundant(sketch)) return;
  if (children === undefined) return dive.searchSketch(sketch);
  const mayBeWanted = expandsOnce ? undefined : kernel?.screen?.(sketch, dive, place.path);
  for (let choice = from; choice < children; choice++) {
    if (!isInShare(limits.shard, place, built, choice)) continue;
    if (expandsOnce) dive.hold({ path: [...place.path, choice] });
    else if (dive.spent()) return dive.hold({ path: place.path, from: choice });
    else if (mayBeWanted?.(choice) ?? true) fillHoles(dive, { size: place.size, path: [...place.path, choice] });
    dive.count(1);
  }
}

/** Hands a whole size back in a form that is faster to search than its grammar, and says whether there is one. */
function reshape(dive: SketchDive, size: number): boolean {
  const { context } = dive;
  const families = context.kernel?.families;
  if (families) {
    new FamilySearch(dive, families, size).propose();
    dive.hold({ path: [], family: families.whole(size), share: 1 });
    return true;
  }
  const subtrees = context.kernel && subtreesOf(dive, size);
  for (const path of subtrees ?? []) dive.hold({ path, share: 1 / subtrees!.length });
  return subtrees !== undefined;
}

function explore(dive: SketchDive, { size, bound, record }: Node, { milliseconds }: Batch): void {
  const { space, kernel } = dive.context;
  const decoded = decode<NodeRecord>(record);
  const { path, from, parts, box, family, share = 0 } = decoded;
  dive.ceiling = bound;
  dive.focus({ size, path });
  if (!dive.wantsBound(bound)) return;
  if (family) return new FamilySearch(dive, kernel!.families!, size).search(family, share);
  // A breadth-first search goes sketch by sketch.
  const expandsOnce = milliseconds === 'expand-once';
  if (isWholeSize(decoded) && !expandsOnce && reshape(dive, size)) return;
  if (!parts && !box) return fillHoles(dive, { size, path }, from, expandsOnce);
  dive.sketch = sketchAt(space, { size, path }).sketch;
  if (parts) dive.refine(parts, bound);
  else dive.searchSketch(dive.sketch, box);
}

export function searchBatch(context: WorkerContext, batch: Batch): Reply {
  const began = performance.now();
  const { nodes, milliseconds, incumbents, around } = batch;
  const { kernel, space, signals, meters, audit } = context;
  const expandsOnce = milliseconds === 'expand-once';
  const dive = new SketchDive(context, batch, new BatchClock(expandsOnce ? Infinity : milliseconds, signals));
  const suspects = audit?.watch(dive) ?? [];
  let taken = 0;
  for (const node of nodes) {
    if (expandsOnce) dive.clock = new StepClock(1);
    if (dive.clock.isOver) break;
    if (around === undefined) explore(dive, node, batch);
    else tryNeighbours(dive, around, node, began + Number(milliseconds));
    taken++;
  }
  meters.onDrop = undefined;
  const isLargestSize = ({ size, record }: Node): boolean => size === space.maxSize && isWholeSize(decode(record));
  const hasCheapPasses = kernel?.families?.hasCheapPasses(space.maxSize) ?? false;
  return {
    taken,
    children: dive.children,
    incumbents: dive.incumbents.list.filter((incumbent) => !incumbents.includes(incumbent)),
    setAside: [...dive.setAside],
    givenUp: [...dive.givenUp],
    nodes: dive.nodes,
    busyMilliseconds: performance.now() - began,
    bounds: meters.read(),
    suspects,
    hasCheapPasses: hasCheapPasses && nodes.slice(0, taken).some(isLargestSize),
  };
}
