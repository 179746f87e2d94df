// An option is declared once. Its flag, its line of help, its place in a configuration and its type in the library all
// come from that declaration. Each layer declares the options that it uses, in a file called `options.ts`.
import { InputError, nearest, quote } from '../base/errors.js';

/** How the command line writes a value. With `none`, the option has no flag. */
export type Form = 'text' | 'number' | 'switch' | 'list' | 'texts' | 'files' | 'assignments' | 'none';

/** A kind of value. Users write it as `Given`, and the code behind the check gets it as `Checked`. */
export interface Value<Given, Checked> {
  readonly form: Form;
  /** Throws an `InputError` that names the option, if the value is not of this kind. */
  check(value: Given, name: string): Checked;
  /** Present if the value can hold paths, which a configuration gives relative to its own folder. */
  mapPaths?(value: unknown, change: (path: string) => string): unknown;
}

export interface Option<Given, Checked> extends Value<Given, Checked> {
  readonly help: string;
  /** Whether a result's value is also the default for new recordings. */
  readonly reused?: boolean;
  /** Whether the value is true only of the recordings that it was given with. */
  readonly perRecording?: boolean;
  /** For an option of a language: whether it changes what a finished program predicts. */
  readonly affectsPredictions?: boolean;
}

/** Options by their camelCase names. */
export type Schema = Readonly<Record<string, Option<never, unknown>>>;

/** The options of a schema as a user of the library writes them. */
export type Given<S> = { -readonly [Key in keyof S]?: S[Key] extends Value<infer G, unknown> ? G : never };

/** The options of a schema once they have been checked. Those that were not given are absent. */
export type Checked<S> = { -readonly [Key in keyof S]?: S[Key] extends Value<never, infer C> ? C : never };

export function option<G, C>(
  value: Value<G, C>,
  help: string,
  traits: Pick<Option<G, C>, 'reused' | 'perRecording' | 'affectsPredictions'> = {},
): Option<G, C> {
  return { ...value, help, ...traits };
}

/** An option that the library takes, and the command line does not. */
export function withoutFlag<G, C>(value: Value<G, C>): Option<G, C> {
  return { ...value, form: 'none', help: '' };
}

export const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** `where` names the function, command or file that was given the options. */
export function rejectUnknown(given: object, known: readonly string[], where: string, show = quote): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const near = nearest(unknown, known);
  const offer = near === undefined ? '' : ` Did you mean ${show(near)}?`;
  throw new InputError(`${where} has no option ${show(unknown)}.${offer}`);
}

/** Checks a value of any type. */
export function checkValue<C>(value: Value<never, C>, given: unknown, name: string): C {
  return value.check(given as never, name);
}

function checkEntries(entries: [string, Schema[string]][], given: Record<string, unknown>): object {
  const checked = entries.map(([key, declared]) => {
    const name = declared.form === 'none' ? quote(key) : flagOf(key);
    return [key, checkValue(declared, given[key], name)];
  });
  return Object.fromEntries(checked);
}

/** Checks the options of a schema that are given, and leaves out anything else. A null counts as not given. */
export function checkGiven<S extends Schema>(schema: S, given: object): Checked<S> {
  const values = given as Record<string, unknown>;
  const entries = Object.entries(schema).filter(([key]) => values[key] !== undefined && values[key] !== null);
  return checkEntries(entries, values);
}

/** Checks options of which none may be missing, and returns them in the order of the schema. */
export function checkAll<S extends Schema>(schema: S, given: Record<string, unknown>): Required<Checked<S>> {
  return checkEntries(Object.entries(schema), given) as Required<Checked<S>>;
}

/** Checks the options that a function of the library was called with. */
export function checkOptions<S extends Schema>(schema: S, given: object, where: string): Checked<S> {
  if (typeof given !== 'object' || given === null) throw new InputError(`${where} takes its options as an object.`);
  rejectUnknown(given, Object.keys(schema), where);
  return checkGiven(schema, given);
}

/** The options of a schema that pass a test. */
export function optionsWhere<S extends Schema>(
  schema: S,
  test: (declared: Schema[string]) => unknown,
): (keyof S & string)[] {
  return Object.keys(schema).filter((key) => test(schema[key]));
}
