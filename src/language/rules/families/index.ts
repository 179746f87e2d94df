// Searches the rules of one clause as families, so that most sketches are ruled out without being made.
import type { Families, FamilyDive } from '../../families.js';
import type { Workspace } from '../../kernel.js';
import { inOrderOfBitsets } from '../bounds/bins/hard-negatives.js';
import { RowSet, type RowSetKernels } from '../bounds/bins/row-sets.js';
import { gridScratchBytes } from '../bounds/pair-tables/cells.js';
import { Grids, PAIR_TABLES, type GridKernels } from '../bounds/pair-tables/index.js';
import type { Space } from '../conditions.js';
import type { FamilyTables } from '../kernel/preparation.js';
import { Terms } from '../terms.js';
import { Descent, type Means } from './descent.js';
import { kept, restored, type KeptFamily, type Thresholds } from './family.js';
import { literalsOf, type Literal } from './literals.js';
import { BinnedRules } from './proposals.js';
import { TermWalk, type Turns } from './term-walk.js';

export type FamilyKernels = RowSetKernels & GridKernels;

export class RuleFamilies implements Families<KeptFamily | Turns> {
  private readonly literals: readonly Literal[];
  private readonly means: Means;
  private readonly grids: Grids | undefined;
  private readonly walk: TermWalk;
  readonly hardNegatives: () => number[];

  /** The bins and cells must have been filled. */
  constructor(
    space: Space,
    tables: FamilyTables,
    thresholds: Thresholds,
    kernels: FamilyKernels,
    { memory, scratch, meters }: Workspace,
  ) {
    const { bins, grids } = tables;
    const gridScratch = scratch + tables.scratch;
    const setScratch = gridScratch + (grids ? gridScratchBytes(bins) : 0);

    this.hardNegatives = () => inOrderOfBitsets(tables.hard, memory.buffer);
    this.literals = literalsOf(space, bins, memory.buffer);
    const [negatives, positives] = RowSet.bothSides(kernels, bins, space.options.maxConditions, setScratch);
    this.means = { negatives, positives, mostBins: bins.most, thresholds, meters };
    this.grids = grids && new Grids(kernels, bins, grids, { memory, scratch: gridScratch, meters });
    this.walk = new TermWalk(new Terms(space).all.length, this.literals, this.grids, meters.of(PAIR_TABLES));
  }

  /** The tables of a pair take longer to fill than to search, so a pass would cost as much as the proof. */
  hasCheapPasses(size: number): boolean {
    return size > 2 || (size === 2 && !this.grids);
  }

  propose(size: number, dive: FamilyDive): void {
    const descent = new Descent(size, this.means, dive);
    for (const conditions of new BinnedRules(this.literals, this.means, dive).proposals(size))
      descent.visit(conditions);
  }

  whole(size: number): KeptFamily | Turns {
    if (this.grids?.cover(size)) return this.walk.allTurns;
    const candidates = this.literals.map((literal) => ({ literal, to: literal.bins - 1 }));
    return kept({ chosen: [], candidates, least: 0, most: this.means.positives.rows });
  }

  search(size: number, family: KeptFamily | Turns, share: number, dive: FamilyDive): void {
    const descent = new Descent(size, this.means, dive);
    if ('chosen' in family) descent.explore(restored(family, this.literals), share);
    else this.walk.search(size, family, share, descent, dive);
  }
}
