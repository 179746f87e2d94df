// For each predicate and each of a few thresholds, a bitset says which frames pass. It has a word for each position in a
// block of trajectories, and in that word a bit for each trajectory.
import { sharedArray, valuesOf } from '../../../../data/dataset.js';
import { gathered, thinned } from '../../../../terms/excerpt.js';
import { distinctIn, quantilesOf } from '../../../../thresholds/cuts.js';
import type { Lanes } from '../../../kernel.js';
import type { Allocator } from '../../../machine.js';
import type { Training } from '../../../space.js';
import type { Predicate } from '../../query.js';
import type { QuivrSpace } from '../../space.js';

/** The bitsets get as many levels as fit in these bytes, and in this share of the room. With too few there are none. */
const MOST_BYTES = 32 * 2 ** 20;
const SHARE_OF_ROOM = 0.1;
const FEWEST_LEVELS = 8;
/** The search for a frame's level needs this to be a power of two. */
const MOST_LEVELS = 128;
/** The levels are chosen among about this many values of positives. */
const SAMPLED = 4096;
/** Smaller spaces are searched in less time than the bitsets take to fill. */
const LEAST_SIZE = 3;

/**
 * A level stands for all thresholds above the value of the level before, up to its own. In its bitset, a positive's frame
 * is set if it passes any of them, and a negative's if it passes all. The last level's value is the highest of any positive.
 */
export interface Bitsets {
  /** The trajectories of each block. The positives' blocks come first. */
  readonly members: readonly (readonly number[])[];
  readonly positiveBlocks: number;
  readonly wordBytes: number;
  /** The address of each block's offset within a bitset, and then of a bitset's size. */
  readonly offsets: number;
  readonly bitsetBytes: number;
  /** The bitset of all frames, and that of the frames at which a match may end. */
  readonly frames: number;
  readonly finishes: number;
  /** For each of the space's predicates, the address of its first bitset, or −1 if it has none. */
  readonly firstBitsets: readonly number[];
  readonly mostLevels: number;
  /** For each predicate, how many levels it has. */
  readonly levels: Int32Array;
  /** For each predicate, the address of its *caps*: by true positives, the strictest level that allows them. */
  readonly caps: readonly number[];
}

const readsFrames = ({ family }: Predicate): boolean => family === 'always' || family === 'sometime';
const lengthOf = ({ starts }: Training, trajectory: number): number => starts[trajectory + 1] - starts[trajectory];

function blocksOf(data: Training, label: number, size: number): number[][] {
  const members = [...data.labels.keys()].filter((i) => data.labels[i] === label);
  members.sort((a, b) => lengthOf(data, b) - lengthOf(data, a));
  return Array.from({ length: Math.ceil(members.length / size) }, (_, i) => members.slice(i * size, (i + 1) * size));
}

export function planBitsets(
  space: QuivrSpace,
  lanes: Lanes,
  shared: Allocator,
  room: number,
  isForced = false,
): Bitsets | undefined {
  const { data, predicates, limits } = space;
  if (limits.sketch !== undefined || (space.maxSize < LEAST_SIZE && !isForced)) return undefined;
  const wordBytes = 4 * lanes.floats;
  const [negatives, positives] = [0, 1].map((label) => blocksOf(data, label, 8 * wordBytes));
  const members = [...positives, ...negatives];
  const bitsetBytes = members.reduce((bytes, [longest]) => bytes + wordBytes * lengthOf(data, longest), 0);
  const bytesPerLevel = bitsetBytes * predicates.filter(readsFrames).length;
  const mostLevels = Math.min(MOST_LEVELS, Math.floor(Math.min(MOST_BYTES, SHARE_OF_ROOM * room) / bytesPerLevel));
  if (bytesPerLevel === 0 || mostLevels < FEWEST_LEVELS) return undefined;
  const capBytes = 4 * (positives.flat().length + 1);
  return {
    members,
    positiveBlocks: positives.length,
    wordBytes,
    offsets: shared.take(4 * (members.length + 1)),
    bitsetBytes,
    frames: shared.take(bitsetBytes),
    finishes: shared.take(bitsetBytes),
    firstBitsets: predicates.map((each) =>
      readsFrames(each) ? shared.take(bitsetBytes * (each.flag ? 1 : mostLevels)) : -1,
    ),
    mostLevels,
    levels: sharedArray<Int32Array>(Int32Array, predicates.length),
    caps: predicates.map((each) => (readsFrames(each) ? shared.take(capBytes) : -1)),
  };
}

/** Where a frame lies within a bitset, as a 32-bit word and a bit of it. */
interface Places {
  readonly words: Int32Array;
  readonly bits: Int32Array;
}

function placeFrames({ data }: QuivrSpace, bitsets: Bitsets): Places {
  const [words, bits] = [0, 1].map(() => new Int32Array(data.starts.at(-1)!));
  let offset = 0;
  for (const members of bitsets.members) {
    for (const [lane, trajectory] of members.entries()) {
      for (let t = 0, frame = data.starts[trajectory]; t < lengthOf(data, trajectory); t++, frame++) {
        words[frame] = (offset + bitsets.wordBytes * t) / 4 + (lane >> 5);
        bits[frame] = 1 << (lane & 31);
      }
    }
    offset += bitsets.wordBytes * lengthOf(data, members[0]);
  }
  return { words, bits };
}

/** The values of the levels, rising. They are multiplied by the predicate's sign. */
function levelsOf(values: Float64Array, sign: number, positiveFrames: Int32Array, count: number): number[] {
  const all = gathered(values, positiveFrames).map((value) => sign * value);
  const distinct = distinctIn(thinned(all, SAMPLED).sort());
  const highest = all.reduce((a, b) => Math.max(a, b));
  return [...new Set([distinct[0], ...quantilesOf(distinct, count - 1), highest])];
}

/** One predicate, while its bitsets are filled. */
interface Marking extends Places {
  readonly values: Float64Array;
  readonly sign: number;
  /** The levels' values, filled up with ∞ to `MOST_LEVELS` + 1. */
  readonly levels: Float64Array;
  /** The predicate's bitsets, and the words in one of them. */
  readonly target: Int32Array;
  readonly bitsetWords: number;
}

/**
 * Sets each frame in the bitset of the strictest level that it passes, and returns the strictest of them, or −1. With
 * `needsAll`, a frame must pass all thresholds of a level, and otherwise any.
 */
function mark(marking: Marking, from: number, to: number, needsAll: boolean): number {
  const { values, sign, levels, target, bitsetWords, words, bits } = marking;
  let strictest = -1;
  for (let frame = from; frame < to; frame++) {
    const value = sign * values[frame];
    // This binary search has no branch, since the processor could not predict one.
    let level = 0;
    for (let step = MOST_LEVELS >> 1; step > 0; step >>= 1) level += step & -Number(levels[level + step - 1] < value);
    if (levels[level] < value) level++;
    if (needsAll && levels[level] > value) level--;
    if (level >= 0) target[level * bitsetWords + words[frame]] |= bits[frame];
    strictest = Math.max(strictest, level);
  }
  return strictest;
}

/** A frame that passes a level passes all the looser ones. */
function spreadToLooserLevels({ target, bitsetWords }: Marking): void {
  for (let word = target.length - bitsetWords - 1; word >= 0; word--) target[word] |= target[word + bitsetWords];
}

function framesOf(data: Training, trajectories: readonly number[]): Int32Array {
  const frames = new Int32Array(trajectories.reduce((sum, i) => sum + lengthOf(data, i), 0));
  let next = 0;
  for (const i of trajectories) {
    for (let frame = data.starts[i]; frame < data.starts[i + 1]; frame++, next++) frames[next] = frame;
  }
  return frames;
}

/** Bits are only ever set, so filling a part twice does no harm. */
export class BitsetFilling {
  private readonly i32: Int32Array;
  private ownPlaces: Places | undefined;

  constructor(
    private readonly space: QuivrSpace,
    private readonly bitsets: Bitsets,
    memory: ArrayBufferLike,
  ) {
    this.i32 = new Int32Array(memory);
  }

  private get places(): Places {
    this.ownPlaces ??= placeFrames(this.space, this.bitsets);
    return this.ownPlaces;
  }

  /** Fills what all predicates have in common. */
  fillFrames(): void {
    const { bitsets, i32 } = this;
    const { data, limits } = this.space;
    const { words, bits } = this.places;
    let offset = 0;
    for (const [block, members] of bitsets.members.entries()) {
      for (const trajectory of members) {
        const end = data.starts[trajectory + 1];
        for (let frame = data.starts[trajectory]; frame < end; frame++) {
          i32[bitsets.frames / 4 + words[frame]] |= bits[frame];
          if (limits.match === 'anywhere' || frame === end - 1) i32[bitsets.finishes / 4 + words[frame]] |= bits[frame];
        }
      }
      offset += bitsets.wordBytes * lengthOf(data, members[0]);
      i32[bitsets.offsets / 4 + block + 1] = offset;
    }
  }

  fillPredicate(index: number): void {
    const { bitsets, i32 } = this;
    const { data, predicates } = this.space;
    const { starts } = data;
    const predicate = predicates[index];
    if (!readsFrames(predicate)) return;
    const { sign, flag } = predicate;
    const positives = bitsets.members.slice(0, bitsets.positiveBlocks).flat();
    const negatives = bitsets.members.slice(bitsets.positiveBlocks).flat();
    const values = valuesOf(data, predicate.feature!);
    const chosen = flag ? [sign / 2] : levelsOf(values, sign, framesOf(data, positives), bitsets.mostLevels);
    const levels = new Float64Array(MOST_LEVELS + 1).fill(Infinity);
    levels.set(chosen);
    const bitsetWords = bitsets.bitsetBytes / 4;
    const target = new Int32Array(i32.buffer, bitsets.firstBitsets[index], chosen.length * bitsetWords);
    const marking = { values, sign, levels, target, bitsetWords, ...this.places };
    const caps = Int32Array.from(positives, (i) => mark(marking, starts[i], starts[i + 1], Boolean(flag)));
    for (const i of negatives) mark(marking, starts[i], starts[i + 1], true);
    spreadToLooserLevels(marking);
    i32[bitsets.caps[index] / 4] = chosen.length - 1;
    i32.set(caps.sort().reverse(), bitsets.caps[index] / 4 + 1);
    bitsets.levels[index] = chosen.length;
  }
}
