// Searches the rules of one clause as families, so that most sketches are ruled out without being made.
import type { Families, FamilyDive } from '../../families.js';
import type { Workspace } from '../../kernel.js';
import { BitSet, type RowSetKernels } from '../bounds/bins/row-sets.js';
import { BlockSet, blockSets, LikelySet, type BlockKernels } from '../bounds/blocks.js';
import { CELL_GRIDS, CellBound } from '../bounds/cells.js';
import { Triples, type TripleKernels } from '../bounds/pair-tables/index.js';
import { binCount } from '../cells/bins.js';
import { BoxSearch, type BoxKernels } from '../cells/box-search.js';
import { Cells } from '../cells/tables.js';
import type { Space } from '../conditions.js';
import { POSITIVES } from '../kernel/tables.js';
import { Descent, type Means } from './descent.js';
import { kept, restored, type KeptFamily } from './family.js';
import type { FamilyTables } from './layout.js';
import { literalsOf, type Literal } from './literals.js';
import { BinnedRules } from './proposals.js';
import { TermWalk, type Turns } from './term-walk.js';
import { Visitor } from './visitor.js';

export type FamilyKernels = RowSetKernels & BlockKernels & BoxKernels & TripleKernels;

export class RuleFamilies implements Families<KeptFamily | Turns> {
  private readonly literals: readonly Literal[];
  private readonly means: Means;
  /** The same with the sets that tell best how a rule scores. */
  private readonly likely: Means;
  private readonly triples: Triples | undefined;
  private readonly walk: TermWalk;
  private readonly hasBlocks: boolean;

  /** The bins and cells must have been filled. */
  constructor(
    space: Space,
    tables: FamilyTables,
    kernels: FamilyKernels,
    { memory, scratch, meters }: Workspace,
    readonly hardNegatives: () => number[],
  ) {
    const { blocks, bitsets, pairs, scratch: own } = tables;
    const bins = (bitsets ?? blocks)!;
    const cells = new Cells(tables.cells, memory.buffer);
    const search = blocks && new BoxSearch(kernels, cells, blocks, { memory, scratch: scratch + own.boxes });
    const grids = meters.of(CELL_GRIDS);
    const visitor = new Visitor(cells, search && grids.isOn ? new CellBound(search, grids) : undefined);

    function meansWith(Kind: typeof BlockSet): Means {
      const [negatives, positives] = bitsets
        ? BitSet.bothSides(kernels, bitsets, space.options.maxConditions, scratch + own.sets)
        : blockSets(Kind, kernels, bins, memory.buffer, scratch + own.sets);
      return { negatives, positives, mostBins: binCount(bins), cells, visitor, meters };
    }

    this.literals = literalsOf(space, cells, bins);
    this.means = meansWith(BlockSet);
    this.likely = bitsets ? this.means : meansWith(LikelySet);
    this.triples = pairs && new Triples(kernels, pairs, cells, search!, { memory, scratch: scratch + own.triples });
    this.walk = new TermWalk(this.literals, { means: this.means, search, triples: this.triples });
    this.hasBlocks = blocks !== undefined;
  }

  private isWalked(size: number): boolean {
    return size === 2 ? this.hasBlocks : size === 3 && this.triples !== undefined;
  }

  /** A walk visits each pair, so a pass would cost much of the proof. */
  hasCheapPasses(size: number): boolean {
    return size > 2 || (size === 2 && !this.isWalked(size));
  }

  propose(size: number, dive: FamilyDive): void {
    const descent = new Descent(size, this.means, dive);
    for (const conditions of new BinnedRules(this.literals, this.likely, dive).proposals(size))
      descent.visit(conditions);
    // The tables should suit the proof, and not a pass that may come first.
    if (size === 3) this.triples?.aim(dive);
  }

  whole(size: number): KeptFamily | Turns {
    if (this.isWalked(size)) return this.walk.allTurns;
    const candidates = this.literals.map((literal) => ({ literal, to: literal.bins - 1 }));
    return kept({ chosen: [], candidates, least: 0, most: this.means.cells.tables.rows[POSITIVES] }, this.means.cells);
  }

  search(size: number, family: KeptFamily | Turns, share: number, dive: FamilyDive): void {
    const { literals, means } = this;
    if ('chosen' in family) new Descent(size, means, dive).explore(restored(family, literals, means.cells), share);
    else this.walk.search(size, family, share, dive);
  }
}
