// Chooses, for each NEAR sketch, the fastest search that can take it.
import { nothingDecided } from '../../../objective/tally.js';
import type { BuiltInDive, BuiltInKernel, Screen } from '../../families.js';
import type { KernelFactory } from '../../kernel.js';
import { Machine } from '../../machine.js';
import { NO_STALL } from '../../space.js';
import { neighboursOf } from '../neighbours.js';
import { isPlane, searchPlane } from '../planes/index.js';
import { HOLE, type Sketch } from '../sketch.js';
import type { NearSpace } from '../space.js';
import { Alternating } from '../sweeps/alternating.js';
import { Averages, type Decays } from '../sweeps/averages.js';
import { averagesOf, FoldSearch, linearFoldOf, type LinearFold } from '../sweeps/fold-search.js';
import { isScreened, MapScreen } from '../sweeps/map-screen.js';
import { parse } from '../syntax.js';
import { countsForPositions, isBlind } from './blind.js';
import type { Orthant } from './bounder.js';
import { BoxSearch, type KeptBox } from './box-search.js';
import { Columns, planColumns, type Layout } from './columns.js';
import type { NearMachine } from './exports.js';
import { redundant } from './redundant.js';
import { countsForSigns, featuresOfOneSign } from './signs.js';
import { coverOf } from './sketched.js';

/** A linear fold is kept as a range of its decays, with all its other constants free. */
type Kept = KeptBox | { readonly decays: Decays };

const POSITIVE_DECAYS: Decays = [0, 1];
const NEGATIVE_DECAYS: Decays = [0, -1];

/** The parts of the orthants in which the fold has these decays. */
function withDecays(orthants: readonly Orthant[], { decay }: LinearFold, [inner, outer]: Decays): Orthant[] {
  const at = 2 * decay.slot;
  return orthants.filter((box) => box[at + 1] * outer > 0).map((box) => box.toSpliced(at, 2, inner, outer));
}

class NearKernel implements BuiltInKernel<Sketch, Kept> {
  readonly boxes: BoxSearch;
  private readonly maps: MapScreen;
  private readonly hasOneSign: readonly boolean[];
  private averages: Averages | undefined;
  private alternating: Alternating | undefined;
  private blindCounts: { tp: number; fp: number } | undefined;
  private products: { counts: { tp: number; fp: number } | undefined } | undefined;

  constructor(
    private readonly space: NearSpace,
    private readonly layout: Layout,
    private readonly machine: NearMachine,
  ) {
    const columns = new Columns(machine, layout);
    this.boxes = new BoxSearch(space, layout, machine, columns);
    this.maps = new MapScreen(machine, layout, columns);
    this.hasOneSign = featuresOfOneSign(space.data);
  }

  redundant(sketch: Sketch): boolean {
    return redundant(sketch, this.hasOneSign);
  }

  screen({ isProduct }: Sketch, dive: BuiltInDive): Screen | undefined {
    if (!isProduct) return undefined;
    this.products ??= { counts: countsForSigns(this.space.data, dive.score) };
    const { counts } = this.products;
    return counts && !dive.wants(counts.tp, counts.fp) ? (): boolean => false : undefined;
  }

  search(sketch: Sketch, kept: Kept | undefined, dive: BuiltInDive): void {
    const { data, scales } = this.space;
    if (isBlind(sketch)) {
      this.blindCounts ??= countsForPositions(data, dive.score);
      if (!dive.wants(this.blindCounts.tp, this.blindCounts.fp)) return;
    }
    if (kept && 'box' in kept) return this.boxes.search(sketch, kept, dive);
    if (isScreened(sketch) && this.maps.rulesOut(sketch, dive)) return;
    if (isPlane(sketch) && searchPlane(sketch, data, this.layout.bins!, dive)) return;
    const { orthants, rest } = coverOf(sketch, scales);
    const fold = linearFoldOf(sketch);
    if (fold) this.searchFold(sketch, fold, orthants, kept ? [kept.decays] : this.decaysOf(sketch, fold, dive), dive);
    else this.boxes.search(sketch, orthants, dive);
    if (!kept) for (const box of rest) dive.handOver(box, nothingDecided(data.labels), NO_STALL);
  }

  neighbours(program: string): Sketch[] {
    return neighboursOf(parse(program), this.space);
  }

  glance(sketch: Sketch, dive: BuiltInDive): void {
    const fold = linearFoldOf(sketch);
    if (fold) this.foldSearchFor(sketch, fold, dive)?.glance();
  }

  /** The ranges of decays that must be searched. */
  decaysOf(sketch: Sketch, { decay, terms, pivot }: LinearFold, dive: BuiltInDive): Decays[] {
    const all = [POSITIVE_DECAYS, NEGATIVE_DECAYS];
    const map: Sketch = { ...sketch, series: { kind: 'map', value: HOLE }, monomials: [...terms, pivot] };
    if (decay.features.length > 0 || !isScreened(map)) return all;
    this.alternating ??= new Alternating(this.space.data);
    return this.maps.rulesOut(map, dive, this.alternating.limitsForMap(dive.fpLimits())) ? [POSITIVE_DECAYS] : all;
  }

  /** Undefined if there is no room for the fold's averages. */
  private foldSearchFor(sketch: Sketch, fold: LinearFold, dive: BuiltInDive): FoldSearch | undefined {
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
    dive: BuiltInDive,
  ): void {
    const searchBoxes = (decays: Decays): void => this.boxes.search(sketch, withDecays(orthants, fold, decays), dive);
    const search = this.foldSearchFor(sketch, fold, dive);
    if (search) search.run(ranges, searchBoxes);
    else ranges.forEach(searchBoxes);
  }
}

export const nearKernel: KernelFactory<NearSpace, Layout, Sketch> = {
  plan: planColumns,
  open: (space, layout, workspace) => new NearKernel(space, layout, new Machine(layout.kernels, workspace)),
};
