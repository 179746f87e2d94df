// From a command's options to its flags and help, and from the parsed flags back to checked options.
import type { Argv } from 'yargs';
import { CONFIG_OPTIONS, CONFIGURATION, DATA_FILE_OPTIONS } from '../api/options.js';
import { InputError, quote } from '../base/errors.js';
import { isModule } from '../base/modules.js';
import { getOrCreate, pick } from '../base/objects.js';
import { DATA_OPTIONS } from '../data/options.js';
import { readConfig } from '../options/config.js';
import {
  camelCase,
  checkGiven,
  flagOf,
  optionsWhere,
  rejectUnknown,
  type Form,
  type Schema,
} from '../options/option.js';
import type { Command } from './command.js';

type Values = Record<string, unknown>;

export function schemaOf({ sections, tolerated }: Command): Schema {
  return Object.assign({}, tolerated, ...Object.values(sections), DATA_FILE_OPTIONS);
}

export function declare(parser: Argv, { sections, tolerated = {}, example, usage, summary }: Command): Argv {
  function declareAll(schema: Schema, shown: { group: string } | { hidden: true }): void {
    for (const [key, { form, help }] of Object.entries(schema)) {
      const type = form === 'switch' ? 'boolean' : 'string';
      if (form !== 'none') parser.option(flagOf(key).slice(2), { ...shown, describe: help, type });
    }
  }
  declareAll(tolerated, { hidden: true });
  for (const [heading, schema] of Object.entries(sections)) declareAll(schema, { group: heading });
  return parser.usage(`$0 ${usage}\n\n${summary}`).epilogue(`Example:\n  ${example}`);
}

/** Reads `name=value`, where the value is JSON or else plain text. */
function assignmentIn(text: string, flag: string): [string, unknown] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InputError(`${flag} takes name=value, not ${quote(text)}.`);
  try {
    return [camelCase(name), JSON.parse(value)];
  } catch {
    return [camelCase(name), value];
  }
}

/** Turns what followed a flag, each time that it was given, into the value that the library would be given. */
function valueFrom(words: readonly unknown[], form: Form, flag: string, warn: (message: string) => void): unknown {
  if (words.some((word) => word === '' || (typeof word === 'boolean' && form !== 'switch')))
    throw new InputError(`${flag} needs a value.`);
  if (form === 'texts' || form === 'files') return words;
  if (form === 'list') return words.join();
  if (form === 'assignments') return Object.fromEntries(words.map((word) => assignmentIn(String(word), flag)));
  const last = words.at(-1);
  if (new Set(words).size > 1)
    warn(`${flag} takes one value, and is given ${words.length}. Only the last counts: ${quote(String(last))}.`);
  return form === 'number' && !Number.isNaN(Number(last)) ? Number(last) : last;
}

function valuesOfFlags(parsed: Values, schema: Schema, where: string, warn: (message: string) => void): Values {
  const wordsByKey = new Map<string, unknown[]>();
  for (const [flag, given] of Object.entries(parsed)) {
    if (flag !== '_' && flag !== '$0') getOrCreate(wordsByKey, camelCase(flag), () => []).push(...[given].flat());
  }
  const known = optionsWhere(schema, ({ form }) => form !== 'none');
  rejectUnknown(Object.fromEntries(wordsByKey), known, where, (key) => (key.length === 1 ? `-${key}` : flagOf(key)));
  const values = [...wordsByKey].map(([key, words]) => [key, valueFrom(words, schema[key].form, flagOf(key), warn)]);
  return Object.fromEntries(values);
}

/**
 * A configuration describes a fit. The other commands take from it how the data is laid out, the objective and any
 * modules, but not where to write. If they are given other data files, they leave out what is true only of its files.
 */
function sharedPartOf(config: Values, hasOtherFiles: boolean): Values {
  const isForOtherFiles = hasOtherFiles && config.data !== undefined;
  const layout = optionsWhere(
    DATA_OPTIONS,
    ({ form, perRecording }) => form !== 'none' && !(perRecording && isForOtherFiles),
  );
  const modules = ['language', 'predicates'].filter((key) => [config[key]].flat().some(isModule));
  return pick(config, [...layout, ...modules, 'objective', 'data']);
}

/** The checked options of the command line, with those of its configuration file where it gives none. */
export async function optionsOf(
  parsed: Values,
  [name, ...files]: readonly string[],
  command: Command,
  warn: (message: string) => void,
): Promise<Values> {
  const schema = schemaOf(command);
  const given = valuesOfFlags(parsed, schema, `optsynth ${name}`, warn);
  const { config: file } = checkGiven(CONFIG_OPTIONS, given);
  const config = file === undefined ? {} : await readConfig(file, CONFIGURATION);
  const taken = command.takesWholeConfig ? config : sharedPartOf(config, files.length > command.argumentsBeforeData);
  const isNamedJson = command.writesJsonByName && /\.json$/i.test(String(given.out));
  return checkGiven(schema, { ...(isNamedJson && { json: true }), ...taken, ...given });
}
