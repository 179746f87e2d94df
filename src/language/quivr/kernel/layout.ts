import { frameCount, longestTrajectory, sharedArray } from '../../../data/dataset.js';
import { emptyBins, type Bins } from '../../../thresholds/ranks.js';
import { runs, type Switches } from '../../bound.js';
import type { KernelPlan, Lanes } from '../../kernel.js';
import { Allocator, compileKernels, type Compiled } from '../../machine.js';
import type { Training } from '../../space.js';
import { planBitsets, type Bitsets } from '../bounds/automata/bitsets.js';
import { AUTOMATA, planScreen, type ScreenScratch } from '../bounds/automata/index.js';
import { readsSpans, type Predicate } from '../query.js';
import type { QuivrSpace } from '../space.js';

/** The rows that the kernel takes at a time, unless one trajectory has more. */
const CHUNK_ROWS = 256;
/** The values of spans are ranked only if that takes fewer bytes than this, and few for each frame. */
const SPAN_BYTES = 512 * 2 ** 20;
const SPANS_PER_FRAME = 128;
/** A query with more predicates than this is far beyond any search's reach. It would go without the kernel. */
export const MAX_PREDICATES = 16;
export const BLOCK_BYTES = 8;
/** Stands in place of a trajectory for a lane that is only padding. */
export const EMPTY_LANE = -1;

export interface Column {
  readonly address: number;
  readonly bins: Bins;
}

/** Where the data lie for `../assembly/index.ts`. Each block holds trajectories of one label and of like length. */
export interface Layout {
  readonly kernels: Compiled;
  /** The trajectory in each lane of each block, or `EMPTY_LANE`. The positives come first. */
  readonly order: Int32Array;
  readonly positiveBlocks: number;
  readonly blockCount: number;
  readonly blocks: number;
  /** For each block, and for the end, its first row of frames and of spans. */
  readonly firstRow: readonly number[];
  readonly firstSpan: readonly number[];
  /** How many spans are ranked for each predicate that reads them. */
  readonly spans: number;
  readonly validRows: number;
  readonly startRows: number;
  readonly finishRows: number;
  readonly chunkBytes: number;
  readonly longest: number;
  /** By `sourceOf` the predicates whose values are ranked. */
  readonly columns: ReadonlyMap<string, Column>;
  /** Offsets into a worker's scratch bytes. */
  readonly scratch: { query: number; matches: number; work: number };
  /** Present if queries are screened. */
  readonly screen?: { readonly bitsets: Bitsets; readonly scratch: ScreenScratch };
}

function arrange({ starts, labels }: Training, lanes: number): { order: Int32Array; positiveBlocks: number } {
  const [negatives, positives] = [0, 1].map((label) => {
    const members = [...labels.keys()].filter((i) => labels[i] === label);
    members.sort((a, b) => starts[b + 1] - starts[b] - (starts[a + 1] - starts[a]));
    while (members.length % lanes !== 0) members.push(EMPTY_LANE);
    return members;
  });
  const order = sharedArray<Int32Array>(Int32Array, positives.length + negatives.length);
  order.set(positives.concat(negatives));
  return { order, positiveBlocks: positives.length / lanes };
}

const spansIn = (frames: number): number => (frames * (frames + 1)) / 2;

/** Predicates that test the same values have the same source. */
export const sourceOf = (predicate: Predicate): string =>
  JSON.stringify([
    readsSpans(predicate) && predicate.family,
    predicate.custom?.name ?? predicate.feature?.column,
    predicate.feature?.value,
  ]);

/** A predicate for each source that has values. */
export function sourcesIn({ predicates, named }: QuivrSpace): Predicate[] {
  const tested = [...predicates, ...named].filter(({ family }) => family !== 'duration');
  return [...new Map(tested.map((predicate) => [sourceOf(predicate), predicate])).values()];
}

export function planLayout(
  space: QuivrSpace,
  vector: Lanes,
  room = Infinity,
  switches: Switches = {},
): Omit<KernelPlan<Layout>, 'fill'> {
  const lanes = vector.ranks;
  const { data } = space;
  const { starts } = data;
  const { order, positiveBlocks } = arrange(data, lanes);
  const lengthOf = (trajectory: number): number => starts[trajectory + 1] - starts[trajectory];
  const blockCount = order.length / lanes;
  const firstRow = [0];
  const firstSpan = [0];
  for (let block = 0; block < blockCount; block++) {
    firstRow.push(firstRow[block] + lengthOf(order[block * lanes]) + 1);
    firstSpan.push(firstSpan[block] + spansIn(lengthOf(order[block * lanes])));
  }
  const rowBytes = 2 * lanes;
  const rows = firstRow[blockCount];
  const spanRows = firstSpan[blockCount];
  const spans = order.reduce(
    (sum, trajectory) => sum + (trajectory === EMPTY_LANE ? 0 : spansIn(lengthOf(trajectory))),
    0,
  );

  const shared = new Allocator();
  const blocks = shared.take(BLOCK_BYTES * (blockCount + 1));
  const [validRows, startRows, finishRows] = [0, 1, 2].map(() => shared.take(rows * rowBytes));
  const sources = sourcesIn(space);
  const tabled =
    spanRows <= SPANS_PER_FRAME * rows && spanRows * rowBytes * sources.filter(readsSpans).length <= SPAN_BYTES;
  const ofFrames = sources.filter((p) => !readsSpans(p));
  const ofSpans = tabled ? sources.filter(readsSpans) : [];
  const columns = new Map<string, Column>();
  for (const source of [...ofFrames, ...ofSpans]) {
    const [rowCount, values] = readsSpans(source) ? [spanRows, spans] : [rows, frameCount(data)];
    columns.set(sourceOf(source), { address: shared.take(rowCount * rowBytes), bins: emptyBins(values) });
  }

  const longest = longestTrajectory(data);
  const predicates = Math.min(space.maxSize, MAX_PREDICATES);
  const perWorker = new Allocator();
  const scratch = {
    query: perWorker.take(64 + 128 * predicates),
    matches: perWorker.take(blockCount),
    work: perWorker.take(3 * predicates * Math.max(CHUNK_ROWS, longest + 1) * rowBytes),
  };

  const isScreened = runs(AUTOMATA, switches);
  const bitsets = isScreened ? planBitsets(space, vector, shared, room, switches.isForced) : undefined;
  const screen = bitsets && { bitsets, scratch: planScreen(space, bitsets, longest, perWorker) };

  const chunkBytes = CHUNK_ROWS * rowBytes;
  const prepared = {
    kernels: compileKernels('quivr', vector),
    order,
    positiveBlocks,
    blockCount,
    blocks,
    firstRow,
    firstSpan,
    spans: tabled ? spans : 0,
    validRows,
    startRows,
    finishRows,
    chunkBytes,
    longest,
    columns,
    scratch,
    screen,
  };
  return { sharedBytes: shared.next, scratchBytes: perWorker.next, prepared };
}
