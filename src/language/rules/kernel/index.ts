import { nothingDecided } from '../../../objective/tally.js';
import type { Sketch } from '../../defined/definition.js';
import type { Dive, Kernel, Workspace } from '../../kernel.js';
import { Machine } from '../../machine.js';
import { NO_STALL } from '../../space.js';
import { Corners, type Box, type CountKernels } from '../bounds/corners.js';
import { repeatsTest } from '../bounds/redundancy.js';
import { conditionsOf, type Space } from '../conditions.js';
import { RuleFamilies, type FamilyKernels } from '../families/index.js';
import { Terms } from '../terms.js';
import { Preparation, type Prepared } from './preparation.js';
import { MAX_CONDITIONS, POSITIVES, type Table } from './tables.js';

export class RulesKernel implements Kernel<Sketch, Box> {
  private readonly kernels: FamilyKernels & CountKernels;
  private readonly corners: Corners;
  private readonly terms: Terms;

  private ownPreparation: Preparation | undefined;
  private ownFamilies: RuleFamilies | undefined;

  constructor(
    private readonly space: Space,
    private readonly tables: Prepared,
    private readonly workspace: Workspace,
  ) {
    this.kernels = new Machine<RulesKernel['kernels']>(tables.kernels, workspace).kernels;
    this.corners = new Corners(space, tables, this.kernels, workspace);
    this.terms = new Terms(space);
  }

  private get preparation(): Preparation {
    this.ownPreparation ??= new Preparation(this.space, this.tables, this.workspace);
    return this.ownPreparation;
  }

  prepare(stage: number, piece: number): void {
    this.preparation.run(stage, piece);
  }

  /** They are made at their first use, when the tables have been filled. */
  get families(): RuleFamilies | undefined {
    const { space, tables, kernels, workspace } = this;
    if (this.ownFamilies || !tables.families) return this.ownFamilies;
    const hardNegatives = (): number[] => this.preparation.hardNegatives();
    this.ownFamilies = new RuleFamilies(space, tables.families, kernels, workspace, hardNegatives);
    return this.ownFamilies;
  }

  /** The smaller rule may not complete a user's sketch. */
  redundant(sketch: Sketch): boolean {
    return sketch.complete && !this.space.template && repeatsTest(sketch);
  }

  search(sketch: Sketch, kept: Box | undefined, dive: Dive): void {
    const box = kept ?? sketch.constants;
    const conditions = conditionsOf(sketch.root);
    const terms = conditions.map(({ term }) => this.terms.numberOf(term));
    const intervals = (): Box => box.map(({ lo, hi }) => ({ lo, hi }));
    if (!this.corners.isOn || conditions.length > MAX_CONDITIONS || terms.includes(-1))
      return dive.handOver(intervals(), nothingDecided(this.space.data.labels), NO_STALL);
    const tables: Table[] = [];
    for (const term of terms) {
      if (dive.isStopped) return dive.keep(intervals(), this.tables.sides[POSITIVES].rows, 0);
      tables.push(this.preparation.shelf.tableOf(term));
    }
    this.corners.search(sketch, conditions, tables, box, dive);
  }
}
