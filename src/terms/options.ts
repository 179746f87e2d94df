// The options for terms, which the languages that label frames share.
import * as v from 'valibot';
import { InputError } from '../base/errors.js';
import { option, type Value } from '../options/option.js';
import { trueOrFalse, valueOf, wholeNumber } from '../options/values.js';
import { STATISTICS, type Statistic } from './statistics.js';
import type { TermChoice } from './term.js';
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
  windows: option(widths, 'widths in seconds or odd numbers of frames, as 0.5s,2s,15 (default: none)'),
  statistics: option(
    statistics,
    `what is taken of a window or a part, from ${STATISTICS.join(',')} (default: mean,min,max, and for parts all)`,
  ),
  causal: option(trueOrFalse, 'windows end at their frame, and never see the future'),
};

/** A single width. */
export const width: Value<string | number, Width> = valueOf(
  'text',
  'an odd number of frames or a time in seconds, such as 15 or 2s',
  v.pipe(
    v.any(),
    v.transform(widthsIn),
    v.length(1),
    v.transform(([only]) => only),
    v.check(isWidth),
  ),
);

const MOST_PARTS = 64;

export const PARTS_OPTIONS = {
  parts: option(
    wholeNumber(1, MOST_PARTS),
    'label whole trajectories, by statistics of the whole, its halves, and so on down to this many parts',
  ),
};

export function checkPartsOrWindows({ parts, windows = [], causal }: TermChoice): void {
  if (parts !== undefined && (windows.length > 0 || causal))
    throw new InputError('--parts labels whole trajectories, so it takes neither --windows nor --causal.');
}
