import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { checkEnding } from '../base/endings.js';
import { InputError } from '../base/errors.js';
import { checkWritable } from '../base/files.js';
import { filesBehind, type Dataset } from '../data/dataset.js';
import { flagOf } from '../options/option.js';
import type { RunOptions } from './options.js';

const CHECKPOINT_SECONDS = 60;

/** The files that a run writes. */
export interface Outputs {
  readonly out?: string;
  readonly log?: string;
  readonly predictions?: string;
  readonly certificate?: string;
  readonly checkpoint?: string;
  readonly checkpointSeconds: number;
  readonly shardDir?: string;
}

/** Refuses, before any work is done, what could not be written. `resumed` is a checkpoint that may be replaced. */
export function outputsOf(options: RunOptions, inputs: readonly string[], resumed?: string): Outputs {
  const {
    out,
    log,
    predictions,
    certificate,
    checkpoint = resumed,
    checkpointEvery = CHECKPOINT_SECONDS,
    shardDir,
  } = options;
  const keyOfPath = new Map<string, string>();
  for (const [key, file] of Object.entries({ out, log, predictions, certificate, checkpoint })) {
    if (file === undefined) continue;
    const earlier = keyOfPath.get(resolve(file));
    if (earlier !== undefined) throw new InputError(`${flagOf(earlier)} and ${flagOf(key)} name the same file.`);
    keyOfPath.set(resolve(file), key);
    checkWritable(file, resumed === undefined || key === 'checkpoint' ? inputs : [...inputs, resumed]);
  }
  checkEnding(out, 'JSON');
  checkEnding(log, 'JSON Lines');
  checkEnding(certificate, 'JSON Lines');
  checkEnding(predictions, 'CSV');
  const isOfAnotherSearch = checkpoint !== undefined && resolve(checkpoint) !== resolve(resumed ?? '');
  if (isOfAnotherSearch && !options.overwrite && statSync(checkpoint, { throwIfNoEntry: false })?.size) {
    throw new InputError(
      `${checkpoint} exists. Go on with its search by "optsynth resume ${checkpoint}", or replace it with --overwrite.`,
    );
  }
  return { out, log, predictions, certificate, checkpoint, checkpointSeconds: checkpointEvery, shardDir };
}

/** All the files that a fit reads, none of which an output may replace. */
export function inputsOf(data: Dataset, test: Dataset | undefined, others: readonly string[] = []): string[] {
  return [...others, ...filesBehind(data), ...(test ? filesBehind(test) : [])];
}
