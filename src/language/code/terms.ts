// Terms as source code. The arithmetic keeps the interpreter's order, so that it rounds alike.
import type { FeatureName } from '../../data/dataset.js';
import { endsOf, isPart } from '../../terms/parts.js';
import type { Statistic } from '../../terms/statistics.js';
import { windowOf } from '../../terms/windows.js';
import type { Helpers, Script } from './script.js';

export const TERM_HELPERS: Helpers = {
  average: {
    python: `def average(values):
    # sum() rounds differently from Python 3.12 on.
    total = 0.0
    for x in values:
        total += x
    return total / len(values)`,
    typescript: `function average(values: number[]): number {
  return values.reduce((sum, x) => sum + x, 0) / values.length;
}`,
  },
  lowest: {
    python: 'lowest = min',
    typescript: `function lowest(values: number[]): number {
  return values.reduce((a, b) => Math.min(a, b));
}`,
  },
  highest: {
    python: 'highest = max',
    typescript: `function highest(values: number[]): number {
  return values.reduce((a, b) => Math.max(a, b));
}`,
  },
  sliding: {
    python: `def sliding(summary, values, behind, ahead):
    """A summary of the window at each frame. Windows are cut off at the ends."""
    return [summary(values[max(0, t - behind) : t + ahead + 1]) for t in range(len(values))]`,
    typescript: `/** A summary of the window at each frame. Windows are cut off at the ends. */
function sliding(summary: (window: number[]) => number, values: number[], behind: number, ahead: number): number[] {
  return values.map((_, t) => summary(values.slice(Math.max(0, t - behind), t + ahead + 1)));
}`,
  },
  spread: {
    python: `def spread(values):
    """The standard deviation."""
    from math import sqrt

    total, squares = 0.0, 0.0
    for x in values:
        step = x - values[0]
        total += step
        squares += step * step
    shift = total / len(values)
    return sqrt(max(0.0, squares / len(values) - shift * shift))`,
    typescript: `/** The standard deviation. */
function spread(values: number[]): number {
  const steps = values.map((x) => x - values[0]);
  const shift = steps.reduce((sum, step) => sum + step, 0) / steps.length;
  const squares = steps.reduce((sum, step) => sum + step * step, 0);
  return Math.sqrt(Math.max(0, squares / steps.length - shift * shift));
}`,
  },
  rise: {
    python: `def rise(values):
    return values[-1] - values[0]`,
    typescript: `function rise(values: number[]): number {
  return values[values.length - 1] - values[0];
}`,
  },
  timed: {
    python: `def timed(summary, values, times, unit, behind, ahead):
    """A summary of the window at each frame, which reaches so many seconds. One of the times is unit seconds."""
    seconds = [time * unit for time in times]
    summaries, first, end = [], 0, 0
    for t, now in enumerate(seconds):
        while now - seconds[first] > behind:
            first += 1
        end = max(end, t + 1)
        while ahead > 0 and end < len(seconds) and seconds[end] - now <= ahead:
            end += 1
        summaries.append(summary(values[first:end]))
    return summaries`,
    typescript: `/** A summary of the window at each frame, which reaches so many seconds. One of the times is unit seconds. */
function timed(
  summary: (window: number[]) => number,
  values: number[],
  times: number[],
  unit: number,
  behind: number,
  ahead: number,
): number[] {
  const seconds = times.map((time) => time * unit);
  let first = 0;
  let end = 0;
  return seconds.map((now, t) => {
    while (now - seconds[first] > behind) first++;
    end = Math.max(end, t + 1);
    while (ahead > 0 && end < seconds.length && seconds[end] - now <= ahead) end++;
    return summary(values.slice(first, end));
  });
}`,
  },
  part: {
    python: `def part(summary, values, start, stop):
    """A summary of the frames between two shares of the length, in percent."""
    from math import ceil, floor

    first = min(len(values) - 1, floor(len(values) * start / 100))
    return summary(values[first : max(first + 1, ceil(len(values) * stop / 100))])`,
    typescript: `/** A summary of the frames between two shares of the length, in percent. */
function part(summary: (frames: number[]) => number, values: number[], start: number, stop: number): number {
  const first = Math.min(values.length - 1, Math.floor((values.length * start) / 100));
  return summary(values.slice(first, Math.max(first + 1, Math.ceil((values.length * stop) / 100))));
}`,
  },
};

const HELPER_OF: Record<Statistic, string> = {
  mean: 'average',
  min: 'lowest',
  max: 'highest',
  sd: 'spread',
  change: 'rise',
};

export function summaryCode(script: Script, values: string, name: string, extent: number | string): string {
  const { number } = script.dialect;
  if (isPart(extent))
    return script.call('part', script.helper(HELPER_OF[name as Statistic]), values, ...endsOf(extent).map(number));
  const { statistic, timed, behind, ahead } = windowOf(name, extent);
  const summary = script.helper(HELPER_OF[statistic]);
  if (!timed) return script.call('sliding', summary, values, String(behind), String(ahead));
  const { column, unit } = script.clock;
  return script.call('timed', summary, values, script.feature({ column }), ...[unit, behind, ahead].map(number));
}

/** The name of the variable that holds a term's values, or over a part, its one value. */
export function termCode(script: Script, { column, value, statistic, extent }: FeatureName): string {
  const values = script.feature({ column, value });
  if (statistic === undefined) return values;
  return script.variable(`${statistic} ${values} ${extent}`, summaryCode(script, values, statistic, extent!));
}
