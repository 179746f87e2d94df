import { dirname, isAbsolute, join } from 'node:path';
import { InputError, nearest, quote } from '../errors.js';
import { readObject } from '../files.js';
import { LANGUAGES } from '../language/index.js';
import { isModule } from '../modules.js';

export const DATA_OPTIONS = [
  ...['label', 'labels', 'pairByName', 'positive', 'subject', 'observation'],
  ...['study', 'id', 'time', 'group', 'features', 'ignore', 'featureNames', 'decimal', 'sheet'],
  ...['fps', 'scale', 'minLikelihood', 'nose', 'tail', 'animals'],
];
export const HELD_OUT_OPTIONS = ['test', 'testLabels', 'testStudy', 'folds'];
export const LIMIT_OPTIONS = LANGUAGES.flatMap((language) => Object.keys(language.defaults));
export const SPACE_OPTIONS = ['language', ...LIMIT_OPTIONS, 'set', 'sketch', 'objective'];
/** Those that can name a user's code. */
export const MODULE_OPTIONS = ['language', 'predicates', 'objective'];
/** Those that may differ when a search is resumed. */
export const RUN_OPTIONS = [
  'epsilon',
  'timeLimit',
  'memoryLimit',
  'threads',
  'out',
  'log',
  'checkpoint',
  'checkpointEvery',
  'overwrite',
  'shardDir',
];
export const SEARCH_OPTIONS = [...SPACE_OPTIONS, ...RUN_OPTIONS, ...HELD_OUT_OPTIONS, 'shard', 'engine', 'order'];

const CONFIG_FORMAT = 1;
const CONFIG_KEYS = ['format', 'about', 'data', 'json', ...DATA_OPTIONS, ...SEARCH_OPTIONS];
const PATH_KEYS = [
  'data',
  'labels',
  'study',
  'test',
  'testLabels',
  'testStudy',
  'featureNames',
  'out',
  'log',
  'checkpoint',
  'shardDir',
];

export type Options = Record<string, unknown>;

export const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
export const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The options among `keys` that are set. */
export function pick(options: object, keys: readonly string[]): Options {
  return Object.fromEntries(
    Object.entries(options).filter(([key, value]) => keys.includes(key) && value !== undefined),
  );
}

export function rejectUnknown(options: object, known: readonly string[], where: string, show = quote): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const near = nearest(unknown, known);
  throw new InputError(
    `${where} has no option ${show(unknown)}.${near === undefined ? '' : ` Did you mean ${show(near)}?`}`,
  );
}

/** Reads options from a JSON file. Paths in it are relative to its own folder. */
export async function readConfig(file: string): Promise<Options> {
  const entries = Object.entries(await readObject(file, 'a configuration'));
  const config = Object.fromEntries(entries.map(([key, value]) => [camelCase(key), value]));
  if (config.format !== undefined && config.format !== CONFIG_FORMAT) {
    throw new InputError(
      `${file} has format ${JSON.stringify(config.format)}, and this version reads format ${CONFIG_FORMAT}. Update Optsynth.`,
    );
  }
  rejectUnknown(config, CONFIG_KEYS, file);
  const resolve = (path: unknown): unknown =>
    typeof path === 'string' && !isAbsolute(path) ? join(dirname(file), path) : path;
  for (const [key, value] of Object.entries(pick(config, PATH_KEYS))) {
    config[key] = Array.isArray(value) && key !== 'featureNames' ? value.map(resolve) : resolve(value);
  }
  const resolveModule = (name: unknown): unknown =>
    isModule(name) && !/^file:/.test(String(name)) ? resolve(name) : name;
  for (const [key, value] of Object.entries(pick(config, MODULE_OPTIONS))) {
    const items =
      key === 'predicates' && typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
    config[key] = Array.isArray(items) ? items.map(resolveModule) : resolveModule(items);
  }
  return config;
}

/** Checks that all options are `known`, and fills in those of the `config` file that are not given. */
export async function withConfig(options: object, known: readonly string[], where: string): Promise<Options> {
  rejectUnknown(options, [...known, 'config'], where);
  const file = textOption(options as Options, 'config');
  return { ...(file === undefined ? {} : pick(await readConfig(file), known)), ...pick(options, known) };
}

export function textOption(options: Options, key: string): string | undefined {
  const value = options[key];
  if (value === undefined || (typeof value === 'string' && value !== '')) return value;
  throw new InputError(`${flagOf(key)} takes a name, not ${JSON.stringify(value)}.`);
}

export function filesOf(value: unknown, what: string): string[] {
  const files = [value ?? []].flat();
  if (files.every((file) => typeof file === 'string' && file !== '')) return files as string[];
  throw new InputError(`${what} must be a file name or a list of them, not ${JSON.stringify(value)}.`);
}

const SECONDS_IN = new Map(Object.entries({ ms: 0.001, '': 1, s: 1, m: 60, min: 60, h: 3600, d: 86400 }));

export function secondsOf(value: unknown, flag: string): number {
  const [, amount, unit] = /^(\d*\.?\d+) ?([a-z]*)$/.exec(String(value)) ?? [];
  const seconds = typeof value === 'number' ? value : Number(amount) * (SECONDS_IN.get(unit) ?? NaN);
  if (seconds >= 0) return seconds;
  throw new InputError(`${flag} takes a time such as 90s, 10m or 8h, not ${quote(String(value))}.`);
}
