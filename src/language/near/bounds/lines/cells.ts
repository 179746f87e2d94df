// The frames as points in the plane of two features, or gathered in the cells of a grid.
import { pairTable } from '../../../../thresholds/bins.js';
import { FINE_BINS, type BinnedFeature, type BinStore } from './bins.js';

/** Each cell takes these numbers: the ends of its x, the ends of its y, its positives and its negatives. The ends
 * are as the data has them, since rounding could make two values equal that a line can part. */
export const CELL = 6;

/** A feature, measured from its middle in units of its spread. Then all directions in the plane matter about equally. */
export interface Axis extends BinnedFeature {
  readonly middle: number;
  readonly spread: number;
  /** The largest size of a value, in units of the spread. */
  readonly reach: number;
}

export function axisOf(binned: BinnedFeature): Axis {
  const { lows, highs } = binned;
  const filled = lows.filter(Number.isFinite);
  const at = (share: number): number => filled[Math.floor(share * filled.length)];
  const highest = highs.reduce((a, b) => Math.max(a, b));
  const spread = at(0.85) - at(0.15) || highest - filled[0] || 1;
  return { ...binned, middle: at(0.5), spread, reach: Math.max(Math.abs(filled[0]), Math.abs(highest)) / spread };
}

/** The ends of each of the coarser bins that join 2 ** `shift` fine ones. */
function endsOf({ lows, highs }: Axis, shift: number): Float64Array {
  const ends = new Float64Array((2 * FINE_BINS) >> shift).map((_, i) => (i % 2 === 0 ? Infinity : -Infinity));
  for (let bin = 0; bin < FINE_BINS; bin++) {
    const at = 2 * (bin >> shift);
    ends[at] = Math.min(ends[at], lows[bin]);
    ends[at + 1] = Math.max(ends[at + 1], highs[bin]);
  }
  return ends;
}

/** The cells of a grid that hold any frame. */
export function gridOf({ frames, positives }: BinStore, x: Axis, y: Axis, shift: number): Float64Array {
  const side = FINE_BINS >> shift;
  const ofPositives = pairTable(x.bins, y.bins, 0, positives, shift);
  const ofNegatives = pairTable(x.bins, y.bins, positives, frames.length, shift);
  const [xEnds, yEnds] = [x, y].map((axis) => endsOf(axis, shift));
  const cells = new Float64Array(CELL * Math.min(side * side, frames.length));
  let at = 0;
  for (let cell = 0; cell < side * side; cell++) {
    if (ofPositives[cell] + ofNegatives[cell] === 0) continue;
    const column = Math.floor(cell / side);
    const row = cell % side;
    cells[at] = xEnds[2 * column];
    cells[at + 1] = xEnds[2 * column + 1];
    cells[at + 2] = yEnds[2 * row];
    cells[at + 3] = yEnds[2 * row + 1];
    cells[at + 4] = ofPositives[cell];
    cells[at + 5] = ofNegatives[cell];
    at += CELL;
  }
  return cells.subarray(0, at);
}

/** A cell for each frame. */
export function pointsOf({ frames, positives }: BinStore, x: Axis, y: Axis): Float64Array {
  const cells = new Float64Array(CELL * frames.length);
  for (let i = 0; i < frames.length; i++) {
    const at = CELL * i;
    cells[at] = x.values[frames[i]];
    cells[at + 1] = cells[at];
    cells[at + 2] = y.values[frames[i]];
    cells[at + 3] = cells[at + 2];
    cells[at + (i < positives ? 4 : 5)] = 1;
  }
  return cells;
}
