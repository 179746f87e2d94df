// Prepares the words of a command line for the parser.
import { checkValue, flagOf, optionsWhere, type Form, type Schema } from '../options/option.js';
import { yesOrNo } from '../options/values.js';

const flagsOf = (schema: Schema, form: Form): string[] =>
  optionsWhere(schema, (declared) => declared.form === form).map(flagOf);

/** The parser takes every value of a switch but "true" for false. So other spellings are rewritten, or refused. */
export function withPlainSwitches(args: readonly string[], schema: Schema): string[] {
  const switches = flagsOf(schema, 'switch');
  return args.map((arg) => {
    const [, flag, value] = /^(--[^=]+)=(.*)$/s.exec(arg) ?? [];
    return switches.includes(flag) ? `${flag}=${checkValue(yesOrNo, value, flag)}` : arg;
  });
}

/**
 * A shell turns `--labels *.csv` into one flag and many files, so each of those files is given a flag here. That is not
 * done if the flag is repeated, or stands before all data, since the files after its first are then data. The first
 * `leading` arguments, such as the command's name, are not data. Also returns the flags that were repeated so.
 */
export function withFlagForEachFile(
  args: readonly string[],
  schema: Schema,
  leading: number,
): { args: string[]; globbed: string[] } {
  const switches = flagsOf(schema, 'switch');
  const takesValue = (arg = ''): boolean => /^--[^=]*$/.test(arg) && !switches.includes(arg);
  function hasData(before: readonly string[]): boolean {
    if (before.some((arg) => /^--(config|study)\b/.test(arg))) return true;
    return before.filter((arg, i) => !arg.startsWith('-') && !takesValue(before[i - 1])).length > leading;
  }
  const result = [...args];
  const globbed: string[] = [];
  for (const flag of flagsOf(schema, 'files')) {
    const at = result.indexOf(flag);
    if (at < 0 || at !== result.lastIndexOf(flag) || !hasData(result.slice(0, at))) continue;
    for (let next = at + 2; next < result.length && !result[next].startsWith('-'); next += 2) {
      result.splice(next, 0, flag);
      globbed.push(flag);
    }
  }
  return { args: result, globbed };
}
