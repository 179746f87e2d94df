import type { Argv } from 'yargs';
import {
  camelCase,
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
  /** Returns the exit status. */
  run(files: string[], options: Options): Promise<number>;
}

export const DATA_FLAGS: Flags = {
  label: 'the label column',
  labels: 'labels in a file of their own (.npy or a table); once for each data file',
  id: 'the column that names the trajectory; without it, a file is one trajectory',
  time: 'the column that orders the frames',
  featureNames: 'a file that names the features of a .npy file (default: f0, f1, …)',
};

export const OUTPUT_FLAGS: Flags = {
  json: 'print JSON',
  config: 'a JSON file with any of these options; the command line wins',
};

const SWITCHES = ['json', 'causal', 'overwrite'];
const NUMBERS = ['maxSize', 'maxPredicates', 'maxConstants', 'maxClauses', 'maxConditions', 'epsilon', 'threads'];
const LISTS = ['features', 'ignore', 'predicates', 'windows'];

export function declare(parser: Argv, { flags, example, usage, summary }: Command): Argv {
  for (const [heading, group] of Object.entries(flags)) {
    for (const [key, describe] of Object.entries(group)) {
      parser.option(flagOf(key).slice(2), {
        describe,
        group: heading,
        type: SWITCHES.includes(key) ? 'boolean' : 'string',
      });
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
  if (key === 'labels') return values;
  if (key === 'set') return Object.fromEntries((values as string[]).map(settingOf));
  if (LISTS.includes(key)) return values.join();
  const last = values.at(-1);
  return NUMBERS.includes(key) && !Number.isNaN(Number(last)) ? Number(last) : last;
}

/** The options of the command line over those of its configuration file, as the library takes them. */
export async function optionsOf(parsed: Record<string, unknown>, name: string, { flags }: Command): Promise<Options> {
  const known = Object.values(flags).flatMap(Object.keys);
  const entries = Object.entries(parsed).filter(([flag]) => flag !== '_' && flag !== '$0');
  const given = Object.fromEntries(entries.map(([flag, value]) => [camelCase(flag), value]));
  rejectUnknown(given, known, `optsynth ${name}`, (key) => (key.length === 1 ? `-${key}` : flagOf(key)));
  const options = Object.fromEntries(Object.entries(given).map(([key, value]) => [key, valueOf(key, value)]));
  const file = textOption(options, 'config');
  if (file === undefined) return options;
  const config = await readConfig(file);
  if (name === 'fit') return { ...pick(config, [...known, 'data']), ...options };
  // A configuration describes a fit. The other commands take from it how the data is laid out and which modules it
  // needs, but not where to write.
  const modules = ['language', 'predicates'].filter((key) => [config[key]].flat().some(isModule));
  return { ...pick(config, [...Object.keys(DATA_FLAGS), ...modules, 'objective', 'data']), ...options };
}

/** The data files of the command line, or else of the configuration. */
export function dataFiles(files: string[], options: Options): string[] {
  const sources = files.length > 0 ? files : filesOf(options.data, '"data"');
  if (sources.length === 0) throw new InputError('Name at least one data file. See --help.');
  return sources;
}

/** Every file that a command reads. */
export function inputsOf(files: readonly string[], { labels, featureNames, config }: Options): string[] {
  return [files, labels, featureNames, config].flat().filter((file) => typeof file === 'string');
}
