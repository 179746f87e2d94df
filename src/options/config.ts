import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { readObject } from '../base/files.js';
import { camelCase, rejectUnknown, type Schema } from './option.js';

const CONFIG_FORMAT = 1;

/**
 * Reads the options in a JSON file, and makes its paths relative to the current folder. Their values are not checked
 * yet, because other options may still take their place.
 */
export async function readConfig(file: string, schema: Schema): Promise<Record<string, unknown>> {
  const entries = Object.entries(await readObject(file, 'a configuration'));
  const config = Object.fromEntries(entries.map(([key, value]) => [camelCase(key), value]));
  if (config.format !== undefined && config.format !== CONFIG_FORMAT) {
    throw new InputError(
      `${file} has format ${JSON.stringify(config.format)}, and this version reads format ${CONFIG_FORMAT}. Update Optsynth.`,
    );
  }
  rejectUnknown(config, ['format', 'about', ...Object.keys(schema)], file);
  const resolve = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  for (const [key, { mapPaths }] of Object.entries(schema)) {
    if (mapPaths && key in config) config[key] = mapPaths(config[key], resolve);
  }
  return config;
}
