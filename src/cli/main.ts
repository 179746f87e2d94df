import { setImmediate } from 'node:timers/promises';
import yargs from 'yargs';
import { fileError, InputError, quote, suggest } from '../base/errors.js';
import { VERSION } from '../base/version.js';
import { withFlagForEachFile, withPlainSwitches } from './arguments.js';
import { COMMANDS } from './commands.js';
import { declare, optionsOf, schemaOf } from './flags.js';
import { display } from './running.js';
import { outliveTerminal } from './signals.js';

/** The arguments as the parser must get them, and whether a shell has listed label files in an order that means nothing. */
function prepared(given: readonly string[]): { args: string[]; pairByName: boolean } {
  const command = COMMANDS.get(given.find((arg) => COMMANDS.has(arg)) ?? '');
  if (!command) return { args: [...given], pairByName: false };
  const schema = schemaOf(command);
  // A program that is given by hand takes the place of the result.
  const leading = 1 + (given.includes('--program') ? 0 : command.argumentsBeforeData);
  const { args, globbed } = withFlagForEachFile(withPlainSwitches(given, schema), schema, leading);
  return { args, pairByName: globbed.some((flag) => flag.endsWith('labels')) };
}

async function run(given: string[]): Promise<number> {
  const { args, pairByName } = prepared(given);
  const parser = yargs(args)
    .scriptName('optsynth')
    .usage(
      '$0 <command> [options]\n\nFinds the short program that best classifies labelled trajectories, and proves it best.',
    )
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
      'boolean-negation': false,
    })
    .locale('en')
    .version(VERSION)
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .fail((message, error) => {
      throw error ?? new InputError(message);
    });
  // Every value is read as text and checked later, so "[string]" would mislead. The package of types lacks this call.
  (parser as unknown as { usageConfiguration(options: object): void }).usageConfiguration({ 'hide-types': true });
  for (const [name, command] of COMMANDS) parser.command(name, command.summary, (inner) => declare(inner, command));
  const parsed = await parser.parseAsync();
  if (parsed.help || parsed.version || args[0] === 'help') return 0;

  const [name, ...files] = parsed._.map(String);
  if (name === undefined) throw new InputError(`Name a command.\n\n${await parser.getHelp()}`);
  const command = COMMANDS.get(name);
  if (!command) throw new InputError(`There is no command ${quote(name)}. ${suggest(name, [...COMMANDS.keys()])}`);
  const options = await optionsOf(parsed, [name, ...files], command, (message) => display.warn(message));
  // The options have been checked against this command's schema, so they have the type that its `run` takes.
  return command.run(files, { ...options, ...(pairByName && { pairByName }) } as never);
}

/** Runs the command, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  outliveTerminal();
  let outputFault: unknown;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader that has seen enough, such as `head`, closes the pipe, and a terminal can go away. Neither is a fault.
    if (error.code !== 'EPIPE' && error.code !== 'EIO') outputFault ??= error;
  });
  process.stderr.on('error', () => {});
  try {
    const status = await run(args);
    // A stream reports a failed write a moment later.
    await setImmediate();
    if (outputFault === undefined) return status;
    console.error(`optsynth: ${(fileError('write', 'standard output', outputFault) as Error).message}`);
    return 1;
  } catch (error) {
    console.error(error instanceof InputError ? `optsynth: ${error.message}` : error);
    return error instanceof InputError ? 2 : 1;
  }
}
