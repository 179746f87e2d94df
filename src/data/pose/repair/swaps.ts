// A tracker may take each of two animals for the other. Where that is plain, they get their own points back.
import type { Run } from '../../fill.js';
import { coordinatesOf, type Parts, type Point } from '../tracks.js';
import type { Reach } from './reach.js';

/** Where an animal was more frames ago than this says too little of where it is. */
const RECENT_FRAMES = 10;
/** After a swap, an animal is this many times as far from its own last place as from the other's. */
const TIMES_AS_FAR = 3;
/** If a swap comes within this many frames of the beginning and is never undone, it is those frames that are swapped. */
const FIRST_FRAMES = 15;

export interface Individual {
  readonly parts: Parts;
  /** The mean of its points. */
  readonly where: Point;
  readonly reach: Reach;
}

/** Where an animal was last seen. */
interface Sighting {
  x: number;
  y: number;
  frame: number;
}

interface Swap {
  readonly frame: number;
  /** Whether the two have touched since the swap before. While they touch, they can be swapped without any jump. */
  readonly followsContact: boolean;
}

const distanceFrom = ({ x, y }: Sighting, toX: number, toY: number): number =>
  Math.sqrt((toX - x) ** 2 + (toY - y) ** 2);

function takesPlaceOf(
  other: Sighting,
  own: Sighting,
  { where, reach }: Individual,
  t: number,
  isAlone: boolean,
): boolean {
  if (t - Math.min(own.frame, other.frame) > RECENT_FRAMES) return false;
  const moved = distanceFrom(own, where.x[t], where.y[t]);
  // If only one of the two is seen, nothing but the length of its jump shows a swap.
  if (moved <= (isAlone ? reach.within(t - own.frame) : reach.length)) return false;
  return distanceFrom(other, where.x[t], where.y[t]) < Math.min(reach.length, moved / TIMES_AS_FAR);
}

function see(sighting: Sighting, { where }: Individual, t: number): void {
  sighting.x = where.x[t];
  sighting.y = where.y[t];
  sighting.frame = t;
}

function swapsOf(a: Individual, b: Individual, [from, to]: Run): Swap[] {
  const swaps: Swap[] = [];
  const touching = (a.reach.length + b.reach.length) / 2;
  let lastOfA = { x: NaN, y: NaN, frame: -Infinity };
  let lastOfB = { ...lastOfA };
  let followsContact = false;
  for (let t = from; t < to; t++) {
    const seesA = !Number.isNaN(a.where.x[t]);
    const seesB = !Number.isNaN(b.where.x[t]);
    const isSwap =
      (seesA || seesB) &&
      (!seesA || takesPlaceOf(lastOfB, lastOfA, a, t, !seesB)) &&
      (!seesB || takesPlaceOf(lastOfA, lastOfB, b, t, !seesA));
    if (isSwap) {
      swaps.push({ frame: t, followsContact });
      followsContact = false;
      const earlierOfA = lastOfA;
      lastOfA = lastOfB;
      lastOfB = earlierOfA;
    }
    if (seesA) see(lastOfA, a, t);
    if (seesB) see(lastOfB, b, t);
    followsContact ||= distanceFrom(lastOfA, lastOfB.x, lastOfB.y) < touching;
  }
  return swaps;
}

/**
 * A jump may as well be the tracker's correction of a swap that happened unseen, while the two touched. So frames are
 * plainly swapped only up to a second jump with no contact between, or if the two have never touched before.
 */
function swappedRuns(swaps: readonly Swap[], [from, to]: Run): Run[] {
  const runs: Run[] = [];
  let haveTouched = false;
  for (let k = 0; k < swaps.length; k++) {
    const { frame, followsContact } = swaps[k];
    const next: Swap | undefined = swaps[k + 1];
    haveTouched ||= followsContact;
    if (haveTouched && (!next || next.followsContact)) continue;
    const isAtBeginning = !next && frame - from <= FIRST_FRAMES && frame - from < to - frame;
    runs.push(isAtBeginning ? [from, frame] : [frame, next?.frame ?? to]);
    haveTouched ||= next?.followsContact;
    k++;
  }
  return runs;
}

function exchange(a: Point, b: Point | undefined, [from, to]: Run): void {
  const [ofA, ofB] = [a, b].map((point) => (point ? [...coordinatesOf(point), point.likelihood] : []));
  for (const [i, values] of ofA.entries()) {
    const other = ofB[i];
    const held = values?.slice(from, to);
    if (values && other) {
      values.set(other.subarray(from, to), from);
      other.set(held!, from);
    } else if (values !== a.likelihood) values!.fill(NaN, from, to);
  }
}

/** Mends the plain swaps of each two animals within each of the runs, and returns how many there were. */
export function mendSwaps(individuals: readonly Individual[], runs: readonly Run[]): number {
  let mended = 0;
  for (const [i, a] of individuals.entries()) {
    for (const b of individuals.slice(i + 1)) {
      for (const swapped of runs.flatMap((run) => swappedRuns(swapsOf(a, b, run), run))) {
        exchange(a.where, b.where, swapped);
        for (const [name, point] of a.parts) exchange(point, b.parts.get(name), swapped);
        for (const [name, point] of b.parts) if (!a.parts.has(name)) exchange(point, undefined, swapped);
        mended++;
      }
    }
  }
  return mended;
}
