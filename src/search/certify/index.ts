// Writes the reasons for one proof, and has the pool's workers check them.
import { heldBefore, tooLarge } from '../../base/memory.js';
import type { Head } from '../../check/certificate.js';
import type { Brief, Line } from '../../check/checker.js';
import type { ProofCheck } from '../../check/proof.js';
import { COUNTS } from '../../check/reasons.js';
import { isOneClause } from '../../check/rules/index.js';
import { sharedTables } from '../../check/rules/tables.js';
import type { Space } from '../../language/rules/conditions.js';
import { highestScore } from '../../objective/objective.js';
import type { Job } from '../job.js';
import type { Pool } from '../pool.js';
import type { Problem } from '../problem.js';
import type { Settings } from '../settings.js';
import { onWorkers, type Watcher } from '../supervision.js';
import type { Piece } from './piece.js';
import { chooseTables, linesOfClauses } from './tables.js';
/** A task has at most this many pieces. */
const MOST_PIECES = 64;

/** What a result claims of one search. */
export interface Claims {
  readonly problem: Problem;
  readonly head: Head;
  /** By size, a score that no program exceeds. They rise with the size. */
  readonly bounds: readonly number[];
  /** The share of the positives that the best program has. */
  readonly recall: number;
}

/** What certificates are written and checked with. */
export interface Resources {
  readonly pool: Pool;
  readonly settings: Settings;
  readonly watcher: Watcher;
}

function onCheckers(
  problem: Problem,
  brief: Brief,
  { pool, settings, watcher }: Resources,
  work: (job: Job) => Promise<void>,
): Promise<string | undefined> {
  return pool.lend(problem, { ...settings, kernels: 'none', brief }, (job) => onWorkers(job, watcher, () => work(job)));
}

/** Keeps the workers busy until no piece is left. */
async function proveAll(job: Job, pieces: Piece[], signal: AbortSignal, write: (line: Line) => void): Promise<void> {
  const running = new Set<Promise<void>>();
  while (running.size > 0 || (pieces.length > 0 && !signal.aborted)) {
    if (running.size === job.threads || pieces.length === 0 || signal.aborted) {
      await Promise.race(running);
      continue;
    }
    const share = Math.min(MOST_PIECES, Math.ceil(pieces.length / job.threads));
    const task: Promise<void> = job.prove(pieces.splice(-share)).then(({ lines, left }) => {
      running.delete(task);
      lines.forEach(write);
      for (const piece of left) pieces.push(piece);
    });
    running.add(task);
  }
}

export async function writeProof(
  { problem, head, bounds, recall }: Claims,
  hardNegatives: readonly number[] | undefined,
  resources: Resources,
  write: (entry: Head | Line) => void,
): Promise<void> {
  const { space, objective, data, score } = problem;
  const { signal } = resources.watcher;
  const highest = highestScore(objective, data.labels);
  const sizes = [...bounds.keys()].filter((size) => size >= space.minSize);
  const hasTables = (size: number): boolean =>
    isOneClause(problem) && bounds[size] < highest && score(0, 0) <= bounds[size];
  const tables = sizes.some(hasTables)
    ? await chooseTables(space as unknown as Space, hardNegatives, recall, signal)
    : undefined;
  write({ ...head, tables });
  const pieces: Piece[] = [];
  for (const size of sizes) {
    if (bounds[size] >= highest) write({ size, at: '', reasons: COUNTS });
    else if (tables && hasTables(size)) linesOfClauses(size, tables).forEach(write);
    else pieces.unshift({ size, at: '' });
  }
  if (pieces.length > 0 && !signal.aborted)
    await onCheckers(problem, { bounds }, resources, (job) => proveAll(job, pieces, signal, write));
}

/** Checks the lines that follow a head. Says why the workers failed, if they did. */
export async function checkProof(
  { problem, bounds }: Claims,
  head: Head,
  check: ProofCheck,
  resources: Resources,
): Promise<string | undefined> {
  const { memoryLimit } = resources.settings;
  function reserve(bytes: number): void {
    const needed = bytes + heldBefore(bytes, memoryLimit);
    if (needed > memoryLimit)
      throw tooLarge('The check of this certificate', needed, memoryLimit, 'use a larger machine');
  }
  const hasTables = head.tables !== undefined && isOneClause(problem);
  const tables = hasTables ? sharedTables(problem.space as unknown as Space, head.tables!, reserve) : undefined;
  const { signal } = resources.watcher;
  return onCheckers(problem, { bounds, tables }, resources, (job) =>
    check.run({ threads: job.threads, signal, run: (task) => job.check(task) }, tables?.cuts.length ?? 0),
  );
}
