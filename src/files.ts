import { accessSync, constants, existsSync, lstatSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { fileError, InputError } from './errors.js';

export async function readText(file: string): Promise<string> {
  try {
    return (await readFile(file, 'utf8')).replace(/^\uFEFF/, '');
  } catch (error) {
    throw fileError('read', file, error);
  }
}

/** Reads a file that holds one JSON object. `what` names it in messages. */
export async function readObject(file: string, what: string): Promise<Record<string, unknown>> {
  const text = await readText(file);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(
      `${file} is not ${what}: it is not valid JSON (${(error as Error).message.replace(/\s+/g, ' ')}).`,
    );
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`${file} is not ${what}: it must hold a JSON object.`);
}

/** Refuses, before any work is done, a file that could not be written or that is one of the `inputs`. */
export function checkWritable(file: string, inputs: readonly string[] = []): void {
  try {
    const target = statSync(file, { throwIfNoEntry: false });
    if (target?.isDirectory()) throw new InputError(`Cannot write ${file}: it is a folder.`);
    accessSync(target ? file : dirname(file), constants.W_OK);
    for (const input of target?.isFile() ? inputs.filter(existsSync) : []) {
      const { dev, ino } = statSync(input);
      if (dev === target!.dev && ino === target!.ino)
        throw new InputError(`Will not write ${file}: it is also an input.`);
    }
  } catch (error) {
    throw fileError('write', file, error);
  }
}

/** Replaces a file whole or not at all. A link or a device is written through. */
export function writeWhole(file: string, text: string): void {
  const draft = `${file}.${process.pid}.tmp`;
  try {
    if (lstatSync(file, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(file, text);
    writeFileSync(draft, text);
    renameSync(draft, file);
  } catch (error) {
    rmSync(draft, { force: true });
    throw fileError('write', file, error);
  }
}
