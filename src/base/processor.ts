import { performance } from 'node:perf_hooks';
import { systemFile } from './cgroups.js';
import { sumOf } from './numbers.js';

/** Processor time, in seconds. */
export interface ProcessorTime {
  readonly cpuSeconds: number;
  /** The part of it that this thread took. Only Linux tells, and elsewhere it is the time that the thread was not idle. */
  readonly mainThreadSeconds: number;
}

export function processorTime(): ProcessorTime {
  const { user, system } = process.cpuUsage();
  const nanoseconds = parseInt(systemFile('/proc/thread-self/schedstat'));
  const mainThreadSeconds = nanoseconds > 0 ? nanoseconds / 1e9 : performance.eventLoopUtilization().active / 1000;
  return { cpuSeconds: (user + system) / 1e6, mainThreadSeconds };
}

const toMilliseconds = (seconds: number): number => Math.round(1000 * seconds) / 1000;

export function processorTimeSince(before: ProcessorTime): ProcessorTime {
  const now = processorTime();
  const cpuSeconds = toMilliseconds(now.cpuSeconds - before.cpuSeconds);
  return {
    cpuSeconds,
    mainThreadSeconds: Math.min(cpuSeconds, toMilliseconds(now.mainThreadSeconds - before.mainThreadSeconds)),
  };
}

/** The sums over several searches, unless one of them does not tell. */
export function processorTimeOfAll(all: readonly Partial<ProcessorTime>[]): Partial<ProcessorTime> {
  const sum = (key: keyof ProcessorTime): number => toMilliseconds(sumOf(all.map((time) => time[key] ?? NaN)));
  const cpuSeconds = sum('cpuSeconds');
  return Number.isNaN(cpuSeconds) ? {} : { cpuSeconds, mainThreadSeconds: sum('mainThreadSeconds') };
}
