// A literal is a condition without its threshold: a term with a sign, or a flag. A sketch of one clause is a set of them.
import { firstWhere } from '../../../base/bisect.js';
import { Choices } from '../../choices.js';
import type { Sketch } from '../../defined/definition.js';
import type { Space as Grammatical } from '../../space.js';
import { binCount, tableFor, type BinTables } from '../cells/bins.js';
import { CELLS } from '../cells/edges.js';
import { directionOf, type Cells } from '../cells/tables.js';
import { conditionsOf, isFlag, type Space } from '../conditions.js';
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
  /** The loose edge of each bin, and then the last edge. Bins that hold no threshold are left out. */
  readonly edges: readonly number[];
  /** For each bin, how many positives pass its loose edge. */
  readonly positives: Int32Array;
  /** For each side and bin, the address of the table of the negatives that surely pass, or of the positives that may. */
  readonly tables: readonly Uint32Array[];
  /** −1 if its rows are those outside the tables, else 0. */
  readonly flip: number;
}

function binsOf(
  direction: number,
  cells: Cells,
  bins: BinTables,
): Pick<Literal, 'bins' | 'edges' | 'positives' | 'tables'> {
  const width = 2 ** bins.shift;
  const all = Array.from({ length: binCount(bins) }, (_, bin) => bin * width);
  const loosest = all.filter((loose) => cells.thresholdsIn({ direction, loose, strict: loose + width }));
  const surelyPassing = loosest.map((loose) => cells.passingEdge(direction, loose + width));
  return {
    bins: loosest.length,
    edges: [...loosest, CELLS],
    positives: Int32Array.from(loosest, (edge) => cells.positivesAt(direction, edge)),
    tables: [surelyPassing, loosest].map((edges, side) =>
      Uint32Array.from(edges, (edge) => tableFor(bins, side, direction, edge)),
    ),
  };
}

/** All literals, in the order of the grammar. The cells must have been filled. */
export function literalsOf(space: Space, cells: Cells, bins: BinTables): Literal[] {
  const terms = new Terms(space);
  const literals: Literal[] = [];

  function add(sketch: Sketch, path: readonly number[], options: readonly number[]): void {
    const [condition] = conditionsOf(sketch.root);
    const { term, sign } = condition;
    const direction = directionOf(terms.numberOf(term), sign);
    const identity = { number: literals.length, direction, isFlag: isFlag(condition), path, options };
    literals.push({ ...identity, ...binsOf(direction, cells, bins), flip: sign > 0 ? 0 : -1 });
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

/** The bin that holds a cell, or else the nearest. */
export const binOf = ({ bins, edges }: Literal, cell: number): number =>
  firstWhere(bins - 1, (bin) => edges[bin + 1] > cell);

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
