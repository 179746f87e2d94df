// Matches a query on 32 trajectories at once. A word has a bit for each of them, and there is a word for each position.
import { longestTrajectory, valuesOf } from '../data/dataset.js';
import { joined, readsSpans, testsOf, type Predicate, type Query } from '../language/quivr/query.js';
import type { QuivrSpace, Sketch } from '../language/quivr/space.js';
import { UNBOUNDED } from '../language/tokens.js';
import { bitsIn, CornerPart, NEGATIVE, POSITIVE, TestCache, type Tested } from './corners.js';
import type { Evaluators } from './grammar.js';
import type { Claim, Part } from './part.js';
/** A general "&" takes time in the square of the length. Beyond this one, the plain interpreter is faster. */
const LONGEST_FOR_BOTH = 128;

/** Up to 32 trajectories of one label. Their positions take the words from `first` to `last`. */
interface Block {
  readonly first: number;
  readonly last: number;
}

/** The trajectories of one label. */
interface Side {
  readonly blocks: readonly Block[];
  /** For each bit, the frame that follows its position, or −1 at the end of its trajectory and beyond. */
  readonly frames: Int32Array;
  /** The positions that a frame follows, and those at which a match may begin and end. */
  readonly inside: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

function sideOf({ data, limits }: QuivrSpace, label: number): Side {
  const lengthOf = (trajectory: number): number => data.starts[trajectory + 1] - data.starts[trajectory];
  const members = [...data.labels.keys()].filter((i) => data.labels[i] === label);
  members.sort((a, b) => lengthOf(b) - lengthOf(a));
  const blocks: Block[] = [];
  let words = 0;
  for (let i = 0; i < members.length; i += 32) {
    blocks.push({ first: words, last: words + lengthOf(members[i]) });
    words += lengthOf(members[i]) + 1;
  }
  const frames = new Int32Array(32 * words).fill(-1);
  const [inside, starts, ends] = [0, 1, 2].map(() => new Int32Array(words));
  for (const [i, trajectory] of members.entries()) {
    for (let t = 0; t <= lengthOf(trajectory); t++) {
      const word = blocks[i >> 5].first + t;
      const bit = 1 << (i & 31);
      if (limits.match === 'anywhere' || t === 0) starts[word] |= bit;
      if (limits.match === 'anywhere' || t === lengthOf(trajectory)) ends[word] |= bit;
      if (t === lengthOf(trajectory)) continue;
      inside[word] |= bit;
      frames[32 * word + (i & 31)] = data.starts[trajectory] + t;
    }
  }
  return { blocks, frames, inside, starts, ends };
}

/** What a query is run on: for each of its tests, the frames that pass or the threshold of the duration. */
interface Corner {
  readonly passing: Int32Array[];
  thresholds: readonly number[];
}

/**
 * Gives the positions, from `first` to `last`, at which a matching span ends that begins at any of `starts`. A span may
 * hold only frames that are `allowed`. The result is overwritten by the next call.
 */
type Matcher = (starts: Int32Array, allowed: Int32Array, first: number, last: number) => Int32Array;

const isAlways = (query: Query): boolean => query.kind === 'test' && query.predicate.family === 'always';

function hasGeneralBoth(query: Query): boolean {
  if (!('parts' in query)) return false;
  const isGeneral = query.kind === 'and' && query.parts.filter((part) => !isAlways(part)).length > 1;
  return isGeneral || query.parts.some(hasGeneralBoth);
}

/** Makes the matchers of one query. They all read one corner. */
class Matchers {
  readonly corner: Corner = { passing: [], thresholds: [] };

  constructor(
    private readonly tests: readonly Query[],
    private readonly words: number,
  ) {}

  of(query: Query): Matcher {
    if (query.kind === 'test') return this.ofTest(query.predicate, this.tests.indexOf(query));
    if (!('parts' in query)) return this.ofDuration(() => [0, Infinity]);
    if (query.kind === 'and') return this.ofBoth(query.parts);
    const parts = query.parts.map((part) => this.of(part));
    return (starts, allowed, first, last) =>
      parts.reduce((reached, part) => part(reached, allowed, first, last), starts);
  }

  private ofTest({ family, sign }: Predicate, test: number): Matcher {
    const { corner } = this;
    if (family === 'duration') {
      const frames = (): number => sign * corner.thresholds[test];
      return this.ofDuration(() =>
        sign > 0 ? [Math.max(0, Math.ceil(frames())), Infinity] : [0, Math.floor(frames())],
      );
    }
    const ends = new Int32Array(this.words);
    const isAlways = family === 'always';
    return (starts, allowed, first, last) => {
      const passing = corner.passing[test];
      let begun = 0;
      let holds = 0;
      for (let at = first; at <= last; at++) {
        ends[at] = holds;
        begun = (begun | starts[at]) & allowed[at];
        holds = (isAlways ? (holds | starts[at]) & passing[at] : holds | (begun & passing[at])) & allowed[at];
      }
      return ends;
    };
  }

  /** Spans with a number of frames from the least to the most. One of the two is no limit. */
  private ofDuration(limits: () => number[]): Matcher {
    const ends = new Int32Array(this.words);
    return (starts, allowed, first, last) => {
      const [least, most] = limits();
      for (let at = first; at <= last; at++) ends[at] = most < 0 || least > last - first ? 0 : starts[at];
      // Each round moves the ends one frame on. On the way to the most, the shorter spans stay as well.
      const rounds = most < last - first ? most : Math.min(least, last - first);
      for (let round = 0; round < rounds; round++) {
        for (let at = last; at > first; at--) ends[at] = (ends[at - 1] & allowed[at - 1]) | (least > 0 ? 0 : ends[at]);
        if (least > 0) ends[first] = 0;
      }
      if (most >= last - first) for (let at = first; at < last; at++) ends[at + 1] |= ends[at] & allowed[at];
      return ends;
    };
  }

  private ofBoth(parts: readonly Query[]): Matcher {
    const guard = parts.findIndex(isAlways);
    const ends = new Int32Array(this.words);
    const spare = new Int32Array(this.words);
    const matchers = parts.map((part) => this.of(part));
    const isEmptyMatched = mayMatchEmpty({ kind: 'and', parts: parts.toSpliced(guard, 1) });
    if (guard >= 0 && !isEmptyMatched) {
      // Beside `always`, the other parts may hold only the frames that pass it.
      const others = this.of(joined('and', parts.toSpliced(guard, 1)));
      const test = this.tests.indexOf(parts[guard]);
      return (starts, allowed, first, last) => {
        const passing = this.corner.passing[test];
        for (let at = first; at <= last; at++) spare[at] = allowed[at] & passing[at];
        return others(starts, spare, first, last);
      };
    }
    return (starts, allowed, first, last) => {
      ends.fill(0, first, last + 1);
      for (let start = first; start <= last; start++) {
        if (starts[start] === 0) continue;
        spare[start] = starts[start];
        const reached = matchers.map((matcher) => matcher(spare, allowed, start, last));
        spare[start] = 0;
        for (let at = start; at <= last; at++) {
          let inAll = -1;
          for (let i = 0; i < reached.length; i++) inAll &= reached[i][at];
          ends[at] |= inAll;
        }
      }
      return ends;
    };
  }
}

export class QuivrEvaluators implements Evaluators {
  private readonly cache = new TestCache();
  private readonly sides: Side[];
  private readonly longest: number;

  constructor(private readonly space: QuivrSpace) {
    this.sides = [NEGATIVE, POSITIVE].map((label) => sideOf(space, label));
    this.longest = longestTrajectory(space.data);
  }

  private testedBy({ feature, sign }: Predicate): Tested {
    return this.cache.testedBy(JSON.stringify([feature?.column, feature?.value, sign]), () => {
      if (!feature)
        return [new Float64Array(), Float64Array.from({ length: this.longest + 1 }, (_, frames) => sign * frames)];
      const values = valuesOf(this.space.data, feature);
      return this.sides.map(({ frames }) =>
        Float64Array.from(frames, (frame) => (frame < 0 ? NaN : sign * values[frame])),
      );
    });
  }

  /** Undefined for a query that is left to the plain interpreter. */
  partsOf(sketch: unknown, claim: Claim): Part[] | undefined {
    const { query, given } = sketch as Sketch;
    const tests = testsOf(query);
    if (tests.some(({ predicate }) => readsSpans(predicate))) return undefined;
    if (this.longest > LONGEST_FOR_BOTH && (hasGeneralBoth(query) || tests.some(({ predicate }) => !predicate.feature)))
      return undefined;
    const tested = tests.map(({ predicate }) => this.testedBy(predicate));
    const thresholds = tests.map(({ predicate, slot }, i) => {
      const ofFlag = { lo: predicate.sign / 2, hi: predicate.sign / 2 };
      return tested[i].thresholdsWithin(slot === undefined ? ofFlag : (given?.[slot] ?? UNBOUNDED));
    });
    const matchers = new Matchers(tests, Math.max(...this.sides.map(({ inside }) => inside.length)));
    const match = matchers.of(query);
    const count = (side: number, corner: readonly number[], limit: number): number => {
      const { blocks, inside, starts, ends } = this.sides[side];
      matchers.corner.thresholds = corner;
      for (let i = 0; i < tests.length; i++)
        if (tests[i].predicate.feature) matchers.corner.passing[i] = this.cache.passing(tested[i], side, corner[i]);
      let matches = 0;
      for (let block = 0; block < blocks.length && matches <= limit; block++) {
        const { first, last } = blocks[block];
        const reached = match(starts, inside, first, last);
        let matched = 0;
        for (let at = first; at <= last; at++) matched |= reached[at] & ends[at];
        matches += bitsIn(matched);
      }
      return matches;
    };
    return [new CornerPart(claim, { thresholds, count })];
  }
}

/** Whether the empty span may match, under some thresholds. */
function mayMatchEmpty(query: Query): boolean {
  if ('parts' in query) return query.parts.every(mayMatchEmpty);
  return query.kind !== 'test' || query.predicate.family === 'duration';
}
