// A term is what a program tests or weighs: a feature, or a statistic of one over a window or over a part.
import { isPart, partsDownTo, summariseEach, WHOLE } from './parts.js';
import type { EvenWindows } from './sliding.js';
import { STATISTICS, type Statistic } from './statistics.js';
import { slideOver, windowOf, type Width } from './windows.js';

/** What is taken of a feature. For the feature as it is, both are absent. */
export interface Summary {
  /** Its name in programs, such as `mean` or `pastsd`. */
  readonly statistic?: string;
  /** A window's width, or the name of a part. */
  readonly extent?: Width;
}

/** The options that say which windows are searched. */
export interface WindowChoice {
  readonly windows?: readonly Width[];
  readonly statistics?: readonly Statistic[];
  readonly causal?: boolean;
}

/** The same, or how finely a trajectory is cut into parts. */
export interface TermChoice extends WindowChoice {
  readonly parts?: number;
}

const USUAL_STATISTICS = STATISTICS.slice(0, 3);

/** The names, as programs write them, of the statistics that are searched over windows. */
export function windowStatistics({ statistics = USUAL_STATISTICS, causal }: WindowChoice): string[] {
  return statistics.map((statistic) => (causal ? `past${statistic}` : statistic));
}

/** The windows that are searched for each feature. */
export function windowSummaries(choice: WindowChoice): Summary[] {
  const { windows = [] } = choice;
  return windowStatistics(choice).flatMap((statistic) => windows.map((extent) => ({ statistic, extent })));
}

/** All that is taken of each feature. */
export function summariesOf(choice: TermChoice): Summary[] {
  const { parts, statistics = STATISTICS } = choice;
  if (parts === undefined) return [{}, ...windowSummaries(choice)];
  return statistics.flatMap((statistic) => partsDownTo(parts).map((extent) => ({ statistic, extent })));
}

/** A term's values: one for each frame, or over a part, one for each trajectory. */
export function summaryValues(
  { statistic, extent }: Summary,
  values: Float64Array,
  { starts, seconds }: { starts: Int32Array; seconds?: Float64Array },
  even?: EvenWindows,
): Float64Array {
  if (statistic === undefined) return values;
  if (isPart(extent)) return summariseEach(statistic, values, extent, starts);
  return slideOver(statistic, values, extent!, starts, seconds, even);
}

/** A term as programs write it. */
export function printTerm({ statistic, extent }: Summary, feature: string): string {
  if (statistic === undefined) return feature;
  return extent === WHOLE ? `${statistic}(${feature})` : `${statistic}(${feature}, ${extent})`;
}

const IN_WORDS: Record<Statistic, string> = {
  mean: 'the mean of',
  min: 'the lowest value of',
  max: 'the highest value of',
  sd: 'the standard deviation of',
  change: 'the change, from first to last frame, of',
};

export function termInWords({ statistic: name, extent }: Summary, feature: string): string {
  if (name === undefined) return feature;
  if (extent === WHOLE) return `${IN_WORDS[name as Statistic]} ${feature} over its whole length`;
  if (isPart(extent)) return `${IN_WORDS[name as Statistic]} ${feature} from ${extent} of its length`;
  const { statistic, causal } = windowOf(name, extent!);
  const width = widthsInWords([extent!]);
  return `${IN_WORDS[statistic]} ${feature} over the ${causal ? `last ${width}` : `${width} around it`}`;
}

function widthsInWords(widths: readonly Width[]): string {
  const frames = widths.filter((width) => typeof width === 'number');
  const seconds = widths.filter((width) => typeof width === 'string').map(parseFloat);
  const lists = [frames.length > 0 && `${frames.join(', ')} frames`, seconds.length > 0 && `${seconds.join(', ')} s`];
  return lists.filter(Boolean).join(' and ');
}

const statisticsInWords = (statistics?: readonly string[]): string => (statistics ? ` (${statistics.join(', ')})` : '');

export function partsInWords({ parts = 1, statistics }: TermChoice): string {
  const stretches = parts > 1 ? `the whole and its parts down to 1/${parts}` : 'the whole trajectory';
  return `${stretches}${statisticsInWords(statistics)}`;
}

/** Such as "centred windows of 5, 15 frames", or undefined if there are none. */
export function windowsInWords({ windows = [], statistics, causal }: WindowChoice): string | undefined {
  if (windows.length === 0) return undefined;
  return `${causal ? 'past' : 'centred'} windows of ${widthsInWords(windows)}${statisticsInWords(statistics)}`;
}

/** Whether the limits of a search, as a result stores them, have a window in seconds. */
export function readsSeconds({ windows, smooth, sketch }: Record<string, unknown>): boolean {
  const listed = [windows, smooth].flat().some((width) => /\ds$/.test(String(width)));
  return listed || /(,|\bover|\blast)\s*[\d.]+(e[+-]?\d+)?\s*s\b/.test(String(sketch));
}

/** Whether a window of this width reaches over a number of frames, so that it is longer or shorter at another frame rate. */
export const isInFrames = (extent: unknown): boolean => typeof extent === 'number' && extent > 1;
