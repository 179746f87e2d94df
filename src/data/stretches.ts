// A stretch is a run of frames with no pause in it, that are all known or all unknown. No window, rate or running value
// reaches from one stretch into another, so none reads what was never seen.
import { sharedArray, startsOf, type Dataset, type Trajectories, type Unit } from './dataset.js';
import { excerpt, piecesOf, type Piece } from './excerpt.js';
import { LOST } from './fill.js';

type Frames = Pick<Dataset, 'starts' | 'pauses' | 'filling'>;

/** The first frame of each stretch, and then the number of frames. */
export function stretchStarts({ starts, pauses = [], filling }: Frames): Int32Array {
  const edges = [...pauses];
  for (let frame = 1; filling && frame < filling.length; frame++) {
    if ((filling[frame] === LOST) !== (filling[frame - 1] === LOST)) edges.push(frame);
  }
  if (edges.length === 0) return starts;
  const all = new Set([...starts, ...edges]);
  const sorted = sharedArray<Int32Array>(Int32Array, all.size);
  sorted.set([...all]);
  return sorted.sort();
}

/** Whether any frame is unknown, or follows a pause. */
export const isBroken = ({ pauses, filling }: Frames): boolean => Boolean(pauses?.length || filling?.includes(LOST));

/** The trajectories, cut at each of some frames, which are in rising order. */
export function piecesCutAt(data: Dataset, cuts: ArrayLike<number>): Piece[] {
  const pieces: Piece[] = [];
  let next = 0;
  for (const whole of piecesOf(data)) {
    let { from } = whole;
    for (; cuts[next] < whole.to; next++) {
      if (cuts[next] > from) pieces.push({ ...whole, from, to: cuts[next] });
      from = cuts[next];
    }
    pieces.push({ ...whole, from });
  }
  return pieces;
}

/** The same trajectories without their unknown frames. One that has no others stays whole. */
export function withoutLostFrames(data: Dataset): Dataset {
  const { filling, names, recordings } = data;
  if (!filling?.includes(LOST)) return data;
  const stretches = piecesCutAt(data, stretchStarts(data));
  const seen = new Set(stretches.filter(({ from }) => filling[from] !== LOST).map(({ trajectory }) => trajectory));
  const kept = stretches.filter(({ trajectory, from }) => filling[from] !== LOST || !seen.has(trajectory));
  const lengths = names.map(() => 0);
  for (const { trajectory, from, to } of kept) lengths[trajectory] += to - from;
  return { ...excerpt(data, kept), starts: startsOf(lengths), names, recordings };
}

/**
 * The data as a program reads it. One that labels frames takes each stretch for a trajectory. One that labels whole
 * trajectories does not see their unknown frames. Either way, its examples are those of the data, in their order.
 */
export function asRead(data: Dataset, unit: Unit): Trajectories {
  if (unit === 'trajectory') return withoutLostFrames(data);
  return { features: data.features, starts: stretchStarts(data), seconds: data.seconds };
}
