import { existsSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { digestOf } from '../../base/modules.js';
import type { ColumnChoices } from '../../data/columns.js';
import type { Dataset } from '../../data/dataset.js';
import type { Limits } from '../../language/language.js';
import type { RuleResult } from '../../result/result.js';
import type { Order } from '../../search/frontier.js';
import type { Problem } from '../../search/problem.js';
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
  readonly columns: ColumnChoices;
  readonly data: Paths;
  readonly test: Paths | null;
  readonly folds: number | null;
  readonly out: Path | null;
  /** With several classes: the rules that are finished. The snapshot is of the search for the next. */
  readonly rules?: readonly RuleResult[];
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

/** A digest of each of the user's modules. Null if a definition came as an object, whose code cannot be compared. */
export function moduleDigests({ sources }: Problem): string[] | null {
  if (!sources) return null;
  const parts = [sources.language, ...sources.predicates, sources.objective];
  return parts.flatMap((part) => (typeof part === 'string' ? [] : [digestOf(part.url)]));
}
