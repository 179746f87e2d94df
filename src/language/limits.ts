import { InputError, quote, suggest } from '../errors.js';

/** No search gets near programs of this size. The limit keeps the grammars' recursion and the roots in bounds. */
export const MAX_SIZE = 1000;

export function wholeNumber(option: string, value: unknown, least: number, most = MAX_SIZE): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  throw new InputError(`${option} takes a whole number from ${least} to ${most}, not ${quote(String(value))}.`);
}

export function oneOf<T extends string>(option: string, value: unknown, known: readonly T[]): T {
  if (known.includes(value as T)) return value as T;
  throw new InputError(`${option} does not take ${quote(String(value))}. ${suggest(String(value), known)}`);
}

/** A list, given as an array or as one text with commas. */
export function listOf(option: string, value: unknown): string[] {
  const items: unknown = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
  if (Array.isArray(items) && items.length > 0 && items.every((item) => typeof item === 'string' && item !== '')) {
    return [...new Set<string>(items)];
  }
  throw new InputError(`${option} takes a list of names with commas between them, not ${quote(String(value))}.`);
}
