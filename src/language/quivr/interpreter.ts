import { checkFlag, trajectoryCount, valuesOf, type Trajectories } from '../../data/dataset.js';
import type { Program } from '../space.js';
import { append, intersection, stretch, unionOver, type Positions, type Stretch } from './positions.js';
import { testsOf, thresholdOf, type Match, type Query, type Test } from './query.js';
import { print } from './syntax.js';
import { spansOf } from './tested.js';

/** One run of a query: on which frames, with which thresholds, and whether a structural hole matches every span or none. */
interface Run {
  readonly from: number;
  readonly to: number;
  readonly thresholds: readonly number[];
  readonly holesMatch: boolean;
}

/** The ends, up to `limit`, of the matching spans that begin at any of `starts`. There is at least one start. */
type Ends = (starts: Positions, limit: number, run: Run) => Positions;

function compileFrameTest(test: Test, values: Float64Array): Ends {
  const { family, sign } = test.predicate;
  let current: Run | undefined;
  let threshold = 0;
  const passes = (frame: number): boolean => sign * values[frame] >= threshold;
  /** For each frame of the current run, the next one that answers differently, or the end. */
  const turns: number[] = [];
  return (starts, limit, run) => {
    const { from, to } = run;
    if (run !== current) {
      current = run;
      threshold = thresholdOf(test, run.thresholds);
      turns.length = to - from;
      for (let frame = to - 1; frame >= from; frame--) {
        turns[frame - from] =
          frame + 1 < to && passes(frame) === passes(frame + 1) ? turns[frame + 1 - from] : frame + 1;
      }
    }
    if (family === 'sometime') {
      const start = starts[0][0];
      return start < limit ? stretch(1 + (passes(start) ? start : turns[start - from]), limit) : [];
    }
    const ends: Stretch[] = [];
    for (const [first, last] of starts) {
      for (let start = first; start <= last && start < limit; start = turns[start - from]) {
        if (passes(start)) append(ends, start + 1, Math.min(limit, turns[start - from]));
      }
    }
    return ends;
  };
}

function compileTest(test: Test, data: Trajectories): Ends {
  const { family, feature, sign } = test.predicate;
  if (family === 'duration') {
    return (starts, limit, { thresholds }) => {
      const frames = sign * Math.ceil(thresholdOf(test, thresholds));
      if (sign > 0) return stretch(starts[0][0] + Math.max(0, frames), limit);
      const ends: Stretch[] = [];
      if (frames >= 0) for (const [first, last] of starts) append(ends, first, Math.min(limit, last + frames));
      return ends;
    };
  }
  if (family === 'always' || family === 'sometime') return compileFrameTest(test, valuesOf(data, feature!));
  const eachSpan = spansOf(test.predicate, data);
  return (starts, limit, { thresholds }) => {
    const threshold = thresholdOf(test, thresholds);
    return unionOver(starts, limit, (start, reach) =>
      eachSpan(start, limit, (value, end) => sign * value >= threshold && reach(end, end)),
    );
  };
}

export function compile(query: Query, data: Trajectories): Ends {
  if (query.kind === 'any') return (starts, limit) => stretch(starts[0][0], limit);
  if (query.kind === 'hole') return (starts, limit, { holesMatch }) => (holesMatch ? stretch(starts[0][0], limit) : []);
  if (query.kind === 'test') return compileTest(query, data);
  const parts = query.parts.map((part) => compile(part, data));
  if (query.kind === 'sequence') {
    return (starts, limit, run) => parts.reduce((at, part) => (at.length > 0 ? part(at, limit, run) : at), starts);
  }
  return (starts, limit, run) =>
    unionOver(starts, limit, (start, reach) => {
      const only = stretch(start, start);
      let ends = parts[0](only, limit, run);
      for (let i = 1; i < parts.length && ends.length > 0; i++)
        ends = intersection(ends, parts[i](only, ends.at(-1)![1], run));
      for (const [first, last] of ends) reach(first, last);
    });
}

/** Says whether a trajectory matches. Matching is antitone in each threshold and monotone in `holesMatch`. */
export type Matcher = (trajectory: number, thresholds: readonly number[], holesMatch?: boolean) => boolean;

export function matcherOf(query: Query, match: Match, data: Trajectories): Matcher {
  const endsOf = compile(query, data);
  return (trajectory, thresholds, holesMatch = false) => {
    const from = data.starts[trajectory];
    const to = data.starts[trajectory + 1];
    const ends = endsOf(stretch(from, match === 'whole' ? from : to), to, { from, to, thresholds, holesMatch });
    return match === 'whole' ? ends.at(-1)?.[1] === to : ends.length > 0;
  };
}

export function programOf(query: Query, thresholds: readonly number[], match: Match): Program {
  const predicates = testsOf(query).map((test) => test.predicate);
  return {
    features: predicates.flatMap(({ feature, custom }) =>
      feature ? [feature] : (custom?.columns.map((column) => ({ column })) ?? []),
    ),
    print: () => print(query, thresholds),
    predict(data) {
      for (const { flag, feature } of predicates) if (flag && feature) checkFlag(data, feature);
      const matches = matcherOf(query, match, data);
      return new Uint8Array(trajectoryCount(data)).map((_, trajectory) => Number(matches(trajectory, thresholds)));
    },
  };
}
