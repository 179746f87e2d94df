import type { Argv } from 'yargs';
import {
  camelCase,
  DATA_OPTIONS,
  filesOf,
  flagOf,
  pick,
  readConfig,
  rejectUnknown,
  textOption,
  type Options,
} from '../api/options.js';
import { InputError, quote } from '../errors.js';
import { isModule } from '../modules.js';

/** Flags by their camelCase names, each with its line of help. */
export type Flags = Record<string, string>;

export interface Command {
  readonly usage: string;
  readonly summary: string;
  readonly example: string;
  /** By the heading that they stand under in the help. */
  readonly flags: Record<string, Flags>;
  /** Flags that it takes and has no use for. */
  readonly tolerated?: readonly string[];
  /** Returns the exit status. */
  run(files: string[], options: Options): Promise<number>;
}

export const LABEL_FLAGS: Flags = {
  label: 'the label column, or the behaviour in a file of events',
  labels: 'labels in files of their own (BORIS, start and stop times, a table or .npy), or their folder',
  positive: 'the class to find, if labels are names',
  subject: 'BORIS: whose bouts count',
  observation: 'BORIS: which observation, if the file has several',
};

export const TABLE_FLAGS: Flags = {
  study: 'a table with a row for each recording, in place of the files',
  id: 'the column that names the trajectory; without it, a file is one trajectory',
  time: 'the column that orders the frames',
  fps: 'frames a second',
  decimal: 'point or comma, where a file leaves it open',
  sheet: 'the worksheet of an .xlsx file',
  featureNames: 'a file that names the features of a .npy file (default: f0, f1, …)',
};

export const FEATURE_FLAGS: Flags = {
  features: 'the columns to use, as a,b (default: all columns of numbers)',
  ignore: 'columns to leave out, as a,b',
};

export const POSE_FLAGS: Flags = {
  scale: 'the length of one pixel, such as 0.5mm',
  minLikelihood: 'points that are less likely than this are missing (default: none is)',
  nose: 'the body part that is the nose, if its name is unusual',
  tail: 'the body part that is the base of the tail',
  animals: "the animals to use, as a,b; with a result, those that stand for the result's",
};

export const OUT_FLAGS: Flags = {
  out: 'write to this file',
  json: 'print JSON',
  config: 'a JSON file with any of these options; the command line wins',
};

const SWITCHES = ['json', 'causal', 'overwrite', 'bouts'];
const NUMBERS = [
  ...['maxSize', 'maxPredicates', 'maxConstants', 'maxClauses', 'maxConditions', 'size'],
  ...['epsilon', 'threads', 'folds', 'fps', 'minLikelihood'],
];
const LISTS = ['features', 'ignore', 'predicates', 'windows', 'animals'];
const FILE_LISTS = ['labels', 'test', 'testLabels'];

/**
 * A shell turns `--labels *.csv` into one flag and many files, so each of those gets a flag of its own. Not so if the flag
 * is repeated, or stands before all data: then the files after its first are data. `leading` words come before any data.
 */
export function spread(args: readonly string[], leading: number): { args: string[]; globbed: boolean } {
  const result = [...args];
  const takesValue = (arg = ''): boolean => /^--[^=]*$/.test(arg) && !SWITCHES.map(flagOf).includes(arg);
  const hasData = (before: readonly string[]): boolean =>
    before.some((arg) => /^--(config|study)\b/.test(arg)) ||
    before.filter((arg, i) => !arg.startsWith('-') && !takesValue(before[i - 1])).length > leading;
  let globbed = false;
  for (const flag of FILE_LISTS.map(flagOf)) {
    const at = result.indexOf(flag);
    if (at < 0 || at !== result.lastIndexOf(flag) || !hasData(result.slice(0, at))) continue;
    for (let next = at + 2; next < result.length && !result[next].startsWith('-'); next += 2) {
      result.splice(next, 0, flag);
      globbed ||= flag !== '--test';
    }
  }
  return { args: result, globbed };
}

export function declare(parser: Argv, { flags, tolerated = [], example, usage, summary }: Command): Argv {
  const typeOf = (key: string): 'boolean' | 'string' => (SWITCHES.includes(key) ? 'boolean' : 'string');
  for (const key of tolerated) parser.option(flagOf(key).slice(2), { hidden: true, type: typeOf(key) });
  for (const [heading, group] of Object.entries(flags)) {
    for (const [key, describe] of Object.entries(group)) {
      parser.option(flagOf(key).slice(2), { describe, group: heading, type: typeOf(key) });
    }
  }
  return parser.usage(`$0 ${usage}\n\n${summary}`).epilogue(`Example:\n  ${example}`);
}

/** `name=value`, where the value is JSON or else plain text. */
function settingOf(text: string): [string, unknown] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError(`--set takes name=value, not ${quote(text)}.`);
  try {
    return [camelCase(name), JSON.parse(value)];
  } catch {
    return [camelCase(name), value];
  }
}

function valueOf(key: string, given: unknown): unknown {
  const values = [given].flat();
  if (values.some((value) => value === '' || (typeof value === 'boolean' && !SWITCHES.includes(key))))
    throw new InputError(`${flagOf(key)} needs a value.`);
  if (FILE_LISTS.includes(key)) return values;
  if (key === 'set') return Object.fromEntries((values as string[]).map(settingOf));
  if (LISTS.includes(key)) return values.join();
  const last = values.at(-1);
  return NUMBERS.includes(key) && !Number.isNaN(Number(last)) ? Number(last) : last;
}

/** The options of the command line over those of its configuration file, as the library takes them. */
export async function optionsOf(
  parsed: Record<string, unknown>,
  name: string,
  { flags, tolerated = [] }: Command,
): Promise<Options> {
  const known = [...Object.values(flags).flatMap(Object.keys), ...tolerated];
  const entries = Object.entries(parsed).filter(([flag]) => flag !== '_' && flag !== '$0');
  const given = Object.fromEntries(entries.map(([flag, value]) => [camelCase(flag), value]));
  rejectUnknown(given, known, `optsynth ${name}`, (key) => (key.length === 1 ? `-${key}` : flagOf(key)));
  const options = Object.fromEntries(Object.entries(given).map(([key, value]) => [key, valueOf(key, value)]));
  const file = textOption(options, 'config');
  if (file === undefined) return options;
  const config = await readConfig(file);
  if (name === 'fit') return { ...pick(config, [...known, 'data', 'pairByName']), ...options };
  // A configuration describes a fit. The other commands take from it how the data is laid out and which modules it
  // needs, but not where to write.
  const modules = ['language', 'predicates'].filter((key) => [config[key]].flat().some(isModule));
  const layout = DATA_OPTIONS.filter((key) => known.includes(key));
  // Other files than the configuration's have other labels, and their own frame rate and scale.
  const own =
    (parsed._ as unknown[]).length > (name === 'features' ? 1 : 2) && config.data !== undefined
      ? ['labels', 'study', 'fps', 'scale']
      : [];
  return {
    ...pick(config, [...layout.filter((key) => !own.includes(key)), ...modules, 'objective', 'data']),
    ...options,
  };
}

/** The data files of the command line, or else of the configuration. */
export function dataFiles(files: string[], options: Options): string[] {
  return files.length > 0 || options.study !== undefined ? files : filesOf(options.data, '"data"');
}

/** Every file that a command reads. */
export function inputsOf(files: readonly string[], { labels, study, featureNames, config }: Options): string[] {
  return [files, labels, study, featureNames, config].flat().filter((file) => typeof file === 'string');
}
