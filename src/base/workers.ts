import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import type { ResourceLimits } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { coresAllowed } from './cgroups.js';

export const MOST_THREADS = 512;

/** The cores that this process may use. Node heeds an affinity mask, but not a quota. */
export const defaultThreads = (): number => Math.min(MOST_THREADS, availableParallelism(), Math.ceil(coresAllowed()));

/** `entry` is one of the `imports` of package.json. */
export function startWorkers<Request, Response>(
  entry: '#worker' | '#reader' | '#chore',
  threads: number,
  resourceLimits?: ResourceLimits,
): Piscina<Request, Response> {
  const workers = new Piscina<Request, Response>({
    filename: pathToFileURL(createRequire(import.meta.url).resolve(entry)).href,
    // A pool that starts its workers on demand hangs if one fails to load.
    minThreads: threads,
    maxThreads: threads,
    // Flags such as --input-type belong to the caller's script, and a worker cannot start with them.
    execArgv: process.execArgv.filter((flag) => /^--(cpu-prof$|cpu-prof-\w+=|enable-source-maps)/.test(flag)),
    resourceLimits,
    recordTiming: false,
  });
  // A worker that dies while idle is replaced, and loses nothing.
  workers.on('error', () => {});
  return workers;
}
