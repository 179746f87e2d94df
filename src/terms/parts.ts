// Statistics over a part of a trajectory. A part is named by shares of the trajectory's length, as "25% to 50%".
import { InputError } from '../base/errors.js';
import { SUMMARIES, type Statistic } from './statistics.js';

export const partName = (from: number, to: number): string => `${from}% to ${to}%`;

export const WHOLE = partName(0, 100);

export const isPart = (extent: unknown): extent is string => typeof extent === 'string' && extent.endsWith('%');

/** The two ends of a part, in percent. */
export function endsOf(part: string): number[] {
  const [start, stop] = part.split(' to ').map(parseFloat);
  if (start < stop) return [start, stop];
  throw new InputError(`A part must end after it begins, and ${part} does not.`);
}

/** The whole, its halves, its quarters and so on, down to `finest` parts. Parts of one length overlap by half. */
export function partsDownTo(finest: number): string[] {
  const counts: number[] = [];
  for (let count = 1; count < finest; count *= 2) counts.push(count);
  return [...counts, finest].flatMap((count) => {
    const percent = (halfParts: number): number => Number(((50 * halfParts) / count).toFixed(3));
    return Array.from({ length: 2 * count - 1 }, (_, i) => partName(percent(i), percent(i + 2)));
  });
}

/** The statistic of a part of one trajectory. The part holds every frame that it touches, and at least one. */
export function summarise(statistic: string, values: Float64Array, [start, stop]: readonly number[]): number {
  const from = Math.min(values.length - 1, Math.floor((values.length * start) / 100));
  const to = Math.max(from + 1, Math.ceil((values.length * stop) / 100));
  return SUMMARIES[statistic as Statistic](values, from, to);
}

/** The same for each of the trajectories, which begin at `starts`. */
export function summariseEach(statistic: string, values: Float64Array, part: string, starts: Int32Array): Float64Array {
  const ends = endsOf(part);
  const summaries = new Float64Array(starts.length - 1);
  return summaries.map((_, i) => summarise(statistic, values.subarray(starts[i], starts[i + 1]), ends));
}
