import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { ColumnChoices } from '../../data/columns.js';
import { filesBehind, type Dataset } from '../../data/dataset.js';
import type { Limits } from '../../language/space.js';
import type { BesideRule } from '../../result/answers.js';
import type { RuleResult } from '../../result/result.js';
import type { Order } from '../../search/frontier.js';
import type { Snapshot } from '../../search/state.js';

/** A file by two names, so that it is found both when the checkpoint moves alone and when its folder moves. */
export type Path = readonly [absolute: string, fromCheckpoint: string];

/** Where data was read from. All are empty if it was given as arrays. */
export type Paths = Record<'files' | 'labels' | 'study', readonly Path[]>;

/** All of a checkpoint but the frontier's heaps. */
export interface Head {
  /** Of the package that wrote it. */
  readonly version: string;
  readonly language: string;
  readonly objective: string;
  readonly space: Limits;
  /** A digest of each of the user's modules. A checkpoint never causes one to be loaded. */
  readonly modules: readonly string[] | null;
  readonly engine: 'fast' | 'plain';
  readonly order: Order;
  readonly fingerprint: string;
  /** Tells data that has changed from data that a later version reads differently. The first checkpoints lack it. */
  readonly digestOfFiles?: string | null;
  readonly columns: ColumnChoices;
  readonly data: Paths;
  readonly test: Paths | null;
  readonly folds: number | null;
  readonly out: Path | null;
  /** With several classes: the rules that are finished. The snapshot is of the search for the next. */
  readonly rules?: readonly RuleResult[];
  readonly auto?: BesideRule;
  readonly snapshot: Snapshot;
}

export const pathFrom = (checkpoint: string, file: string): Path => [
  resolve(file),
  relative(dirname(checkpoint), file),
];

export function pathsOf(checkpoint: string, { origin }: Dataset): Paths {
  const paths = (files: readonly string[] = []): Path[] => files.map((file) => pathFrom(checkpoint, file));
  if (origin?.study !== undefined) return { files: [], labels: [], study: paths([origin.study]) };
  return { files: paths(origin?.files), labels: paths(origin?.labels), study: [] };
}

export function locate(checkpoint: string, [absolute, fromCheckpoint]: Path): string {
  const moved = resolve(dirname(checkpoint), fromCheckpoint);
  return existsSync(absolute) || !existsSync(moved) ? absolute : moved;
}

/** A digest of the bytes of the files that a data set was read from. Null if it came from arrays or from a pipe. */
export function digestOfFiles(data: Dataset): string | null {
  const files = filesBehind(data);
  if (files.length === 0 || !files.every((file) => statSync(file, { throwIfNoEntry: false })?.isFile())) return null;
  const hash = createHash('sha256');
  const chunk = Buffer.alloc(2 ** 20);
  for (const file of files) {
    const descriptor = openSync(file, 'r');
    for (let read = readSync(descriptor, chunk); read > 0; read = readSync(descriptor, chunk))
      hash.update(chunk.subarray(0, read));
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
