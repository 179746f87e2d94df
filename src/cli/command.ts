import { CONFIG_OPTIONS, DATA_FILE_OPTIONS, JSON_OPTIONS } from '../api/options.js';
import type { Merged } from '../base/objects.js';
import type { DataOptions } from '../data/options.js';
import { option, type Checked, type Schema } from '../options/option.js';
import { file } from '../options/values.js';

type Sections = Readonly<Record<string, Schema>>;

export interface Command<Options = never> {
  readonly usage: string;
  readonly summary: string;
  readonly example: string;
  /** Its options, by the heading that they stand under in the help. */
  readonly sections: Sections;
  /** Options that it takes and has no use for. */
  readonly tolerated?: Schema;
  /** How many arguments stand before the data files, such as a result. */
  readonly argumentsBeforeData: number;
  /** Set for the command that a configuration describes. The others take only a part of one. */
  readonly takesWholeConfig?: boolean;
  /** Set if an --out that ends in .json stands for --json. */
  readonly writesJsonByName?: boolean;
  /** Returns the exit status. */
  run(files: string[], options: Options): Promise<number>;
}

/** The options that a command's `run` gets. */
type OptionsOf<S extends Sections> = Checked<Merged<S[keyof S]> & typeof DATA_FILE_OPTIONS>;

/** Gives `run` the type of the options in the command's sections. */
export function command<const S extends Sections>(declared: Command<OptionsOf<S>> & { readonly sections: S }): Command {
  return declared;
}

export const OUT_OPTIONS = { out: option(file, 'write to this file') };

export const OUTPUT_OPTIONS = { ...OUT_OPTIONS, ...JSON_OPTIONS, ...CONFIG_OPTIONS };

/** The data files of the command line, or else of the configuration. */
export function dataFiles(files: string[], { study, data = [] }: { study?: string; data?: string[] }): string[] {
  return files.length > 0 || study !== undefined ? files : data;
}

export type InputOptions = Pick<DataOptions, 'labels' | 'study' | 'featureNames' | 'zones'> & { config?: string };

/** Every file that a command reads. */
export function inputsOf(
  files: readonly string[],
  { labels, study, featureNames, zones, config }: InputOptions,
): string[] {
  return [files, labels, study, featureNames, zones, config].flat().filter((path) => typeof path === 'string');
}
