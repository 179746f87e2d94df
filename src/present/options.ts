// The options of what is done with a finished program.
import * as v from 'valibot';
import { option, type Checked, type Value } from '../options/option.js';
import { valueOf } from '../options/values.js';

/** The length of a bout, or of a gap between two. */
export interface Span {
  readonly amount: number;
  readonly unit: 'frames' | 'seconds';
}

const span: Value<number | string, Span> = valueOf(
  'text',
  'a number of frames, or of seconds such as 0.5s',
  v.pipe(
    v.union([v.number(), v.string()]),
    v.transform(String),
    v.regex(/^\d*\.?\d+ ?s?$/),
    v.transform((text): Span => ({ amount: parseFloat(text), unit: text.endsWith('s') ? 'seconds' : 'frames' })),
    v.check(({ amount, unit }) => unit === 'seconds' || Number.isInteger(amount)),
  ),
);

export const BOUT_OPTIONS = {
  maxGap: option(span, 'join bouts that are at most this far apart: frames, or seconds as 0.5s'),
  minBout: option(span, 'then drop bouts that are shorter than this'),
};

export type BoutOptions = Checked<typeof BOUT_OPTIONS>;
