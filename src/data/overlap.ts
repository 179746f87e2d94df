// Finds trajectories that have frames in common, so that no frame stands on both sides of a held-out score.
import { createHash } from 'node:crypto';
import { getOrCreate } from '../base/objects.js';
import { valuesOf, type Dataset, type FeatureName } from './dataset.js';
import { piecesOf, type Piece } from './excerpt.js';
import { haveOnePath } from './pose/same-video.js';
import { FEWEST_CHANGES_OF_A_COPY, FEWEST_FRAMES_OF_A_COPY } from './repeats.js';

/** Trajectories are compared in passages of this many frames. An overlap of twice as many is always found. */
const PASSAGE_FRAMES = 32;
/** A passage with this many different values, and as many different steps between them, does not come twice by chance. */
const TELLING_VALUES = 16;
const MULTIPLIER = 0x9e3779b1;

/** A trajectory of one data set, and one of another. */
type Pair = readonly [number, number];

/** The frames of a data set, by some of its features. */
class Frames {
  readonly columns: readonly Float64Array[];
  private readonly hashes: Int32Array;

  constructor(
    readonly data: Dataset,
    features: readonly FeatureName[],
  ) {
    this.columns = features.map((feature) => valuesOf(data, feature));
    const hashes = new Int32Array(data.rows.length);
    for (const { buffer, byteOffset, length } of this.columns) {
      const words = new Int32Array(buffer, byteOffset, 2 * length);
      for (let t = 0; t < length; t++) {
        const mixed = Math.imul(hashes[t] ^ words[2 * t], MULTIPLIER) ^ words[2 * t + 1];
        hashes[t] = Math.imul(mixed ^ (mixed >>> 15), MULTIPLIER);
      }
    }
    this.hashes = hashes;
  }

  /** Visits every `stride`-th passage of a trajectory with its hash. A short trajectory is one passage. */
  eachPassage({ trajectory, from, to }: Piece, stride: number, visit: (hash: number, passage: Piece) => void): void {
    const length = Math.min(PASSAGE_FRAMES, to - from);
    for (let first = from; first + length <= to; first += stride) {
      let hash = length;
      for (let t = first; t < first + length; t++) hash = (Math.imul(hash, MULTIPLIER) + this.hashes[t]) | 0;
      visit(hash, { trajectory, from: first, to: first + length });
    }
  }

  isTelling({ from, to }: Piece): boolean {
    const values = new Set<number>();
    const steps = new Set<number>();
    for (const column of this.columns) {
      for (let t = from + 1; t < to; t++) {
        values.add(column[t]);
        steps.add(Math.fround(column[t] - column[t - 1]));
      }
      if (Math.min(values.size, steps.size) >= TELLING_VALUES) return true;
    }
    return false;
  }

  /** The same for two recordings that are equal in all their frames. Undefined if that could be so by chance. */
  digestOf(from: number, to: number): string | undefined {
    const hashes = this.hashes.subarray(from, to);
    const changes = hashes.reduce((sum, hash, t) => sum + Number(t > 0 && hash !== hashes[t - 1]), 0);
    if (to - from < FEWEST_FRAMES_OF_A_COPY || changes < FEWEST_CHANGES_OF_A_COPY) return undefined;
    return createHash('sha256').update(hashes).digest('hex');
  }
}

/** Pairs of trajectories with a passage in common, as when one is cut from the other. */
function withSharedPassages(a: Frames, b: Frames): Pair[] {
  const passages = new Map<number, Piece>();
  for (const piece of piecesOf(a.data)) {
    a.eachPassage(piece, PASSAGE_FRAMES, (hash, passage) => {
      if (!passages.has(hash) && a.isTelling(passage)) passages.set(hash, passage);
    });
  }
  const pairs: Pair[] = [];
  for (const piece of piecesOf(b.data)) {
    const found = new Set(a === b ? [piece.trajectory] : []);
    b.eachPassage(piece, 1, (hash, { from, to }) => {
      const known = passages.get(hash);
      if (!known || found.has(known.trajectory) || known.to - known.from !== to - from) return;
      const isSame = a.columns.every((column, c) =>
        b.columns[c].subarray(from, to).every((x, t) => x === column[known.from + t]),
      );
      if (!isSame) return;
      found.add(known.trajectory);
      pairs.push([known.trajectory, piece.trajectory]);
    });
  }
  return pairs;
}

/** The first trajectory of each recording, with the number of its trajectories and their digest. */
function recordingsIn(frames: Frames): { first: number; count: number; digest?: string }[] {
  const { profiles, names, starts } = frames.data;
  const firsts = [...names.keys()].filter((i) => i === 0 || profiles?.[i] !== profiles?.[i - 1]);
  return firsts.map((first, k) => {
    const end = firsts[k + 1] ?? names.length;
    return { first, count: end - first, digest: frames.digestOf(starts[first], starts[end]) };
  });
}

/** Pairs of trajectories of one recording that is there twice: as one file, as a copy, or as two outputs of one video. */
function ofSameRecordings(a: Frames, b: Frames): Pair[] {
  const pairs: Pair[] = [];
  const others = recordingsIn(b);
  for (const one of a === b ? others : recordingsIn(a)) {
    for (const other of others) {
      if (a === b && other.first <= one.first) continue;
      const mine = a.data.profiles?.[one.first];
      const theirs = b.data.profiles?.[other.first];
      const isCopy = one.digest !== undefined && one.digest === other.digest;
      if (!isCopy && !(mine && theirs && (mine.key === theirs.key || haveOnePath(mine, theirs)))) continue;
      for (let k = 0; k < Math.min(one.count, other.count); k++) pairs.push([one.first + k, other.first + k]);
    }
  }
  return pairs;
}

/** Each pair of a trajectory of `data` and one of `other` that have frames in common. Both may be the same data set. */
export function overlapping(data: Dataset, other: Dataset): Pair[] {
  if (data === other && data.names.length === 1) return [];
  const a = new Frames(data, data.features);
  const b = data === other ? a : new Frames(other, data.features);
  return [...ofSameRecordings(a, b), ...withSharedPassages(a, b)];
}

/** For each trajectory its owner, such as its group, where owners of overlapping trajectories have become one. */
export function joinedOwners(owners: readonly unknown[], pairs: readonly Pair[]): unknown[] {
  const members = new Map<unknown, unknown[]>();
  for (const pair of pairs) {
    const [kept, other] = pair
      .map((i) => getOrCreate(members, owners[i], () => [owners[i]]))
      .sort((x, y) => y.length - x.length);
    if (kept === other) continue;
    for (const owner of other) {
      kept.push(owner);
      members.set(owner, kept);
    }
  }
  return owners.map((owner) => members.get(owner)?.[0] ?? owner);
}
