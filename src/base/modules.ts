import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { fileError, InputError } from './errors.js';

const origins = new WeakMap<object, string>();

/** Whether an option's value names a module, and not something built in. */
export function isModule(value: unknown): value is string | URL {
  return value instanceof URL || (typeof value === 'string' && /^file:|\.[cm]?[jt]s$/.test(value));
}

/** The URL from which a worker can load the same definition. Undefined if the caller passed the object itself. */
export const originOf = (definition: object): string | undefined => origins.get(definition);

const LOCAL_IMPORT = /\b(?:from|import|require)\s*\(?\s*['"](\.\.?\/[^'"]+)['"]/g;

/** A hash of the module's text, and of each file that it imports by a relative path. Packages are not covered. */
export function digestsOf(url: string): string[] {
  const files = new Set([fileURLToPath(url)]);
  const digests: string[] = [];
  for (const file of files) {
    const bytes = readFileSync(file);
    digests.push(createHash('sha256').update(bytes).digest('hex'));
    for (const [, path] of bytes.toString().matchAll(LOCAL_IMPORT)) {
      const imported = resolve(dirname(file), path);
      if (statSync(imported, { throwIfNoEntry: false })?.isFile()) files.add(imported);
    }
  }
  return digests;
}

/** Loads the default export of a file that the user named. */
export async function loadModule(source: string | URL): Promise<object> {
  const text = String(source);
  if (source instanceof URL && source.protocol !== 'file:') throw new InputError(`${text} is not a local file.`);
  const url = text.startsWith('file:') ? new URL(text) : pathToFileURL(text);
  const file = text.startsWith('file:') ? fileURLToPath(url) : text;
  try {
    // Node never loads one URL twice in a thread, but a new worker reads the file afresh. After an edit, the two would run
    // different code. With the file's time in the URL, an edit makes this thread load it again too.
    url.search ||= `?v=${statSync(file).mtimeMs}`;
  } catch (error) {
    throw fileError('read', file, error);
  }
  const { default: definition } = (await import(url.href).catch((error: unknown) => {
    const hint =
      error instanceof SyntaxError && /export|import/.test(error.message)
        ? ' Name the file .mjs, or put "type": "module" in the package.json beside it.'
        : '';
    throw new InputError(`Cannot load ${file}: ${String(error)}.${hint}`, { cause: error });
  })) as { default: unknown };
  if (typeof definition !== 'object' || definition === null) {
    throw new InputError(`${file} must hold its definition as "export default { … }".`);
  }
  origins.set(definition, url.href);
  return definition;
}
