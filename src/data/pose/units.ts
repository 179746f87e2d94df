import { InputError, quote } from '../../base/errors.js';

export const METRES_IN = new Map(Object.entries({ um: 1e-6, mm: 0.001, cm: 0.01, m: 1 }));

/** As a scale and as a unit, this stands for each recording's own body length. */
export const BODY = 'body';

/** Reads a scale such as "0.5mm". Returns undefined if the text is not one. */
export function pixelLengthOf(scale: string): { size: number; unit: string } | undefined {
  if (scale.toLowerCase() === BODY) return { size: 1, unit: BODY };
  const [, amount = '', unit = 'units'] = /^([\d.,e-]+) ?(um|mm|cm|m)?$/.exec(scale) ?? [];
  const size = Number(amount.replace(',', '.'));
  return size > 0 ? { size, unit } : undefined;
}

/** The option has been checked, but a scale may also come from a study. */
export function pixelLengthIn(text: string): { size: number; unit: string } {
  const length = pixelLengthOf(text);
  if (length) return length;
  throw new InputError(`A scale is the length of one pixel, such as 0.5mm or 0.05cm, or body, not ${quote(text)}.`);
}
