// A literal is a condition without its threshold: a term with a sign, or a flag. A sketch of one clause is a set of them.
import { firstWhere } from '../../../base/bisect.js';
import { Choices } from '../../choices.js';
import type { Sketch } from '../../defined/definition.js';
import type { Space as Grammatical } from '../../space.js';
import { bitsetAt, directionOf, edgesAt, type BinTables } from '../bounds/bins/tables.js';
import { conditionsOf, isFlag, type Space } from '../conditions.js';
import { NEGATIVES, POSITIVES } from '../kernel/tables.js';
import { Terms } from '../terms.js';

export interface Literal {
  /** Its place in the order of the grammar. */
  readonly number: number;
  /** The number of its term and sign. A flag shares it with a threshold on that flag. */
  readonly direction: number;
  readonly isFlag: boolean;
  /** The choices in the grammar that make it, and how many options each of them had. */
  readonly path: readonly number[];
  readonly options: readonly number[];
  readonly bins: number;
  /** The first level of each bin, and then the number of levels. */
  readonly edges: Int32Array;
  /** For each bin, how many positives pass its loosest level. */
  readonly positives: Int32Array;
  /** For each side, the address of the bitset of its first bin. */
  readonly bitsets: readonly number[];
}

/** All literals, in the order of the grammar. The bins must have been filled. */
export function literalsOf(space: Space, bins: BinTables, memory: ArrayBufferLike): Literal[] {
  const terms = new Terms(space);
  const literals: Literal[] = [];

  function add(sketch: Sketch, path: readonly number[], options: readonly number[]): void {
    const [condition] = conditionsOf(sketch.root);
    const { term, sign } = condition;
    const direction = directionOf(terms.numberOf(term), sign);
    const [count] = new Int32Array(memory, edgesAt(bins, direction), 1);
    const edges = new Int32Array(memory, edgesAt(bins, direction) + 4, count + 1);
    const positives = new Int32Array(memory, edges.byteOffset + edges.byteLength, count).slice();
    const bitsets = [NEGATIVES, POSITIVES].map((side) => bitsetAt(bins, side, direction, 0));
    literals.push({
      number: literals.length,
      direction,
      isFlag: isFlag(condition),
      path,
      options,
      bins: count,
      edges,
      positives,
      bitsets,
    });
  }

  function walk(path: readonly number[], options: readonly number[]): void {
    const choices = new Choices(path);
    const sketch = (space as unknown as Grammatical<Sketch>).build(1, choices);
    const { open } = choices;
    if (open === undefined) return add(sketch, path, options);
    for (let choice = 0; choice < open; choice++) walk([...path, choice], [...options, open]);
  }

  walk([], []);
  return literals;
}

export const binOf = ({ bins, edges }: Literal, level: number): number =>
  firstWhere(bins, (bin) => edges[bin + 1] > level);

/**
 * The path of the sketch with these literals, which are in the order of the grammar. As long as an item of a list agrees
 * with the one before it, the grammar offers it only the options from that one's on. A single option is no choice.
 */
export function pathOf(literals: readonly Literal[]): number[] {
  const path: number[] = [];
  literals.forEach((literal, i) => {
    let previous: readonly number[] | undefined = literals[i - 1]?.path;
    literal.path.forEach((choice, depth) => {
      const least = previous?.[depth] ?? 0;
      if (literal.options[depth] - least > 1) path.push(choice - least);
      if (choice !== least) previous = undefined;
    });
  });
  return path;
}
