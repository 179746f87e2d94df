// The command that gives the result of --auto without it.
import { DATA_OPTIONS } from '../data/options.js';
import { builtInLanguage, isLearnt } from '../language/index.js';
import { LIMIT_OPTIONS, SPACE_OPTIONS } from '../language/options.js';
import { flagOf, type Form } from '../options/option.js';
import type { AutoOptions } from '../result/auto.js';
import { ENGINE_OPTIONS, EPSILON_OPTIONS, HOLDING_OPTIONS, RESOURCE_OPTIONS } from '../run/options.js';

const { test, testLabels, testStudy } = HOLDING_OPTIONS;

/** The options that decide the result. Those that name outputs, or that ask for further searches, are left out. */
const DECIDING = {
  ...DATA_OPTIONS,
  ...SPACE_OPTIONS,
  ...EPSILON_OPTIONS,
  ...ENGINE_OPTIONS,
  timeLimit: RESOURCE_OPTIONS.timeLimit,
  test,
  testLabels,
  testStudy,
};

/** A word as a POSIX shell reads it. */
const quoted = (word: string): string => (/^[\w.,:/=+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function wordsFor(key: string, form: Form, value: unknown): string[] {
  const flag = flagOf(key);
  if (form === 'switch') return [value ? flag : `${flag}=false`];
  const items = form === 'list' ? [String(value) || 'none'] : [value].flat().map(String);
  return items.flatMap((item) => (item.startsWith('-') ? `${flag}=${item}` : [flag, item]));
}

export function plainCommand(files: readonly string[], given: { config?: string }, chosen: AutoOptions): string {
  // The limits of the other answer are left out.
  const foreign = Object.keys(LIMIT_OPTIONS).filter((key) => !(key in builtInLanguage(chosen.language!)!.options));
  const unset = Object.fromEntries([...foreign, 'timeLimit'].map((key) => [key, undefined]));
  const options: Record<string, unknown> = {
    ...given,
    ...unset,
    ...(isLearnt(chosen.language) && { ties: undefined, epsilon: undefined }),
    ...chosen,
  };
  // Some values can stand only in a configuration, so that is named again.
  const isInConfig = (key: string): boolean =>
    (key === 'zones' && typeof options[key] === 'object') || (key === 'featureNames' && Array.isArray(options[key]));
  const flags = Object.entries(DECIDING).filter(
    ([key, { form }]) => options[key] !== undefined && form !== 'none' && !isInConfig(key),
  );
  const words = [
    ...files.map((file) => (file.startsWith('-') ? `./${file}` : file)),
    ...(given.config === undefined ? [] : ['--config', given.config, '--auto=false']),
    ...flags.flatMap(([key, { form }]) => wordsFor(key, form, options[key])),
  ];
  return ['optsynth', 'fit', ...words].map(quoted).join(' ');
}
