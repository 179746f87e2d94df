// Sorts values into at most 256 bins, and counts the rows in each pair of two terms' bins.

export const BIN_BITS = 8;

export interface Binned {
  /** For each row, how many of the cuts are not above its value. */
  readonly bins: Uint8Array;
  /** The lowest and the highest value in each bin. An empty one has Infinity and −Infinity. */
  readonly lows: Float64Array;
  readonly highs: Float64Array;
}

export function binned(values: Float64Array, cuts: ArrayLike<number>, count = cuts.length + 1): Binned {
  const bins = new Uint8Array(values.length);
  const lows = new Float64Array(count).fill(Infinity);
  const highs = new Float64Array(count).fill(-Infinity);
  const edges = new Float64Array(2 ** BIN_BITS + 1).fill(NaN);
  edges[0] = -Infinity;
  edges.set(cuts, 1);
  let bin = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    // Neighbouring rows often lie in the same bin.
    if (!(value >= edges[bin] && value < edges[bin + 1])) {
      bin = 0;
      for (let step = 1 << (BIN_BITS - 1); step > 0; step >>= 1) bin += step & -Number(value >= edges[bin + step]);
    }
    bins[row] = bin;
    if (value < lows[bin]) lows[bin] = value;
    if (value > highs[bin]) highs[bin] = value;
  }
  return { bins, lows, highs };
}

/** The counts of the rows from `from` up to `to`, in cells that join 2 ** `shift` bins on each axis. They may be added to others. */
export function pairTable(
  x: Uint8Array,
  y: Uint8Array,
  from: number,
  to: number,
  shift: number,
  counts: Int32Array = new Int32Array(4 ** (BIN_BITS - shift)),
): Int32Array {
  const bits = BIN_BITS - shift;
  const [xs, ys] = [x, y].map(({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length));
  // This loop can be most of a search. It takes four frames at once, and makes two of their cells in each half of a word.
  const mask = 0x00010001 * ((1 << bits) - 1);
  let i = from;
  for (; i + 4 <= to; i += 4) {
    const fourX = xs.getInt32(i, true);
    const fourY = ys.getInt32(i, true);
    const even = (((fourX >>> shift) & mask) << bits) | ((fourY >>> shift) & mask);
    const odd = (((fourX >>> (8 + shift)) & mask) << bits) | ((fourY >>> (8 + shift)) & mask);
    counts[even & 0xffff]++;
    counts[even >>> 16]++;
    counts[odd & 0xffff]++;
    counts[odd >>> 16]++;
  }
  for (; i < to; i++) counts[((x[i] >> shift) << bits) | (y[i] >> shift)]++;
  return counts;
}
