// Chooses, for each NEAR sketch, the fastest search that can take it.
import { nothingDecided } from '../../../objective/tally.js';
import { runs, type Meters, type Sampler } from '../../bound.js';
import type { Dive, Kernel, KernelFactory } from '../../kernel.js';
import { Machine } from '../../machine.js';
import { NO_STALL } from '../../space.js';
import { Alternation, ALTERNATION } from '../bounds/alternation.js';
import { Averages, type Decays } from '../bounds/averages/enclosures.js';
import { averagesOf, FoldSearch, linearFoldOf, withDecays, type LinearFold } from '../bounds/averages/index.js';
import type { Orthant } from '../bounds/intervals/bounder.js';
import { BoxSearch, INTERVALS } from '../bounds/intervals/index.js';
import { coverOf } from '../bounds/intervals/sketched.js';
import { isLine, LINES, proposeLine, searchLines } from '../bounds/lines/index.js';
import { countsForPositions, isBlind, POSITIONS } from '../bounds/positions.js';
import { redundant } from '../bounds/redundancy.js';
import { Staircases, STAIRCASES, staircasesPay } from '../bounds/staircases.js';
import { isPlainSum, Sums, SUMS } from '../bounds/sums.js';
import { hasTooManyFaces } from '../boxes.js';
import { neighboursOf } from '../neighbours.js';
import { scaled } from '../scales.js';
import { HOLE, type Sketch } from '../sketch.js';
import type { NearSpace } from '../space.js';
import { parse } from '../syntax.js';
import { Columns, planColumns, type Layout } from './columns.js';
import type { NearMachine } from './exports.js';
import { boxOf, orthantOf, orthants, type KeptBox } from './orthants.js';

const POSITIVE_DECAYS: Decays = [0, 1];
const NEGATIVE_DECAYS: Decays = [0, -1];

class NearKernel implements Kernel<Sketch, KeptBox> {
  readonly boxes: BoxSearch;
  private readonly sums: Sums;
  private readonly staircases: Staircases | undefined;
  private readonly hasOneSign: readonly boolean[];
  private averages: Averages | undefined;
  private alternation: Alternation | undefined;
  private blindCounts: { tp: number; fp: number } | undefined;

  constructor(
    private readonly space: NearSpace,
    private readonly layout: Layout,
    private readonly machine: NearMachine,
    private readonly meters: Meters,
  ) {
    const columns = new Columns(machine, layout, space);
    this.boxes = new BoxSearch(space, layout, machine, columns, meters.of(INTERVALS));
    this.sums = new Sums(machine, layout, columns);
    const { bins } = layout;
    this.staircases =
      bins && runs(STAIRCASES, meters.switches, staircasesPay(bins)) ? new Staircases(space.data, bins) : undefined;
    this.hasOneSign = space.data.features.map((feature) => scaled(feature).hasOneSign);
  }

  redundant(sketch: Sketch): boolean {
    return redundant(sketch, this.hasOneSign);
  }

  private hasNoStaircase(sketch: Sketch, dive: Dive): boolean {
    const { staircases } = this;
    return staircases !== undefined && this.meters.of(STAIRCASES).rulesOut(() => staircases.rulesOut(sketch, dive));
  }

  /** Whether a bound on the whole sketch deals with it. */
  private closes(sketch: Sketch, dive: Dive): boolean {
    const { meters } = this;
    const { data } = this.space;
    const isPositionEnough = (): boolean => {
      this.blindCounts ??= countsForPositions(data, dive.score);
      return !dive.wants(this.blindCounts.tp, this.blindCounts.fp);
    };
    if (isBlind(sketch) && meters.of(POSITIONS).rulesOut(isPositionEnough)) return true;
    if (isLine(sketch) && this.hasNoStaircase(sketch, dive)) return true;
    if (isPlainSum(sketch) && meters.of(SUMS).rulesOut(() => this.sums.rulesOut(sketch, dive))) return true;
    return isLine(sketch) && meters.of(LINES).rulesOut(() => searchLines(sketch, data, this.layout.bins!, dive));
  }

  search(sketch: Sketch, kept: KeptBox | undefined, dive: Dive): void {
    const { data, scales } = this.space;
    if ((!kept || isBlind(sketch)) && this.closes(sketch, dive)) return;
    // A linear fold may have been kept as a range of its decays, with all its other constants free.
    if (kept?.box.every(({ lo, hi }) => lo >= 0 || hi <= 0))
      return this.boxes.search(sketch, [orthantOf(kept.box)], dive, kept.stall);
    if (hasTooManyFaces(sketch)) return dive.decline();
    const { orthants, rest } = coverOf(sketch, scales);
    const fold = linearFoldOf(sketch);
    if (!fold) this.boxes.search(sketch, orthants, dive);
    else if (!kept) this.searchFold(sketch, fold, orthants, this.decaysOf(sketch, fold, dive), dive);
    else this.searchFold(sketch, fold, orthants, [orthantOf([kept.box[fold.decay.slot]]) as Decays], dive);
    if (!kept) for (const box of rest) dive.handOver(box, nothingDecided(data.labels), NO_STALL);
  }

  neighbours(program: string): Sketch[] {
    return neighboursOf(parse(program), this.space);
  }

  propose(sketch: Sketch, dive: Dive): void {
    if (isLine(sketch)) {
      if (!this.hasNoStaircase(sketch, dive)) proposeLine(sketch, this.space.data, this.layout.bins!, dive);
      return;
    }
    const fold = linearFoldOf(sketch);
    if (fold) this.foldSearchFor(sketch, fold, dive)?.propose();
  }

  /** The ranges of decays that must be searched. */
  decaysOf(sketch: Sketch, fold: LinearFold, dive: Dive): Decays[] {
    const { decay, terms, pivot } = fold;
    const all = [POSITIVE_DECAYS, NEGATIVE_DECAYS];
    const map: Sketch = { ...sketch, series: { kind: 'map', value: HOLE }, monomials: [...terms, pivot] };
    if (decay.features.length > 0 || !isPlainSum(map)) return all;
    const isRuledOut = (): boolean => {
      this.alternation ??= new Alternation(this.space.data);
      return this.sums.rulesOut(map, dive, this.alternation.limitsForMap(dive.fpLimits()));
    };
    const negative: Sampler = () => ({ boxes: withDecays(orthants(sketch), fold, NEGATIVE_DECAYS).map(boxOf) });
    return this.meters.of(ALTERNATION).rulesOut(isRuledOut, negative) ? [POSITIVE_DECAYS] : all;
  }

  /** Undefined if there is no room for the fold's averages. */
  private foldSearchFor(sketch: Sketch, fold: LinearFold, dive: Dive): FoldSearch | undefined {
    const { space, machine } = this;
    const scratch = this.layout.averages;
    if (!scratch || averagesOf(fold) > scratch.averages.length) return undefined;
    this.averages ??= new Averages(space.data, space.scales, machine, scratch);
    return new FoldSearch(sketch, fold, space, this.averages, dive);
  }

  private searchFold(
    sketch: Sketch,
    fold: LinearFold,
    orthants: readonly Orthant[],
    ranges: readonly Decays[],
    dive: Dive,
  ): void {
    const searchBoxes = (decays: Decays): void => this.boxes.search(sketch, withDecays(orthants, fold, decays), dive);
    const search = this.foldSearchFor(sketch, fold, dive);
    if (search) search.run(ranges, searchBoxes);
    else ranges.forEach(searchBoxes);
  }
}

export const nearKernel: KernelFactory<NearSpace, Layout, Sketch> = {
  plan: planColumns,
  open: (space, layout, workspace) =>
    new NearKernel(space, layout, new Machine(layout.kernels, workspace), workspace.meters),
};
