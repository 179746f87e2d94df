// Searches the rules of one clause as families, so that most sketches are ruled out without being made.
import type { Families, FamilyDive } from '../../families.js';
import type { Workspace } from '../../kernel.js';
import { RowSet, type RowSetKernels } from '../bounds/bins/row-sets.js';
import { binCount } from '../bounds/bins/tables.js';
import { CELL_GRIDS, CellBound } from '../bounds/cells.js';
import { Triples, type TripleKernels } from '../bounds/pair-tables/index.js';
import { BoxSearch, type BoxKernels } from '../cells/box-search.js';
import { Cells } from '../cells/tables.js';
import type { Space } from '../conditions.js';
import { Descent, type Means } from './descent.js';
import { kept, restored, type KeptFamily } from './family.js';
import type { FamilyTables } from './layout.js';
import { literalsOf, type Literal } from './literals.js';
import { BinnedRules } from './proposals.js';
import { TermWalk, type Turns } from './term-walk.js';
import { Visitor } from './visitor.js';

export type FamilyKernels = RowSetKernels & BoxKernels & TripleKernels;

export class RuleFamilies implements Families<KeptFamily | Turns> {
  private readonly literals: readonly Literal[];
  private readonly means: Means;
  private readonly triples: Triples | undefined;
  private readonly walk: TermWalk;

  /** The bins and cells must have been filled. */
  constructor(
    space: Space,
    private readonly tables: FamilyTables,
    kernels: FamilyKernels,
    { memory, scratch, meters }: Workspace,
    readonly hardNegatives: () => number[],
  ) {
    const { bins, pairs, scratch: own } = tables;
    const cells = new Cells(tables.cells, memory.buffer);
    const search = new BoxSearch(kernels, cells, bins, { memory, scratch: scratch + own.boxes });
    const grids = meters.of(CELL_GRIDS);
    const visitor = new Visitor(cells, tables.cells.columns && grids.isOn ? new CellBound(search, grids) : undefined);
    const [negatives, positives] = RowSet.bothSides(kernels, bins, space.options.maxConditions, scratch + own.sets);

    this.literals = literalsOf(space, cells, bins);
    this.means = { negatives, positives, mostBins: binCount(bins), cells, visitor, meters };
    this.triples = pairs && new Triples(kernels, pairs, cells, search, { memory, scratch: scratch + own.triples });
    this.walk = new TermWalk(this.literals, { cells, search, triples: this.triples, visitor, meters });
  }

  private isWalked(size: number): boolean {
    return size === 2 ? this.tables.walksPairs : size === 3 && this.triples !== undefined;
  }

  /** A walk visits each pair, so a pass would cost much of the proof. */
  hasCheapPasses(size: number): boolean {
    return size > 2 || (size === 2 && !this.isWalked(size));
  }

  propose(size: number, dive: FamilyDive): void {
    const descent = new Descent(size, this.means, dive);
    for (const conditions of new BinnedRules(this.literals, this.means, dive).proposals(size))
      descent.visit(conditions);
    // The tables should suit the proof, and not a pass that may come first.
    if (size === 3) this.triples?.aim(dive);
  }

  whole(size: number): KeptFamily | Turns {
    if (this.isWalked(size)) return this.walk.allTurns;
    const candidates = this.literals.map((literal) => ({ literal, to: literal.bins - 1 }));
    return kept({ chosen: [], candidates, least: 0, most: this.means.positives.rows }, this.means.cells);
  }

  search(size: number, family: KeptFamily | Turns, share: number, dive: FamilyDive): void {
    const { literals, means } = this;
    if ('chosen' in family) new Descent(size, means, dive).explore(restored(family, literals, means.cells), share);
    else this.walk.search(size, family, share, dive);
  }
}
