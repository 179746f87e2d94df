// What Linux allows this process. Slurm and containers set limits on a cgroup, and may run the process further down.
import { readFileSync } from 'node:fs';

export function systemFile(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/** Gives the limit of one cgroup from its files, or NaN or 0 if it has none. */
type LimitIn = (fileOf: (name: string) => string, isVersion2: boolean) => number;

/** The least limit of this process's cgroup and those above it. */
function leastLimit(controller: string, limitIn: LimitIn, read: typeof systemFile): number {
  let least = Infinity;
  for (const [, controllers, path] of read('/proc/self/cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)) {
    // Version 2 of cgroups has one tree, which names no controller. Version 1 has a tree for each controller.
    const isVersion2 = controllers === '';
    if (!isVersion2 && !controllers.split(',').includes(controller)) continue;
    const root = isVersion2 ? '/sys/fs/cgroup' : `/sys/fs/cgroup/${controller}`;
    for (const parts = path.replace(/\/$/, '').split('/'); parts.length > 0; parts.pop()) {
      const limit = limitIn((name) => read(`${root}${parts.join('/')}/${name}`), isVersion2);
      if (limit > 0) least = Math.min(least, limit);
    }
  }
  return least;
}

/** In bytes. */
export function memoryAllowed(read = systemFile): number {
  return leastLimit(
    'memory',
    (fileOf, isVersion2) => Number(fileOf(isVersion2 ? 'memory.max' : 'memory.limit_in_bytes')),
    read,
  );
}

/** How many cores' time the quota is worth. */
export function coresAllowed(read = systemFile): number {
  const coresIn: LimitIn = (fileOf, isVersion2) => {
    const [quota, period] = isVersion2
      ? fileOf('cpu.max').split(' ')
      : ['cpu.cfs_quota_us', 'cpu.cfs_period_us'].map(fileOf);
    return Number(quota) / Number(period);
  };
  return leastLimit('cpu', coresIn, read);
}
