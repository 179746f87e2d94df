// The options for terms, which the languages that label frames share.
import * as v from 'valibot';
import { option, type Value } from '../options/option.js';
import { trueOrFalse, valueOf } from '../options/values.js';
import { STATISTICS, type Statistic } from './statistics.js';
import type { Width } from './windows.js';

const itemsIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : String(value).split(','));

/** Frames come first, and then seconds, each in rising order. */
function widthsIn(value: unknown): Width[] {
  if (value === 'none') return [];
  const texts = itemsIn(value).map((item) => String(item).trim());
  const rising = (numbers: number[]): number[] => [...new Set(numbers)].sort((a, b) => a - b);
  const frames = texts.filter((text) => !text.endsWith('s')).map(Number);
  const seconds = texts.filter((text) => text.endsWith('s')).map((text) => Number(text.slice(0, -1)));
  return [...rising(frames), ...rising(seconds).map((amount) => `${amount}s`)];
}

export function isWidth(width: Width): boolean {
  if (typeof width === 'number') return width < 2 ** 31 && width % 2 === 1;
  return parseFloat(width) >= 1e-9 && parseFloat(width) <= 1e9;
}

const widths: Value<string | (number | string)[], Width[]> = valueOf(
  'list',
  'odd numbers of frames or times in seconds, such as 5,15,31 or 0.5s,2s, or none',
  v.pipe(v.any(), v.transform(widthsIn), v.everyItem(isWidth)),
);

const statistics: Value<string | string[], Statistic[]> = valueOf(
  'list',
  `some of ${STATISTICS.join(',')}`,
  v.pipe(
    v.any(),
    v.transform((value) => itemsIn(value).map((item) => String(item).trim())),
    v.array(v.picklist(STATISTICS)),
    v.nonEmpty(),
    v.transform((named) => STATISTICS.filter((statistic) => named.includes(statistic))),
  ),
);

export const WINDOW_OPTIONS = {
  windows: option(widths, 'rules and NEAR: widths in seconds or odd numbers of frames, as 0.5s,2s,15 (default: none)'),
  statistics: option(
    statistics,
    `what is taken of a window or a part, from ${STATISTICS.join(',')} (default: mean,min,max, and for parts all)`,
  ),
  causal: option(trueOrFalse, 'windows end at their frame, and never see the future'),
};
