// Format 1 held the kernels' own boxes, and the passes of the bounds on families. Format 2 names sets of programs alone.
import { decode, encode, type Node, type NodeRecord } from '../../search/messages.js';

/** Each literal is followed by its range, in steps that the kernel counted. */
interface FamilyOfFormat1 {
  readonly chosen?: readonly number[][];
  readonly candidates?: readonly number[][];
}

function withWholeRanges(family: FamilyOfFormat1): FamilyOfFormat1 {
  const { chosen, candidates } = family;
  if (!chosen || !candidates) return family;
  const literalIn = ([literal]: number[]): number[] => [literal];
  return { ...family, chosen: chosen.map(literalIn), candidates: candidates.map(literalIn) };
}

interface RecordOfFormat1 extends NodeRecord {
  /** With a `cutOff`, it looks only for higher scores, and the bounds of the later passes hold only once it has ended. */
  readonly pass?: { readonly family?: FamilyOfFormat1; readonly cutOff?: number | null; readonly share: number };
}

/**
 * The open nodes in the form of format 2. What no node holds stays finished. A sketch whose constants were being searched
 * is reopened, and so is a size that had not reached its last pass.
 */
export function migratedNodes(nodes: Iterable<Node>): Node[] {
  const kept: Node[] = [];
  const reopened = new Map<string, Node>();
  function reopen({ size, bound }: Node, path: readonly number[]): void {
    const key = `${size} ${path}`;
    const highest = Math.max(bound, reopened.get(key)?.bound ?? -Infinity);
    reopened.set(key, { size, bound: highest, record: encode({ path }) });
  }
  const lastPasses: Node[] = [];
  for (const node of nodes) {
    const { path, box, parts, pass } = decode<RecordOfFormat1>(node.record);
    if (box || parts) reopen(node, path);
    else if (!pass) kept.push(node);
    else if (!pass.family || typeof pass.cutOff === 'number') reopen(node, []);
    else
      lastPasses.push({ ...node, record: encode({ path, family: withWholeRanges(pass.family), share: pass.share }) });
  }
  for (const node of lastPasses) {
    if (reopened.has(`${node.size} `)) reopen(node, []);
    else kept.push(node);
  }
  return [...kept, ...reopened.values()];
}
