import { checkFlag, featureNamed } from '../../data/dataset.js';
import { nextUp, shortestInside } from '../../domain/float.js';
import { transformer, type Direction, type Interval } from '../../domain/interval.js';
import { truthOf } from '../../domain/truth.js';
import { decide, type Tally } from '../../objective/tally.js';
import type { Choices } from '../choices.js';
import type { Goal, Program, Space, Training } from '../space.js';
import { clamp, UNBOUNDED, type Bounds } from '../tokens.js';
import { matcherOf, programOf } from './interpreter.js';
import type { QuivrLimits } from './options.js';
import {
  ANY,
  FAMILIES,
  HOLE,
  holesOf,
  joined,
  leavesOf,
  testsOf,
  type CustomPredicate,
  type Family,
  type Predicate,
  type Query,
} from './query.js';
import { parse, parseSketch, type Template } from './syntax.js';
import { eachTested, extentOf, natural } from './tested.js';
import { tidy } from './tidy.js';

/** A closed interval for each threshold. Data are floats, so a real threshold acts like the next float up. */
export type Box = readonly Bounds[];

export interface Sketch {
  readonly query: Query;
  readonly size: number;
  /** By slot, where the user's sketch confines a threshold. */
  readonly given?: readonly Bounds[];
  /** Present if only the last leaf is open. Its first child is `any`, and the others take these in turn. */
  readonly fillers?: readonly Predicate[];
}

const OTHER_KIND = { sequence: 'and', and: 'sequence' } as const;

/** The predicates of the space: the flags, then those with a constant. */
function predicatesOf(data: Training, families: readonly Family[], custom: readonly CustomPredicate[]): Predicate[] {
  const signed = (rest: Omit<Predicate, 'sign'>): Predicate[] => [
    { ...rest, sign: 1 },
    { ...rest, sign: -1 },
  ];
  const predicates = FAMILIES.flatMap((family) => {
    const listed = families.includes(family);
    if (family === 'duration') return listed ? signed({ family, flag: false }) : [];
    return data.features
      .filter(({ derived }) => listed || (derived && family === 'always'))
      .filter(({ flag }) => !flag || family === 'always' || family === 'sometime')
      .flatMap((feature) => signed({ family, feature, flag: feature.flag }));
  });
  for (const one of custom)
    if (one.overSpans) predicates.push(...signed({ family: 'span', custom: one, flag: one.flag }));
  return [...predicates.filter(({ flag }) => flag), ...predicates.filter(({ flag }) => !flag)];
}

export class QuivrSpace implements Space<Sketch, Box> {
  readonly minSize: number;
  readonly maxSize: number;
  /** Those that fill structural holes. */
  readonly predicates: readonly Predicate[];
  readonly flags: number;
  /** Those that the user's sketch names. */
  readonly named: readonly Predicate[] = [];
  private readonly template: Template | undefined;
  private readonly holes: number = 1;
  private readonly extents = new Map<Predicate, [number, number]>();

  constructor(
    readonly data: Training,
    readonly limits: QuivrLimits,
    readonly custom: readonly CustomPredicate[] = [],
  ) {
    this.minSize = 1;
    this.maxSize = limits.maxPredicates;
    this.predicates = predicatesOf(data, limits.predicates, custom);
    this.flags = this.predicates.filter(({ flag }) => flag).length;
    if (limits.sketch === undefined) return;
    this.template = parseSketch(limits.sketch, custom);
    this.named = testsOf(this.template.query).map((test) => test.predicate);
    for (const predicate of this.named) {
      if (predicate.feature) Object.assign(predicate, { feature: featureNamed(data, predicate.feature) });
      if (predicate.feature && predicate.flag) checkFlag(data, predicate.feature);
    }
    const leaves = leavesOf(this.template.query);
    this.holes = leaves.filter((leaf) => leaf === HOLE).length;
    this.minSize = leaves.length;
    if (this.holes === 0) this.maxSize = this.minSize;
  }

  build(size: number, choices: Choices): Sketch {
    const { predicates, flags, template } = this;
    let slots = 0;
    let room = this.limits.maxConstants - (template?.bounds.length ?? 0);
    const nextSlot = (): number => {
      slots++;
      return slots - 1;
    };
    let leaves = 0;
    const leaf = (): Query => {
      if (choices.open === undefined) leaves++;
      const index = choices.pick(1 + (room > 0 ? predicates.length : flags));
      if (index === undefined) return HOLE;
      if (index === 0) return ANY;
      const predicate = predicates[index - 1];
      if (predicate.flag) return { kind: 'test', predicate };
      room--;
      return { kind: 'test', predicate, slot: nextSlot() };
    };
    const query = (whole: number, outer?: 'sequence' | 'and'): Query => {
      if (whole === 1) return leaf();
      // Both operators are associative, so a part never has the kind of the query that it is in.
      const kind = outer ? OTHER_KIND[outer] : choices.among(['sequence', 'and'] as const);
      if (kind === undefined) return HOLE;
      const parts: Query[] = [];
      for (let left = whole; left > 0;) {
        const part = choices.between(1, Math.min(left, whole - 1));
        parts.push(part === undefined ? HOLE : query(part, kind));
        left -= part ?? left;
      }
      return parts.length === 1 ? parts[0] : { kind, parts };
    };
    if (!template) {
      const built = query(size);
      return { query: built, size, fillers: leaves === size && choices.open !== undefined ? predicates : undefined };
    }

    const given: Bounds[] = [];
    let holes = this.holes;
    let spare = size - this.minSize;
    const complete = (part: Query): Query => {
      if ('parts' in part) return joined(part.kind, part.parts.map(complete));
      if (part.kind === 'test' && part.slot !== undefined) {
        given[slots] = template.bounds[part.slot];
        return { ...part, slot: nextSlot() };
      }
      if (part !== HOLE) return part;
      holes--;
      // The last hole must take all the size that is left.
      const extra = choices.between(holes === 0 ? spare : 0, spare);
      spare -= extra ?? 0;
      return extra === undefined ? HOLE : query(1 + extra);
    };
    return { query: complete(template.query), size, given };
  }

  boxes({ query, given }: Sketch): Box[] {
    const box = holesOf(query).map((predicate, slot) => {
      if (!this.extents.has(predicate)) this.extents.set(predicate, extentOf(predicate, this.data));
      const [lo, hi] = this.extents.get(predicate)!.map((end) => clamp(end, given?.[slot] ?? UNBOUNDED));
      return { lo, hi };
    });
    return [box];
  }

  interpret(sketch: Sketch, box: Box | undefined, trajectories: Int32Array): Uint8Array {
    const intervals = box ?? this.boxes(sketch)[0];
    const matches = matcherOf(sketch.query, this.limits.match, this.data);
    let trajectory = 0;
    const abstractly = transformer<[boolean, ...number[]], boolean>(
      (holesMatch, ...thresholds) => matches(trajectory, thresholds, holesMatch),
      ['monotone', ...intervals.map((): Direction => 'antitone')],
    );
    const hole: Interval<boolean> = { lo: false, hi: true };
    return new Uint8Array(trajectories.length).map((_, i) => {
      trajectory = trajectories[i];
      return truthOf(abstractly(hole, ...intervals));
    });
  }

  cut(_: Sketch, box: Box, slot: number, at = box[slot].lo): Box[] {
    const parts = [
      { lo: box[slot].lo, hi: at },
      { lo: nextUp(at), hi: box[slot].hi },
    ];
    return parts.filter(({ lo, hi }) => lo <= hi).map((part) => box.with(slot, part));
  }

  probe(sketch: Sketch, box: Box, tally: Tally, goal: Goal): void {
    const thresholds = box.map(({ lo, hi }) => shortestInside(lo, hi));
    const matches = matcherOf(sketch.query, this.limits.match, this.data);
    const predictions = new Uint8Array(tally.undecided.length).map((_, i) =>
      Number(matches(tally.undecided[i], thresholds)),
    );
    const { tp, fp } = decide(tally, predictions, this.data.labels);
    if (goal.improves(tp, fp)) goal.offer(this.sample(sketch, box), tp, fp);
  }

  sample({ query, given }: Sketch, box: Box): Program {
    const thresholds = holesOf(query).map((predicate, slot) =>
      natural(predicate, shortestInside(box[slot].lo, box[slot].hi), given?.[slot] ?? UNBOUNDED),
    );
    return programOf(query, thresholds, this.limits.match);
  }

  tidy(text: string, late: () => boolean, sketch?: Sketch): string {
    return tidy(parse(text, this.custom), sketch?.given ?? [], this.data, this.limits.match, late);
  }

  /**
   * Halves the threshold whose interval holds the most values that undecided trajectories test, at the midpoint of those
   * values. Both halves hold fewer, so the search ends. A box that holds none has no undecided trajectory.
   */
  split(sketch: Sketch, box: Box, tally: Tally): Box[] {
    const inside = holesOf(sketch.query).map((predicate, slot) => {
      const found = { slot, count: 0, least: Infinity, greatest: -Infinity };
      const { lo, hi } = box[slot];
      const visit = (value: number): void => {
        if (value < lo || value >= hi) return;
        found.count++;
        found.least = Math.min(found.least, value);
        found.greatest = Math.max(found.greatest, value);
      };
      for (const trajectory of tally.undecided) eachTested(predicate, this.data, trajectory, visit);
      return found;
    });
    const { slot, least, greatest } = inside.reduce((a, b) => (b.count > a.count ? b : a));
    return this.cut(sketch, box, slot, (least + greatest) / 2);
  }
}
