// The kinds of value that options take.
import * as v from 'valibot';
import { InputError, quote, suggest } from '../base/errors.js';
import { isObject } from '../base/objects.js';
import type { Form, Value } from './option.js';

function shown(value: unknown): string {
  const isPlain = Array.isArray(value) || (isObject(value) && value.constructor === Object);
  return isPlain ? JSON.stringify(value).slice(0, 80) : quote(String(value));
}

/** `takes` completes the message "--flag takes …". */
export function valueOf<Given, Checked>(
  form: Form,
  takes: string,
  schema: v.GenericSchema<Given, Checked>,
): Value<Given, Checked> {
  return {
    form,
    check(value, name) {
      const parsed = v.safeParse(schema, value);
      if (parsed.success) return parsed.output;
      throw new InputError(`${name} takes ${takes}, not ${shown(value)}.`);
    },
  };
}

const filledText = v.pipe(v.string(), v.nonEmpty());
/** An accented letter can be written in two ways, and the readers bring the names in files to the same form. */
const normalised = v.pipe(filledText, v.normalize());
const splitAtCommas = (list: string): string[] => list.split(',').map((item) => item.trim());

export const text = valueOf('text', 'a text', filledText);

/** The name of something in the user's files, such as a column. */
export const name = valueOf('text', 'a name', normalised);

/** The name of a class, which may be a number. */
export const className: Value<string, string> = valueOf(
  'text',
  'a name',
  v.pipe(v.union([v.string(), v.number(), v.boolean()]), v.transform(String), normalised),
);

export const names = valueOf(
  'list',
  'a list of names with commas between them',
  v.pipe(
    v.union([v.pipe(v.string(), v.transform(splitAtCommas)), v.array(v.string())]),
    v.array(normalised),
    v.transform((items) => [...new Set(items)]),
  ),
);

export function number(range: string, fits: (x: number) => boolean): Value<number, number> {
  return valueOf('number', `a number ${range}`, v.pipe(v.number(), v.finite(), v.check(fits)));
}

export function wholeNumber(least: number, most: number): Value<number, number> {
  const schema = v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
  return valueOf('number', `a whole number from ${least} to ${most}`, schema);
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): Value<Choice, Choice> {
  const schema = v.picklist(choices);
  return {
    form: 'text',
    check(value, flag) {
      if (v.is(schema, value)) return value;
      throw new InputError(`${flag} does not take ${shown(value)}. ${suggest(String(value), choices)}`);
    },
  };
}

export const trueOrFalse = valueOf('switch', 'true or false', v.boolean());

const YES = ['true', 'yes', 'on', '1'];
const NO = ['false', 'no', 'off', '0'];

/** A switch, in any of the ways in which people spell its two states. */
export const yesOrNo: Value<boolean, boolean> = valueOf(
  'switch',
  'true or false',
  v.pipe(
    v.union([v.boolean(), v.string(), v.number()]),
    v.transform((value) => String(value).toLowerCase()),
    v.picklist([...YES, ...NO]),
    v.transform((word) => YES.includes(word)),
  ),
);

/** A number, or a text with a number and a unit. `units` gives the size of each unit, by its name in lower case. */
function quantity(
  takes: string,
  pattern: RegExp,
  units: Record<string, number>,
  least: number,
): Value<number | string, number> {
  function amountOf(written: string): number {
    const [, amount, unit] = pattern.exec(written) ?? [];
    return Number(amount) * units[unit?.toLowerCase()];
  }
  const amount = v.union([v.number(), v.pipe(v.string(), v.transform(amountOf))]);
  return valueOf('text', takes, v.pipe(amount, v.number(), v.minValue(least)));
}

/** A length of time, checked to seconds. */
export const seconds = quantity(
  'a time such as 90s, 10m or 8h',
  /^(\d*\.?\d+) ?([a-z]*)$/,
  { ms: 0.001, '': 1, s: 1, m: 60, min: 60, h: 3600, d: 86400 },
  0,
);

/** An amount of memory, checked to bytes. */
export const bytes = quantity(
  'a size such as 500M or 4G',
  /^(\d*\.?\d+) ?([KMGT])(?:i?B)?$/i,
  { k: 2 ** 10, m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 },
  Number.MIN_VALUE,
);

/** Changes a value that is a path, and leaves any other for the check to refuse. */
export function mapPath(value: unknown, change: (path: string) => string): unknown {
  return typeof value === 'string' ? change(value) : value;
}

export const file: Value<string, string> = { ...valueOf('text', 'a file name', filledText), mapPaths: mapPath };

/** One text or several, which may hold commas. The command line repeats the flag. */
export function texts(what: string): Value<string | string[], string[]> {
  const single = v.pipe(
    filledText,
    v.transform((item) => [item]),
  );
  return valueOf('texts', `${what} or a list of them`, v.union([single, v.array(filledText)]));
}

export const files: Value<string | string[], string[]> = {
  ...texts('a file name'),
  form: 'files',
  mapPaths: (value, change) =>
    Array.isArray(value) ? value.map((path) => mapPath(path, change)) : mapPath(value, change),
};

/** A value that only the library can be given, such as a function. */
export function libraryValue<T>(takes: string, test: (value: unknown) => boolean): Value<T, T> {
  return valueOf('none', takes, v.custom<T>(test));
}
