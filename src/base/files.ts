import { accessSync, closeSync, constants, existsSync, fsyncSync, lstatSync, openSync, readdirSync } from 'node:fs';
import { renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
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

const draftOf = (file: string): string => `${file}.${process.pid}.tmp`;
const isWrittenThrough = (file: string): boolean => lstatSync(file, { throwIfNoEntry: false })?.isFile() === false;

/** Removes the drafts of a file that processes left behind when they were killed. */
export function removeDrafts(file: string): void {
  const prefix = `${basename(file)}.`;
  for (const name of readdirSync(dirname(file)))
    if (name.startsWith(prefix) && /^\d+\.tmp$/.test(name.slice(prefix.length)))
      rmSync(join(dirname(file), name), { force: true });
}

/** Refuses, before any work is done, a file that could not be written or that is one of the `inputs`. */
export function checkWritable(file: string, inputs: readonly string[] = []): void {
  try {
    const target = statSync(file, { throwIfNoEntry: false });
    if (target?.isDirectory()) throw new InputError(`Cannot write ${file}: it is a folder.`);
    if (target) accessSync(file, constants.W_OK);
    // Permissions do not tell of read-only disks and quotas.
    if (!isWrittenThrough(file)) {
      closeSync(openSync(draftOf(file), 'w'));
      rmSync(draftOf(file));
    }
    for (const input of target?.isFile() ? inputs.filter(existsSync) : []) {
      const { dev, ino } = statSync(input);
      if (dev === target!.dev && ino === target!.ino)
        throw new InputError(`Will not write ${file}: it is also an input.`);
    }
  } catch (error) {
    throw fileError('write', file, error);
  }
}

/** Replaces a file whole or not at all, even if the power fails. A link or a device is written through. */
export class Draft {
  private readonly isThrough: boolean;
  private descriptor: number | undefined;

  constructor(readonly file: string) {
    this.isThrough = this.attempt(() => isWrittenThrough(file));
    this.descriptor = this.attempt(() => openSync(this.isThrough ? file : draftOf(file), 'w'));
  }

  /** After a fault, the file stays as it was. */
  private attempt<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      this.discard();
      throw fileError('write', this.file, error);
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  write(writer: (descriptor: number) => void): void {
    this.attempt(() => writer(this.descriptor!));
  }

  finish(): void {
    this.attempt(() => {
      if (!this.isThrough) fsyncSync(this.descriptor!);
      this.close();
      if (!this.isThrough) renameSync(draftOf(this.file), this.file);
    });
  }

  discard(): void {
    this.close();
    rmSync(draftOf(this.file), { force: true });
  }
}

export function replaceFile(file: string, write: (descriptor: number) => void): void {
  const draft = new Draft(file);
  draft.write(write);
  draft.finish();
}

export function writeWhole(file: string, text: string): void {
  replaceFile(file, (descriptor) => writeFileSync(descriptor, text));
}
