import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import type { ColumnChoices, Dataset } from '../data/dataset.js';
import type { Limits } from '../language/language.js';
import type { Order } from '../search/frontier.js';
import type { Snapshot } from '../search/state.js';

/** A file by two names, so that it is found both when the checkpoint moves alone and when its folder moves. */
export type Path = readonly [absolute: string, fromCheckpoint: string];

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
  readonly columns: ColumnChoices;
  /** Empty if the data was given as arrays. */
  readonly files: readonly Path[];
  readonly labelFiles: readonly Path[];
  readonly out: Path | null;
  readonly snapshot: Snapshot;
}

export const pathFrom = (checkpoint: string, file: string): Path => [
  resolve(file),
  relative(dirname(checkpoint), file),
];

export function pathsOf(checkpoint: string, { origin }: Dataset): Pick<Head, 'files' | 'labelFiles'> {
  const [files, labelFiles] = [origin?.files, origin?.labels].map((all = []) =>
    all.map((file) => pathFrom(checkpoint, file)),
  );
  return { files, labelFiles };
}

export function locate(checkpoint: string, [absolute, fromCheckpoint]: Path): string {
  const moved = resolve(dirname(checkpoint), fromCheckpoint);
  return existsSync(absolute) || !existsSync(moved) ? absolute : moved;
}
