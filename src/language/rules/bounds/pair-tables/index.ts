// Most rules of three conditions are ruled out without a pass over the rows. Inclusion and exclusion over the tables of
// their three pairs give at least their true positives, and at most their false ones in each stratum.
//
// The tables hold scaled counts. A rule's *surplus* is its scaled true positives less its scaled false ones. No wanted
// rule has less than the least surplus that any wanted counts have, whatever the objective and the scales are.
import { leastSurplus } from '../../../../objective/contour.js';
import type { Bound } from '../../../bound.js';
import type { FamilyDive } from '../../../families.js';
import type { Workspace } from '../../../kernel.js';
import { Allocator } from '../../../machine.js';
import type { BoxSearch } from '../../cells/box-search.js';
import { termIn, type Cells, type Span } from '../../cells/tables.js';
import { PairTables, SINGLE_BYTES, type PairLayout } from './tables.js';

export const PAIR_TABLES: Bound = {
  name: 'pair-tables',
  appliesTo: 'rules of one clause with three conditions, from 16,384 labelled examples on',
};

/** The function in `assembly/triples.ts`, where it is described. */
export interface TripleKernels {
  screenThirds(first: number, second: number, from: number, to: number, ...addressesAndLeast: number[]): number;
}

/** A surplus is made of up to seven counts of positives and three of each stratum. Each is rounded by up to half a unit. */
const ROUNDING = 10;
/** No surplus reaches this. */
const UNREACHED = 32_000;

function layOut(scratch: Allocator, terms: number): Record<'singles' | 'patches' | 'open', number> {
  return {
    singles: scratch.take(2 * terms * SINGLE_BYTES),
    patches: scratch.take(80 * 192),
    open: scratch.take(2 * terms * 16),
  };
}

export function triplesBytes(terms: number): number {
  const scratch = new Allocator();
  layOut(scratch, terms);
  return scratch.next;
}

export class Triples {
  private readonly at: ReturnType<typeof layOut>;
  private readonly open: Int32Array;
  private readonly memory: ArrayBufferLike;
  private tables: PairTables | undefined;
  private target = NaN;
  private least = 0;

  constructor(
    private readonly kernels: TripleKernels,
    private readonly layout: PairLayout,
    private readonly cells: Cells,
    private readonly search: BoxSearch,
    { memory, scratch }: Pick<Workspace, 'memory' | 'scratch'>,
  ) {
    const { terms } = cells.tables;
    this.memory = memory.buffer;
    this.at = layOut(new Allocator(scratch), terms);
    this.open = new Int32Array(memory.buffer, this.at.open, 2 * terms * 4);
  }

  /** The tables suit the target of the first call best. */
  aim(dive: FamilyDive): PairTables {
    this.tables ??= new PairTables(this.layout, this.cells, this.search, this.memory, this.at.singles, dive);
    if (dive.target === this.target) return this.tables;
    this.target = dive.target;
    const [ofNegative, ofPositive] = this.tables.scales;
    const least = Math.min(UNREACHED, ofNegative * leastSurplus(dive.fpLimits(), ofPositive / ofNegative));
    this.least = Math.floor(least) - ROUNDING;
    return this.tables;
  }

  /**
   * Boxes that hold every wanted rule with two directions, and a third from `from` up to `to`. All three are in order.
   * Undefined if the target is lower than the one that the tables were made for.
   */
  openBoxes(first: number, second: number, from: number, to: number, dive: FamilyDive): Span[][] | undefined {
    const { at, open } = this;
    const tables = this.aim(dive);
    if (dive.tpNeeded(0) < tables.needed) return undefined;
    tables.fill(termIn(first), termIn(second));
    for (let term = termIn(from); 2 * term < to; term++) {
      tables.fill(termIn(first), term);
      tables.fill(termIn(second), term);
    }
    const rows = [tables.rowAt(first), tables.rowAt(second)];
    const count = this.kernels.screenThirds(
      first,
      second,
      from,
      to,
      at.singles,
      ...rows,
      this.least,
      at.patches,
      at.open,
    );
    const spanOf = (direction: number, bands: number): Span => ({
      direction,
      loose: tables.bands[direction][31 - Math.clz32(bands & -bands)],
      strict: tables.bands[direction][32 - Math.clz32(bands)],
    });
    const boxes: Span[][] = [];
    for (let i = 0; i < 4 * count; i += 4)
      boxes.push([spanOf(first, open[i + 1]), spanOf(second, open[i + 2]), spanOf(open[i], open[i + 3])]);
    return boxes;
  }
}
