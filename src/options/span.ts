// A length of time that may be given in frames or in seconds.
import * as v from 'valibot';
import type { Value } from './option.js';
import { valueOf } from './values.js';

export interface Span {
  readonly amount: number;
  readonly unit: 'frames' | 'seconds';
}

const TAKES = 'a number of frames, or of seconds such as 0.5s';

export const spanOf = (text: string): Span => ({
  amount: parseFloat(text),
  unit: text.endsWith('s') ? 'seconds' : 'frames',
});

const written = v.pipe(
  v.union([v.number(), v.string()]),
  v.transform(String),
  v.regex(/^(\d*\.?\d+ ?s|\d+(\.0+)? ?)$/),
);

/** Stays as it was written, so that a result can store it. */
export const spanText: Value<number | string, string> = valueOf('text', TAKES, written);

export const span: Value<number | string, Span> = valueOf('text', TAKES, v.pipe(written, v.transform(spanOf)));
