import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathFrom, pathsOf } from '../checkpoint/head.js';
import { Saver } from '../checkpoint/saver.js';
import type { Dataset } from '../data/dataset.js';
import { InputError } from '../errors.js';
import { checkWritable, writeWhole } from '../files.js';
import { digestOf } from '../modules.js';
import { ProgressLog } from '../output/log.js';
import { resultOf, resultText, type Result } from '../output/result.js';
import { Exchange } from '../search/exchange.js';
import type { Problem } from '../search/problem.js';
import { search, type Controls, type Progress } from '../search/search.js';
import type { SearchState } from '../search/state.js';
import { VERSION } from '../version.js';
import { holdOut, type Holding } from './held-out.js';
import { flagOf, secondsOf, textOption, type Options } from './options.js';

const CHECKPOINT_SECONDS = 60;

/** The files that a run writes. */
export interface Outputs {
  readonly out?: string;
  readonly log?: string;
  readonly checkpoint?: string;
  readonly checkpointSeconds: number;
  readonly shardDir?: string;
}

/** A search that is ready to run, or to go on. */
export interface Plan {
  readonly dataset: Dataset;
  readonly fingerprint: string;
  readonly state: SearchState;
  readonly outputs: Outputs;
  readonly holding?: Holding;
  readonly controls: Pick<Controls, 'began' | 'timeLimit'>;
  /** The age of the search when its checkpoint was saved, in seconds. */
  readonly resumedAt?: number;
}

export interface Observers extends Pick<Controls, 'signal' | 'onProgress'> {
  /** Where to save a search without a checkpoint, if its workers keep failing. */
  readonly rescue?: string;
  readonly onFold?: (message: string) => void;
}

/** Refuses, before any work is done, what could not be written. `resumed` is a checkpoint that may be replaced. */
export function outputsOf(options: Options, inputs: readonly string[], resumed?: string): Outputs {
  const keys = ['out', 'log', 'checkpoint'];
  const [out, log, checkpoint] = keys.map((key) => textOption(options, key));
  const named = [out, log, checkpoint ?? resumed].map((file) => file && resolve(file));
  named.forEach((file, i) => {
    if (file === undefined) return;
    const first = named.indexOf(file);
    if (first < i) throw new InputError(`${flagOf(keys[first])} and ${flagOf(keys[i])} name the same file.`);
    checkWritable([out, log, checkpoint ?? resumed][i]!, i < 2 && resumed ? [...inputs, resumed] : inputs);
  });
  const isOther = checkpoint !== undefined && resolve(checkpoint) !== resolve(resumed ?? '');
  if (isOther && options.overwrite !== true && statSync(checkpoint, { throwIfNoEntry: false })?.size) {
    throw new InputError(
      `${checkpoint} exists. Go on with its search by "optsynth resume ${checkpoint}", or replace it with --overwrite.`,
    );
  }
  const checkpointSeconds = secondsOf(options.checkpointEvery ?? CHECKPOINT_SECONDS, '--checkpoint-every');
  return { out, log, checkpoint: checkpoint ?? resumed, checkpointSeconds, shardDir: textOption(options, 'shardDir') };
}

/** Null if a definition came as an object, whose code cannot be compared. */
export function modulesOf({ recipe }: Problem): string[] | null {
  const parts = recipe && [recipe.language, ...recipe.predicates, recipe.objective];
  return parts?.flatMap((part) => (typeof part === 'string' ? [] : [digestOf(part.url)])) ?? null;
}

/** The same for all shards of one search, and for no other. */
function identityOf({ fingerprint, state: { problem } }: Plan): string {
  const { language, objective, limits } = problem;
  const space = { ...limits, shard: limits.shard?.count };
  const parts = [fingerprint, language.name, objective.name, space, modulesOf(problem)];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex');
}

function saverOf(
  { dataset, fingerprint, state, holding, outputs: { out, checkpointSeconds } }: Plan,
  file: string,
): Saver {
  const { problem, settings } = state;
  const about = {
    version: VERSION,
    language: problem.language.name,
    objective: problem.objective.name,
    space: problem.limits,
    modules: modulesOf(problem),
    engine: settings.engine,
    order: settings.order,
    fingerprint,
    columns: JSON.parse(JSON.stringify(dataset.columns)) as Dataset['columns'],
    data: pathsOf(file, dataset),
    test: holding?.test ? pathsOf(file, holding.test) : null,
    folds: holding?.folds?.parts.length ?? null,
    out: out === undefined ? null : pathFrom(file, out),
  };
  return new Saver(file, checkpointSeconds, about, state);
}

/** Runs a search, and writes its files. A write that fails is a warning, so the result is never lost. */
export async function runPlan(
  plan: Plan,
  { signal, onProgress, rescue, onFold }: Observers,
): Promise<{ result: Result; written: boolean; saver: Saver | undefined }> {
  const { state, outputs, dataset, fingerprint, holding, controls } = plan;
  const { shard } = state.problem.limits;
  if (outputs.shardDir !== undefined && !shard) throw new InputError('--shard-dir needs --shard.');
  const identity = shard && identityOf(plan);
  const exchange = outputs.shardDir === undefined ? undefined : new Exchange(outputs.shardDir, identity!, state);
  let saver = outputs.checkpoint === undefined ? undefined : saverOf(plan, outputs.checkpoint);
  const log = outputs.log === undefined ? undefined : new ProgressLog(outputs.log, state.warn, plan.resumedAt);
  try {
    let shown: string | undefined;
    const show = (progress: Progress): void => {
      shown = progress.program ?? shown;
      log?.write(progress);
      onProgress?.(progress);
    };
    const onTick = (): void => {
      exchange?.tradeIfDue();
      saver?.saveIfDue();
    };
    // The searches of the folds share the time limit with this one.
    const timeLimit = controls.timeLimit / (1 + (holding?.folds?.parts.length ?? 0));
    const status = await search(state, { ...controls, timeLimit, signal, onProgress: show, onTick }).finally(() => {
      if (state.fault !== undefined && rescue !== undefined) saver ??= saverOf(plan, rescue);
      exchange?.publish();
      // Also after an error in the caller's code, but not if the search was refused before it began.
      if (shown !== undefined) saver?.save();
    });
    const result = resultOf(dataset, fingerprint, state, status, identity);
    const { score, upperBound, program, stats } = result;
    const write = (): boolean =>
      outputs.out === undefined || state.attempt(() => writeWhole(outputs.out!, resultText(result)));
    let written = write();
    const last = { seconds: stats.seconds, score, upperBound, nodes: stats.nodes, frontier: state.openNodes };
    show(program === shown ? last : { ...last, program });
    const heldOut =
      holding &&
      (await holdOut(holding, dataset, state, result, { ...controls, signal }, onFold).catch((error: unknown) => {
        // The result is worth more than its held-out score.
        if (!(error instanceof InputError)) throw error;
        state.warn(`There is no held-out score. ${error.message}`);
      }));
    if (heldOut) {
      result.heldOut = heldOut;
      written = write();
    }
    return { result, written: written && saver?.failure === undefined, saver };
  } finally {
    log?.close();
  }
}
