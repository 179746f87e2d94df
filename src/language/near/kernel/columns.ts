import { fillOnce } from '../../../base/once.js';
import { frameCount } from '../../../data/dataset.js';
import { negativesIn, positivesIn, UNLABELLED } from '../../../objective/objective.js';
import { runs, type Switches } from '../../bound.js';
import type { KernelPlan, Lanes } from '../../kernel.js';
import { Allocator, compileKernels, type Compiled } from '../../machine.js';
import { bytesForAverages, planAverages, type AveragesScratch } from '../bounds/averages/enclosures.js';
import { AVERAGES } from '../bounds/averages/index.js';
import { binStoreFor, type BinStore } from '../bounds/lines/bins.js';
import { LINE_SIZE } from '../sketch.js';
import type { NearSpace } from '../space.js';
import type { NearMachine } from './exports.js';
import { FAN_BINS } from './fan.js';

/** No value but 0 is stored smaller than this, so that products keep their signs. See `../assembly/rows.ts`. */
export const TINY = 2 ** -60;

/** Rows are padded to a multiple of this, which suits both builds of the kernels. */
const ROW_GROUP = 4;
export const padded = (rows: number): number => Math.ceil(rows / ROW_GROUP) * ROW_GROUP;

/** Stands in place of a frame for a row that is only padding. */
const PADDING = -1;

/** The most bytes that a worker spends on copies of undecided rows. */
const ARENA_LIMIT = 24 * 2 ** 20;

/** A sketch with more products than this is far beyond any search's reach. It would go without the kernels. */
const MAX_PRODUCTS = 8;

/** A fold with more terms than this is searched without its averages. */
const MOST_AVERAGES = 3;
/** The tables that only save time may take this share of the room. */
const SHARE_FOR_TABLES = 0.25;
/** WebAssembly has 4 GB in all, so they never take more than this. */
const MOST_BYTES_FOR_TABLES = 2 ** 31;

/** The negatives are dealt in blocks of this many frames to this many runs, so that any stretch of rows is a fair sample. */
const BLOCK = 16;
const RUNS = 61;

/** The scaled features as float32 columns, in one order of the frames. A worker fills a column when it first needs it. */
export interface Table {
  readonly features: readonly number[];
  readonly ones: number;
  readonly bytes: number;
  /** The address of a word for each feature, which says whether its column is filled. */
  readonly filled: number;
}

export interface Layout {
  readonly kernels: Compiled;
  /** The positives, padding, then the negatives. */
  readonly byLabel: Table;
  /** For each row of `byLabel`, its frame. */
  readonly frames: number;
  readonly positives: number;
  readonly negatives: number;
  /** In the order of time. Up to size 4, no fold that is worth searching reads a feature, so they are left out. */
  readonly byTime: Table;
  readonly labels: number;
  /** For each frame, and for the end, how many negatives come before it. Then the same for positives. */
  readonly before: readonly number[];
  /** Present if some sketches may be lines in a plane. */
  readonly bins?: BinStore;
  /** Present if a worker has room for the moving averages of folds. */
  readonly averages?: AveragesScratch;
  /** Offsets into a worker's scratch bytes. */
  readonly scratch: {
    program: number;
    counts: number;
    bins: number;
    rowBins: number;
    products: number[];
    frames: number;
    arena: number;
    end: number;
  };
}

function scaled(x: number, scale: number): number {
  const y = x / scale;
  return x !== 0 && Math.abs(y) < TINY ? Math.sign(x) * TINY : y;
}

/** Fills in the frame of each row. */
function arrangeRows(frameOf: Int32Array, labels: Uint8Array, firstNegative: number): void {
  frameOf.fill(PADDING);
  const next = [firstNegative, 0];
  for (let run = 0; run < RUNS; run++) {
    for (let first = run * BLOCK; first < labels.length; first += RUNS * BLOCK) {
      for (let frame = first; frame < Math.min(labels.length, first + BLOCK); frame++) {
        if (labels[frame] === UNLABELLED) continue;
        frameOf[next[labels[frame]]] = frame;
        next[labels[frame]]++;
      }
    }
  }
}

export function planColumns(
  { data, maxSize }: NearSpace,
  lanes: Lanes,
  room = Infinity,
  switches: Switches = {},
): KernelPlan<Layout> {
  const count = frameCount(data);
  const positives = positivesIn(data.labels);
  const negatives = negativesIn(data.labels);
  const shared = new Allocator();
  const table = (rows: number, features: number): Table => ({
    features: Array.from({ length: features }, () => shared.take(4 * rows)),
    ones: shared.take(4 * rows),
    bytes: 4 * rows,
    filled: shared.take(4 * features),
  });
  const byLabel = table(padded(positives) + padded(negatives), data.features.length);
  const byTime = table(padded(count), maxSize > 4 ? data.features.length : 0);
  const [frames, labels] = [byLabel.bytes, count].map((bytes) => shared.take(bytes));
  const before = [0, 1].map(() => shared.take(4 * (count + 1)));

  const perWorker = new Allocator();
  const scratch = {
    program: perWorker.take(512 * maxSize),
    counts: perWorker.take(192),
    bins: perWorker.take(4 * FAN_BINS),
    rowBins: perWorker.take(1024),
    // A product of two or more features has a size of at least 3.
    products: Array.from({ length: Math.min(MAX_PRODUCTS, Math.floor((maxSize - 1) / 3)) }, () =>
      perWorker.take(byLabel.bytes),
    ),
    frames: perWorker.take(byLabel.bytes),
    arena: perWorker.take(Math.min(ARENA_LIMIT, 4096 + 2 * Math.ceil(maxSize / 2 + 1) * byLabel.bytes)),
    end: perWorker.next,
  };

  function* fill(memory: ArrayBufferLike): Iterable<void> {
    const column = (address: number, { bytes }: Table): Float32Array => new Float32Array(memory, address, bytes / 4);
    const frameOf = new Int32Array(memory, frames, byLabel.bytes / 4);
    arrangeRows(frameOf, data.labels, padded(positives));
    const [negativesBefore, positivesBefore] = before.map((address) => new Int32Array(memory, address, count + 1));
    for (let frame = 0; frame < count; frame++) {
      negativesBefore[frame + 1] = negativesBefore[frame] + Number(data.labels[frame] === 0);
      positivesBefore[frame + 1] = positivesBefore[frame] + Number(data.labels[frame] === 1);
    }
    new Uint8Array(memory, labels, count).set(data.labels);
    const ones = column(byLabel.ones, byLabel).fill(NaN);
    ones.fill(1, 0, positives).fill(1, padded(positives), padded(positives) + negatives);
    column(byTime.ones, byTime).fill(1);
    yield;
  }

  // A fold takes 3 for itself and `acc`, and at least 2 for each term.
  const terms = maxSize < LINE_SIZE ? 0 : Math.min(MOST_AVERAGES, Math.floor((maxSize - 3) / 2));
  const roomForTables = Math.min(SHARE_FOR_TABLES * room, MOST_BYTES_FOR_TABLES - shared.next);
  // Each worker needs these bytes. Where there is no room for many, fewer workers are started.
  const fits = bytesForAverages(data, terms) <= roomForTables;
  const averages = terms > 0 && fits && runs(AVERAGES, switches) ? planAverages(data, terms, perWorker) : undefined;
  const kernels = compileKernels('near', lanes);
  const prepared = {
    kernels,
    bins: maxSize >= LINE_SIZE ? binStoreFor(data) : undefined,
    averages,
    byLabel,
    frames,
    positives,
    negatives,
    byTime,
    labels,
    before,
    scratch,
  };
  return { sharedBytes: shared.next, scratchBytes: perWorker.next, prepared, fill };
}

function fillByTime(out: Float32Array, values: Float64Array, scale: number): void {
  for (let frame = 0; frame < values.length; frame++) out[frame] = scaled(values[frame], scale);
}

function fillByLabel(out: Float32Array, values: Float64Array, scale: number, frameOf: Int32Array): void {
  for (let row = 0; row < out.length; row++)
    out[row] = frameOf[row] === PADDING ? NaN : scaled(values[frameOf[row]], scale);
}

/** Gives the monomials of one sketch at a time their columns, multiplying features where there are several. */
export class Columns {
  private readonly held: string[] = [];

  constructor(
    private readonly machine: NearMachine,
    private readonly layout: Layout,
    private readonly space: NearSpace,
  ) {}

  private fill(table: Table, feature: number): void {
    const { layout, space } = this;
    const { buffer } = this.machine.f32;
    const out = new Float32Array(buffer, table.features[feature], table.bytes / 4);
    const { values } = space.data.features[feature];
    if (table === layout.byTime) fillByTime(out, values, space.scales[feature]);
    else fillByLabel(out, values, space.scales[feature], new Int32Array(buffer, layout.frames, out.length));
  }

  private columnOf(table: Table, feature: number): number {
    fillOnce(this.machine.i32, table.filled / 4 + feature, () => this.fill(table, feature));
    return table.features[feature];
  }

  /** Undefined if the table lacks a feature or the scratch bytes lack room. */
  of(table: Table, monomials: readonly { features: readonly number[] }[]): number[] | undefined {
    const columns: number[] = [];
    let products = 0;
    for (const { features } of monomials) {
      if (features.length > 0 && table.features.length === 0) return undefined;
      if (features.length < 2) columns.push(features.length === 0 ? table.ones : this.columnOf(table, features[0]));
      else if (products === this.layout.scratch.products.length) return undefined;
      else {
        columns.push(this.product(products, table, features));
        products++;
      }
    }
    return columns;
  }

  private product(index: number, table: Table, features: readonly number[]): number {
    const out = this.machine.scratch + this.layout.scratch.products[index];
    const [first, ...rest] = features.map((f) => this.columnOf(table, f));
    const name = `${first},${rest.join()}`;
    if (this.held[index] !== name) {
      rest.forEach((next, i) => this.machine.kernels.multiplyColumns(out, i === 0 ? first : out, next, table.bytes));
      this.held[index] = name;
    }
    return out;
  }
}
