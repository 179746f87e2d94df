// Searches the rules of one clause as families, so that most sketches are ruled out without being made.
import type { Families, FamilyDive } from '../../families.js';
import type { Workspace } from '../../kernel.js';
import type { Space } from '../conditions.js';
import { gridScratchBytes } from '../grids/cells.js';
import { Grids, type GridKernels } from '../grids/index.js';
import type { FamilyTables } from '../preparation.js';
import { NEGATIVES, POSITIVES } from '../tables.js';
import { Climb } from './climb.js';
import { Descent, visit } from './descent.js';
import { restored, type KeptFamily } from './family.js';
import { literalsOf, type Literal } from './literals.js';
import { RowSet, type RowSetKernels } from './row-sets.js';
import { TermWalk, type Turns } from './term-walk.js';

export type FamilyKernels = RowSetKernels & GridKernels;

export class RuleFamilies implements Families<KeptFamily | Turns> {
  private readonly literals: readonly Literal[];
  private readonly sets: readonly RowSet[];
  private readonly grids: Grids | undefined;
  private readonly walk: TermWalk;
  private readonly mostBins: number;

  /** The bins and cells must have been filled. */
  constructor(
    space: Space,
    tables: FamilyTables,
    terms: number,
    kernels: FamilyKernels,
    { memory, scratch }: Workspace,
  ) {
    const { bins, grids } = tables;
    const gridScratch = scratch + tables.scratch;
    const setScratch = gridScratch + (grids ? gridScratchBytes(bins) : 0);
    this.mostBins = bins.most;
    this.literals = literalsOf(space, bins, memory.buffer);
    this.sets = RowSet.bothSides(kernels, bins, space.options.maxConditions, setScratch);
    this.grids = grids && new Grids(kernels, bins, grids, { memory, scratch: gridScratch });
    this.walk = new TermWalk(terms, this.literals, this.grids);
  }

  /** The tables of a pair take longer to fill than to search, so a pass would cost as much as the proof. */
  gainFromCutOff(size: number): boolean {
    return size > 2 || (size === 2 && !this.grids);
  }

  suggest(size: number, dive: FamilyDive): void {
    const climb = new Climb(this.literals, this.sets[NEGATIVES], this.sets[POSITIVES], dive);
    for (const conditions of climb.summits(size)) visit(conditions, dive);
  }

  search(size: number, family: KeptFamily | Turns | undefined, share: number, dive: FamilyDive): void {
    const { literals, sets, walk } = this;
    const descent = new Descent(size, sets[NEGATIVES], sets[POSITIVES], this.mostBins, dive);
    if (family && 'chosen' in family) return descent.explore(restored(family, literals), share);
    if (family || this.grids?.cover(size)) return walk.search(size, family ?? walk.allTurns, share, descent, dive);
    const candidates = literals.map((literal) => ({ literal, to: literal.bins - 1 }));
    descent.explore({ chosen: [], candidates, least: 0, most: sets[POSITIVES].rows }, share);
  }
}
