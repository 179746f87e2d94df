import { frameCount, longestTrajectory, sharedArray } from '../../../data/dataset.js';
import type { KernelPlan, Lanes } from '../../kernel.js';
import type { Training } from '../../language.js';
import { Allocator } from '../../machine.js';
import { eachSpan } from '../interpreter.js';
import type { QuivrLimits } from '../space.js';
import { emptyBins, rankValues, type Bins } from './bins.js';

/** The rows that the kernel takes at a time, unless one trajectory has more. */
const CHUNK_ROWS = 256;
/** `mean` and `change` are ranked for every span only if that takes fewer bytes than this, and few for each frame. */
const SPAN_BYTES = 512 * 2 ** 20;
const SPANS_PER_FRAME = 128;
/** A query with more predicates than this is far beyond any search's reach. It would go without the kernel. */
export const MAX_PREDICATES = 16;
export const BLOCK_BYTES = 8;

export interface Column {
  readonly address: number;
  readonly bins: Bins;
}

/** Where the data lie for `workers/kernels/match.ts`. Each block holds trajectories of one label and of like length. */
export interface Layout {
  /** The trajectory in each lane of each block, or −1. The positives come first. */
  readonly order: Int32Array;
  readonly positiveBlocks: number;
  readonly blockCount: number;
  readonly blocks: number;
  readonly validRows: number;
  readonly startRows: number;
  readonly finishRows: number;
  readonly chunkBytes: number;
  readonly longest: number;
  /** For each kind of value that is ranked, a column for each feature that has it. */
  readonly columns: Record<'frame' | 'mean' | 'change', (Column | undefined)[]>;
  /** Offsets into a worker's scratch bytes. */
  readonly scratch: { query: number; matches: number; work: number };
}

function arrange({ starts, labels }: Training, lanes: number): { order: Int32Array; positiveBlocks: number } {
  const [negatives, positives] = [0, 1].map((label) => {
    const members = [...labels.keys()].filter((i) => labels[i] === label);
    members.sort((a, b) => starts[b + 1] - starts[b] - (starts[a + 1] - starts[a]));
    while (members.length % lanes !== 0) members.push(-1);
    return members;
  });
  const order = sharedArray<Int32Array>(Int32Array, positives.length + negatives.length);
  order.set(positives.concat(negatives));
  return { order, positiveBlocks: positives.length / lanes };
}

const spansIn = (frames: number): number => (frames * (frames + 1)) / 2;

export function planLayout(data: Training, limits: QuivrLimits, { ranks: lanes }: Lanes): KernelPlan<Layout> {
  const { starts } = data;
  const { order, positiveBlocks } = arrange(data, lanes);
  const lengthOf = (trajectory: number): number => starts[trajectory + 1] - starts[trajectory];
  const blockCount = order.length / lanes;
  const [firstRow, firstSpan] = [[0], [0]];
  for (let block = 0; block < blockCount; block++) {
    firstRow.push(firstRow[block] + lengthOf(order[block * lanes]) + 1);
    firstSpan.push(firstSpan[block] + spansIn(lengthOf(order[block * lanes])));
  }
  const rowBytes = 2 * lanes;
  const [rows, spanRows] = [firstRow[blockCount], firstSpan[blockCount]];
  const spans = order.reduce((sum, trajectory) => sum + (trajectory < 0 ? 0 : spansIn(lengthOf(trajectory))), 0);

  const shared = new Allocator();
  const blocks = shared.take(BLOCK_BYTES * (blockCount + 1));
  const [validRows, startRows, finishRows] = [0, 1, 2].map(() => shared.take(rows * rowBytes));
  const wanted = (...families: string[]): boolean => limits.predicates.some((family) => families.includes(family));
  const tabled = spanRows <= SPANS_PER_FRAME * rows && 2 * spanRows * rowBytes * data.features.length <= SPAN_BYTES;
  const column = (rowCount: number, values: number): Column => ({
    address: shared.take(rowCount * rowBytes),
    bins: emptyBins(values),
  });
  const spanColumns = (family: string): (Column | undefined)[] =>
    data.features.map(({ flag }) => (tabled && wanted(family) && !flag ? column(spanRows, spans) : undefined));
  const columns = {
    frame: data.features.map(() => (wanted('always', 'sometime') ? column(rows, frameCount(data)) : undefined)),
    mean: spanColumns('mean'),
    change: spanColumns('change'),
  };

  const longest = longestTrajectory(data);
  const predicates = Math.min(limits.maxPredicates, MAX_PREDICATES);
  const own = new Allocator();
  const scratch = {
    query: own.take(64 + 128 * predicates),
    matches: own.take(blockCount),
    work: own.take(3 * predicates * Math.max(CHUNK_ROWS, longest + 1) * rowBytes),
  };

  function eachLane(visit: (trajectory: number, block: number, lane: number) => void): void {
    order.forEach((trajectory, i) => trajectory >= 0 && visit(trajectory, Math.floor(i / lanes), i % lanes));
  }

  function* fillFrames(memory: ArrayBufferLike): Iterable<void> {
    const [valid, start, finish] = [validRows, startRows, finishRows].map(
      (at) => new Int16Array(memory, at, rows * lanes),
    );
    const places = new Int32Array(frameCount(data));
    const anywhere = limits.match === 'anywhere';
    eachLane((trajectory, block, lane) => {
      const length = lengthOf(trajectory);
      for (let t = 0, place = firstRow[block] * lanes + lane; t <= length; t++, place += lanes) {
        if (t < length) [valid[place], places[starts[trajectory] + t]] = [-1, place];
        if (anywhere || t === 0) start[place] = -1;
        if (anywhere || t === length) finish[place] = -1;
      }
    });
    for (const [f, target] of columns.frame.entries()) {
      if (target)
        yield rankValues(
          data.features[f].values,
          places,
          target.bins,
          new Int16Array(memory, target.address, rows * lanes),
        );
    }
  }

  function* fillSpans(memory: ArrayBufferLike, family: 'mean' | 'change'): Iterable<void> {
    for (const [f, target] of columns[family].entries()) {
      if (!target) continue;
      const [values, places] = [new Float64Array(spans), new Int32Array(spans)];
      let next = 0;
      eachLane((trajectory, block, lane) => {
        const [from, to] = [starts[trajectory], starts[trajectory + 1]];
        let row = firstSpan[block];
        for (let start = from; start < to; row += lengthOf(order[block * lanes]) - (start++ - from)) {
          eachSpan(family, data.features[f].values, start, to, (value, end) => {
            values[next] = value;
            places[next++] = (row + end - start - 1) * lanes + lane;
          });
        }
      });
      yield rankValues(values, places, target.bins, new Int16Array(memory, target.address, spanRows * lanes));
    }
  }

  function* fill(memory: ArrayBufferLike): Iterable<void> {
    const table = firstRow.flatMap((row, block) => [row * rowBytes, tabled ? firstSpan[block] * rowBytes : 0]);
    new Uint32Array(memory, blocks, table.length).set(table);
    yield* fillFrames(memory);
    yield* fillSpans(memory, 'mean');
    yield* fillSpans(memory, 'change');
  }

  const chunkBytes = CHUNK_ROWS * rowBytes;
  const prepared = {
    order,
    positiveBlocks,
    blockCount,
    blocks,
    validRows,
    startRows,
    finishRows,
    chunkBytes,
    longest,
    columns,
    scratch,
  };
  return { sharedBytes: shared.next, scratchBytes: own.next, prepared, fill };
}
