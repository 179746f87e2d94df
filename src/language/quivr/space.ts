import { nextUp, shortestInside } from '../../domain/float.js';
import { transformer, type Direction, type Interval } from '../../domain/interval.js';
import { truthOf } from '../../domain/truth.js';
import { decide, type Tally } from '../../objective/tally.js';
import type { Choices } from '../choices.js';
import type { Goal, Space, Training } from '../language.js';
import { matcherOf, programOf } from './interpreter.js';
import { ANY, FAMILIES, HOLE, holesOf, type Family, type Match, type Predicate, type Query } from './query.js';
import { eachTested, extentOf, natural } from './tested.js';

export type QuivrLimits = { maxPredicates: number; maxConstants: number; predicates: Family[]; match: Match };

/** A closed interval for each threshold. Data are floats, so a real threshold acts like the next float up. */
export type Box = readonly { lo: number; hi: number }[];

export interface Sketch {
  readonly query: Query;
  readonly size: number;
}

/** The predicates of the space: the flags, then those with a constant. */
export function predicatesOf(data: Training, families: readonly Family[]): Predicate[] {
  const predicates = FAMILIES.filter((family) => families.includes(family)).flatMap((family) => {
    const features = data.features.filter(({ flag }) => !flag || family === 'always' || family === 'sometime');
    return (family === 'duration' ? [undefined] : features).flatMap((feature) =>
      ([1, -1] as const).map((sign) => ({ family, feature, sign, flag: feature?.flag ?? false })),
    );
  });
  return [...predicates.filter(({ flag }) => flag), ...predicates.filter(({ flag }) => !flag)];
}

export class QuivrSpace implements Space<Sketch, Box> {
  readonly minSize = 1;
  readonly maxSize: number;
  readonly predicates: readonly Predicate[];
  readonly flags: number;
  private readonly extents = new Map<Predicate, [number, number]>();

  constructor(
    readonly data: Training,
    readonly limits: QuivrLimits,
  ) {
    this.maxSize = limits.maxPredicates;
    this.predicates = predicatesOf(data, limits.predicates);
    this.flags = this.predicates.filter(({ flag }) => flag).length;
  }

  private over(features: readonly number[]): { predicates: readonly Predicate[]; flags: number } {
    const predicates = this.predicates.filter(
      ({ feature }) => !feature || features.some((i) => this.data.features[i] === feature),
    );
    return { predicates, flags: predicates.filter(({ flag }) => flag).length };
  }

  build(size: number, choices: Choices, features?: readonly number[]): Sketch {
    const { predicates, flags } = features ? this.over(features) : this;
    let constants = 0;
    const leaf = (): Query => {
      const index = choices.pick(1 + (constants < this.limits.maxConstants ? predicates.length : flags));
      if (index === undefined) return HOLE;
      if (index === 0) return ANY;
      const predicate = predicates[index - 1];
      return { kind: 'test', predicate, slot: predicate.flag ? -1 : constants++ };
    };
    const query = (whole: number, outer?: 'sequence' | 'and'): Query => {
      if (whole === 1) return leaf();
      const kind =
        outer === 'sequence' ? 'and' : outer === 'and' ? 'sequence' : choices.among(['sequence', 'and'] as const);
      if (kind === undefined) return HOLE;
      const parts: Query[] = [];
      for (let left = whole; left > 0;) {
        const part = choices.between(1, Math.min(left, whole - 1));
        parts.push(part === undefined ? HOLE : query(part, kind));
        left -= part ?? left;
      }
      return parts.length === 1 ? parts[0] : { kind, parts };
    };
    return { query: query(size), size };
  }

  boxes({ query }: Sketch): Box[] {
    const box = holesOf(query).map((predicate) => {
      if (!this.extents.has(predicate)) this.extents.set(predicate, extentOf(predicate, this.data));
      const [lo, hi] = this.extents.get(predicate)!;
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

  probe({ query }: Sketch, box: Box, tally: Tally, goal: Goal): void {
    const thresholds = box.map(({ lo, hi }) => shortestInside(lo, hi));
    const matches = matcherOf(query, this.limits.match, this.data);
    const predictions = new Uint8Array(tally.undecided.length).map((_, i) =>
      Number(matches(tally.undecided[i], thresholds)),
    );
    const { tp, fp } = decide(tally, predictions, this.data.labels);
    if (goal.improves(tp, fp)) this.offer(query, thresholds, tp, fp, goal);
  }

  offer(query: Query, thresholds: readonly number[], tp: number, fp: number, goal: Goal): void {
    const rounded = holesOf(query).map((predicate, slot) => natural(predicate, thresholds[slot]));
    goal.offer(programOf(query, rounded, this.limits.match), tp, fp);
  }

  /**
   * Halves the threshold whose interval holds the most values that undecided trajectories test, at the midpoint of those
   * values. Both halves hold fewer, so the search ends. A box that holds none has no undecided trajectory.
   */
  split({ query }: Sketch, box: Box, tally: Tally): Box[] {
    const inside = holesOf(query).map((predicate, slot) => {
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
    const middle = (least + greatest) / 2;
    return [box.with(slot, { lo: box[slot].lo, hi: middle }), box.with(slot, { lo: nextUp(middle), hi: box[slot].hi })];
  }
}
