import { trajectoryCount, valuesOf, type Trajectories } from '../../data/dataset.js';
import { InputError, quote } from '../../errors.js';
import type { Program } from '../language.js';
import { testsOf, thresholdOf, type Match, type Query, type Test } from './query.js';
import { print } from './syntax.js';

/** What a query leaves open: its thresholds, and whether a structural hole matches every span or none. */
interface Setting {
  readonly thresholds: readonly number[];
  readonly holesMatch: boolean;
}

/** The ends, up to `limit`, of the matching spans that begin at any of `starts`. Positions are ascending, and there is at least one start. */
type Ends = (starts: readonly number[], limit: number, setting: Setting) => readonly number[];

function positions(from: number, to: number, wanted: (position: number) => unknown = () => true): number[] {
  const result = [];
  for (let position = from; position <= to; position++) if (wanted(position)) result.push(position);
  return result;
}

/** The positions for which `visit` calls its argument. */
function reached(
  starts: readonly number[],
  limit: number,
  visit: (start: number, reach: (end: number) => void) => void,
): number[] {
  const marks = new Array<boolean>(limit - starts[0] + 1);
  const reach = (end: number): void => void (marks[end - starts[0]] = true);
  for (const start of starts) visit(start, reach);
  return positions(starts[0], limit, (position) => marks[position - starts[0]]);
}

/** Calls `visit` with the mean or the change of each span that begins at `start` and is not empty. */
export function eachSpan(
  family: 'mean' | 'change',
  values: Float64Array,
  start: number,
  limit: number,
  visit: (value: number, end: number) => void,
): void {
  let sum = 0;
  for (let end = start + 1; end <= limit; end++) {
    sum += values[end - 1];
    visit(family === 'mean' ? sum / (end - start) : values[end - 1] - values[start], end);
  }
}

function compileTest(test: Test, data: Trajectories): Ends {
  const { family, feature, sign } = test.predicate;
  const values = feature ? valuesOf(data, feature) : new Float64Array();
  return (starts, limit, { thresholds }) => {
    const threshold = thresholdOf(test, thresholds);
    const ends: number[] = [];
    // In the loops below, a start goes on from the last end found, as all before that have been dealt with.
    switch (family) {
      case 'always':
        for (const start of starts) {
          let frame = Math.max(start, ends.at(-1) ?? 0);
          while (frame < limit && sign * values[frame] >= threshold) ends.push(++frame);
        }
        return ends;
      case 'sometime': {
        let frame = starts[0];
        while (frame < limit && !(sign * values[frame] >= threshold)) frame++;
        return positions(frame + 1, limit);
      }
      case 'duration':
        if (sign > 0) return positions(starts[0] + Math.max(0, Math.ceil(threshold)), limit);
        for (const start of starts) {
          let end = Math.max(start, (ends.at(-1) ?? -1) + 1);
          while (end <= limit && end - start <= -threshold) ends.push(end++);
        }
        return ends;
      default:
        return reached(starts, limit, (start, reach) =>
          eachSpan(family, values, start, limit, (value, end) => sign * value >= threshold && reach(end)),
        );
    }
  };
}

function intersection(a: readonly number[], b: readonly number[]): number[] {
  let next = 0;
  return a.filter((position) => {
    while (b[next] < position) next++;
    return b[next] === position;
  });
}

function compile(query: Query, data: Trajectories): Ends {
  if (query.kind === 'any') return (starts, limit) => positions(starts[0], limit);
  if (query.kind === 'hole') return (starts, limit, { holesMatch }) => (holesMatch ? positions(starts[0], limit) : []);
  if (query.kind === 'test') return compileTest(query, data);
  const parts = query.parts.map((part) => compile(part, data));
  if (query.kind === 'sequence') {
    return (starts, limit, setting) =>
      parts.reduce((at, part) => (at.length > 0 ? part(at, limit, setting) : at), starts);
  }
  const [first, ...others] = parts;
  return (starts, limit, setting) =>
    reached(starts, limit, (start, reach) => {
      let ends = first([start], limit, setting);
      for (const part of others) if (ends.length > 0) ends = intersection(ends, part([start], ends.at(-1)!, setting));
      ends.forEach(reach);
    });
}

/** Says whether a trajectory matches. Matching is antitone in each threshold and monotone in `holesMatch`. */
export type Matcher = (trajectory: number, thresholds: readonly number[], holesMatch?: boolean) => boolean;

export function matcherOf(query: Query, match: Match, data: Trajectories): Matcher {
  const endsOf = compile(query, data);
  return (trajectory, thresholds, holesMatch = false) => {
    const [from, to] = [data.starts[trajectory], data.starts[trajectory + 1]];
    const ends = endsOf(match === 'whole' ? [from] : positions(from, to), to, { thresholds, holesMatch });
    return match === 'whole' ? ends.at(-1) === to : ends.length > 0;
  };
}

export function programOf(query: Query, thresholds: readonly number[], match: Match): Program {
  const predicates = testsOf(query).map((test) => test.predicate);
  return {
    features: predicates.flatMap(({ feature }) => (feature ? [feature] : [])),
    print: () => print(query, thresholds),
    predict(data) {
      for (const { flag, feature } of predicates) {
        const stray = flag ? valuesOf(data, feature!).find((x) => x !== 0 && x !== 1) : undefined;
        if (stray === undefined) continue;
        throw new InputError(`The program reads ${quote(feature!.column)} as a flag, 0 or 1, but it holds ${stray}.`);
      }
      const matches = matcherOf(query, match, data);
      return new Uint8Array(trajectoryCount(data)).map((_, trajectory) => Number(matches(trajectory, thresholds)));
    },
  };
}
