import { firstWhere } from '../base/bisect.js';
import { sharedArray, startsOf, type Dataset } from './dataset.js';
import { inOrder } from './recording.js';

/** Frames of one trajectory, from `from` up to `to`. */
export interface Piece {
  readonly trajectory: number;
  readonly from: number;
  readonly to: number;
}

export function piecesOf({ starts, names }: Dataset): Piece[] {
  return names.map((_, trajectory) => ({ trajectory, from: starts[trajectory], to: starts[trajectory + 1] }));
}

/** The frames of a piece, after its first, that follow a pause. */
export function pausesWithin({ pauses = [] }: Dataset, { from, to }: Piece): number[] {
  const [first, end] = [from + 1, to].map((frame) => firstWhere(pauses.length, (k) => pauses[k] >= frame));
  return pauses.slice(first, end);
}

/** A data set in which each piece is a trajectory. Nothing of the other frames remains, not even which texts they hold. */
export function excerpt(data: Dataset, pieces: readonly Piece[]): Dataset {
  const starts = startsOf(pieces.map(({ from, to }) => to - from));
  const frames = starts[pieces.length];
  function cut<T extends Float64Array | Uint8Array>(whole: T, out: T): T {
    pieces.forEach(({ from, to }, i) => out.set(whole.subarray(from, to), starts[i]));
    return out;
  }
  // Whether a column is a flag is its type, and a program must read it alike in every piece.
  const features = data.features.map((feature) => ({
    ...feature,
    values: cut(feature.values, sharedArray<Float64Array>(Float64Array, frames)),
  }));
  return {
    features: features.filter(({ value, values }) => value === undefined || values.includes(1)),
    starts,
    seconds: data.seconds && cut(data.seconds, sharedArray<Float64Array>(Float64Array, frames)),
    labels: data.labels && cut(data.labels, sharedArray<Uint8Array>(Uint8Array, frames)),
    classes: data.classes && { ...data.classes, ofFrame: cut(data.classes.ofFrame, new Uint8Array(frames)) },
    names: pieces.map(({ trajectory }) => data.names[trajectory]),
    recordings: pieces.map(({ trajectory }) => data.recordings[trajectory]),
    rows: inOrder(frames),
    columns: data.columns,
    source: data.source,
    filled: 0,
    filling: data.filling && cut(data.filling, new Uint8Array(frames)),
    pauses: pieces.flatMap((piece, i) => pausesWithin(data, piece).map((frame) => starts[i] + frame - piece.from)),
    notes: [],
  };
}
