// Fills the shared memory of the Quivr kernel. The first stage has the masks, and the second each column and each bitset.
import { frameCount, valuesOf } from '../../../data/dataset.js';
import { rankValues } from '../../../thresholds/ranks.js';
import { staged, type KernelPlan } from '../../kernel.js';
import { BitsetFilling } from '../bounds/automata/bitsets.js';
import { readsSpans, type Predicate } from '../query.js';
import type { QuivrSpace } from '../space.js';
import { spansOf } from '../tested.js';
import { EMPTY_LANE, planLayout, sourceOf, sourcesIn, type Layout } from './layout.js';

/** A mask that is true has all its bits set. */
const ALL_BITS = -1;
/** Tables of fewer values than this are filled on the main thread, in the time that the workers take to start. */
const LEAST_VALUES_FOR_POOL = 1e6;

/** A trajectory's frames, and where it lies. */
interface Lane {
  readonly from: number;
  readonly to: number;
  readonly block: number;
  readonly lane: number;
}

const rankedIn = (space: QuivrSpace, { columns }: Layout): Predicate[] =>
  sourcesIn(space).filter((source) => columns.has(sourceOf(source)));

export class Filling {
  private readonly width: number;
  private readonly sources: readonly Predicate[];
  private readonly lanes: readonly Lane[];
  private readonly bitsets: BitsetFilling | undefined;
  /** The place of each frame in a column. */
  private places: Int32Array | undefined;

  constructor(
    private readonly space: QuivrSpace,
    private readonly layout: Layout,
    private readonly memory: ArrayBufferLike,
  ) {
    const { starts } = space.data;
    const width = layout.kernels.lanes.ranks;
    this.width = width;
    this.sources = rankedIn(space, layout);
    this.lanes = [...layout.order].flatMap((trajectory, i) =>
      trajectory === EMPTY_LANE
        ? []
        : { from: starts[trajectory], to: starts[trajectory + 1], block: Math.floor(i / width), lane: i % width },
    );
    this.bitsets = layout.screen && new BitsetFilling(space, layout.screen.bitsets, memory);
  }

  run(stage: number, piece: number): void {
    const source = this.sources.at(piece);
    if (stage === 0) this.fillMasks();
    else if (!source) this.bitsets!.fillPredicate(piece - this.sources.length);
    else if (readsSpans(source)) this.fillSpans(source);
    else this.fillFrames(source);
  }

  private rowsAt(address: number, firsts: readonly number[]): Int16Array {
    return new Int16Array(this.memory, address, firsts.at(-1)! * this.width);
  }

  private fillMasks(): void {
    const { layout, width } = this;
    const { firstRow, firstSpan, spans } = layout;
    const table = firstRow.flatMap((row, block) => [2 * width * row, spans > 0 ? 2 * width * firstSpan[block] : 0]);
    new Uint32Array(this.memory, layout.blocks, table.length).set(table);
    const [valid, start, finish] = [layout.validRows, layout.startRows, layout.finishRows].map((at) =>
      this.rowsAt(at, firstRow),
    );
    const anywhere = this.space.limits.match === 'anywhere';
    for (const { from, to, block, lane } of this.lanes) {
      for (let frame = from, place = firstRow[block] * width + lane; frame <= to; frame++, place += width) {
        if (frame < to) valid[place] = ALL_BITS;
        if (anywhere || frame === from) start[place] = ALL_BITS;
        if (anywhere || frame === to) finish[place] = ALL_BITS;
      }
    }
    this.bitsets?.fillFrames();
  }

  private placeFrames(): Int32Array {
    const { layout, width } = this;
    const places = new Int32Array(frameCount(this.space.data));
    for (const { from, to, block, lane } of this.lanes)
      for (let frame = from; frame < to; frame++)
        places[frame] = (layout.firstRow[block] + frame - from) * width + lane;
    return places;
  }

  private fillFrames(source: Predicate): void {
    const { address, bins } = this.layout.columns.get(sourceOf(source))!;
    this.places ??= this.placeFrames();
    rankValues(
      valuesOf(this.space.data, source.feature!),
      this.places,
      bins,
      this.rowsAt(address, this.layout.firstRow),
    );
  }

  private fillSpans(source: Predicate): void {
    const { width } = this;
    const { columns, spans, firstRow, firstSpan } = this.layout;
    const { address, bins } = columns.get(sourceOf(source))!;
    const eachSpan = spansOf(source, this.space.data);
    const values = new Float64Array(spans);
    const places = new Int32Array(spans);
    let next = 0;
    for (const { from, to, block, lane } of this.lanes) {
      const longest = firstRow[block + 1] - firstRow[block] - 1;
      let row = firstSpan[block];
      for (let start = from; start < to; start++) {
        eachSpan(start, to, (value, end) => {
          values[next] = value;
          places[next] = (row + end - start - 1) * width + lane;
          next++;
        });
        row += longest - (start - from);
      }
    }
    rankValues(values, places, bins, this.rowsAt(address, firstSpan));
  }
}

export function planQuivr(...[space, ...wishes]: Parameters<typeof planLayout>): KernelPlan<Layout> {
  const plan = planLayout(space, ...wishes);
  const layout = plan.prepared;
  const sources = rankedIn(space, layout);
  const stages = [1, sources.length + (layout.screen ? space.predicates.length : 0)];
  const values = sources.reduce((sum, source) => sum + (readsSpans(source) ? layout.spans : frameCount(space.data)), 0);
  return {
    ...plan,
    ...staged(stages, values >= LEAST_VALUES_FOR_POOL, (memory) => new Filling(space, layout, memory)),
  };
}
